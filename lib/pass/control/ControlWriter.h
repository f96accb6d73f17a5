// Branches, simple loops and the scanner's expressions as IR.
#ifndef MOTZKIN_PASS_CONTROL_CONTROLWRITER_H
#define MOTZKIN_PASS_CONTROL_CONTROLWRITER_H

#include "motzkin/scan.h"
#include "pass/normalize/NormalNest.h"
#include "llvm/IR/IRBuilder.h"

namespace motzkin {

/// The builder stays in front of one instruction, and the dominator tree up to date, as Polly
/// needs.
class ControlWriter {
public:
  ControlWriter(const NormalNest &Nest, llvm::IRBuilderBase &Builder)
      : Nest(Nest), Builder(Builder) {}

  /// It is 64-bit, and must already be proved not to overflow.
  llvm::Value *evaluate(const mz_expr &Expression);
  void emitIf(llvm::Value *Condition, llvm::function_ref<void()> Then,
              llvm::function_ref<void()> Else = {});
  /// A loop that no later pass enlarges. Its state is in variables.
  void emitWhile(llvm::function_ref<llvm::Value *()> Condition, llvm::function_ref<void()> Body);
  llvm::AllocaInst *createVariable(llvm::Value *First);
  llvm::Value *read(llvm::AllocaInst *Variable) {
    return Builder.CreateLoad(Variable->getAllocatedType(), Variable);
  }

  /// The values of a loop tree's variables.
  std::vector<llvm::Value *> Variables;

private:
  const NormalNest &Nest;
  llvm::IRBuilderBase &Builder;
};

} // namespace motzkin

#endif
