// A loop tree as IR.
#ifndef MOTZKIN_PASS_LOOPEMITTER_H
#define MOTZKIN_PASS_LOOPEMITTER_H

#include "StatementEmitter.h"

namespace motzkin {

/// The statement dimension that a loop's variable scans unchanged, as (statement, dimension).
std::optional<std::pair<int, int>> findScannedDimension(const mz_node &Loop);

/// The builder stays in front of one instruction, and the dominator tree and loops up to date,
/// as Polly's statement copies need. Bounds are 64-bit and already proved not to overflow.
class LoopEmitter {
public:
  LoopEmitter(StatementEmitter &Statements, polly::PollyIRBuilder &Builder, const mz_tree &Tree);
  void emit(const mz_node *Sequence);

private:
  llvm::Value *evaluate(const mz_expr &Expression);
  void emitLoop(const mz_node &Loop);
  void emitIf(const mz_node &Test);
  llvm::MDNode *describeLoop(const mz_node &Loop, llvm::MDNode *AccessGroup) const;

  StatementEmitter &Statements;
  NormalNest &Nest;
  polly::PollyIRBuilder &Builder;
  std::vector<llvm::Value *> Variables;
};

} // namespace motzkin

#endif
