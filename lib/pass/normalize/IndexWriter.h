// Writes polynomials and conditions as 64-bit IR.
#ifndef MOTZKIN_PASS_NORMALIZE_INDEXWRITER_H
#define MOTZKIN_PASS_NORMALIZE_INDEXWRITER_H

#include "pass/normalize/NormalNest.h"
#include "llvm/IR/IRBuilder.h"

namespace motzkin {

/// Parameters and counters stay within 2^ParameterBits of zero, or else the original nest runs.
inline constexpr unsigned ParameterBits = 40;

class IndexWriter {
public:
  /// Writes into the nest itself, or, given the counters or indices by depth, into generated code.
  explicit IndexWriter(NormalNest &Nest, llvm::ArrayRef<llvm::Value *> Counters = {})
      : Nest(Nest), Counters(Counters) {}

  llvm::Value *write(const Polynomial &P, llvm::IRBuilderBase &Builder);
  llvm::Value *write(const Condition &Test, llvm::IRBuilderBase &Builder);
  /// The value of a Form in the machine type \p Ty.
  llvm::Value *write(const Form &Value, llvm::Type *Ty, llvm::IRBuilderBase &Builder);

  /// The frozen value of a parameter, made in the entry block on first use.
  llvm::Instruction *getParameter(AtomId Id);
  /// Makes the parameters that \p P mentions, which must exist before the nest is modelled.
  void declareParameters(const Polynomial &P);

private:
  llvm::Value *writeAtom(AtomId Id, llvm::IRBuilderBase &Builder);
  llvm::Instruction *getCounter(AtomId Id);
  llvm::Value *computeParameter(AtomId Id, llvm::IRBuilderBase &Builder);
  llvm::Value *computeChecked(const Polynomial &P, AtomId Owner, llvm::IRBuilderBase &Builder);

  NormalNest &Nest;
  llvm::ArrayRef<llvm::Value *> Counters;
};

/// floor(Dividend / Divisor) for any sign of the dividend and a positive divisor.
llvm::Value *createFloorDiv(llvm::IRBuilderBase &Builder, llvm::Value *Dividend, int64_t Divisor);

/// A parameter lies in [-2^bits, 2^bits).
unsigned getMagnitudeBits(const llvm::Value *Parameter);

} // namespace motzkin

#endif
