// A loop tree as IR.
#ifndef MOTZKIN_PASS_CODEGEN_LOOPEMITTER_H
#define MOTZKIN_PASS_CODEGEN_LOOPEMITTER_H

#include "pass/codegen/ControlWriter.h"
#include "pass/codegen/LaneEmitter.h"
#include "pass/codegen/VectorLoops.h"
#include "pass/schedule/TreeQueries.h"

namespace motzkin {

/// The builder stays in front of one instruction, and the dominator tree and loops up to date,
/// as Polly's statement copies need. Bounds are 64-bit and already proved not to overflow.
class LoopEmitter : ControlWriter {
public:
  LoopEmitter(const NormalNest &Nest, const mz_plan &Plan, StatementEmitter &Statements,
              polly::PollyIRBuilder &Builder, const mz_tree &Tree,
              const llvm::TargetTransformInfo &TTI, bool KeepsHints);
  void emit(const mz_node *Sequence);
  bool madeVectors() const { return MadeVectors; }

private:
  llvm::SmallVector<llvm::Value *, 8> evaluateArguments(const mz_node &Call);
  void emitFor(const mz_node &Loop);
  void emitLoop(const mz_node &Loop, llvm::function_ref<void()> Body);
  void emitWindow(const mz_node &Loop);
  llvm::Value *isWithin(llvm::Value *Position, const mz_expr &Bound, mz_expr_kind Joiner);

  void forEachTrip(const mz_node *Loop, llvm::function_ref<void()> Body);
  bool fitsLanes(const mz_node &Loop) const;
  void withLanes(const mz_node &Loop, llvm::function_ref<void(LaneEmitter &)> Body);
  void emitReductions(llvm::ArrayRef<const mz_node *> Loops, llvm::function_ref<void()> Body);
  void emitRegisterTile(const RegisterTile &Tile);
  bool hasManyLanes() const;
  llvm::MDNode *describeLoop(const mz_node &Loop, llvm::MDNode *AccessGroup) const;

  const NormalNest &Nest;
  const mz_plan &Plan;
  StatementEmitter &Statements;
  polly::PollyIRBuilder &Builder;
  const llvm::TargetTransformInfo &TTI;

  llvm::DenseSet<const mz_node *> Borders;
  /// Whether loops take over the directives of those that they scan.
  bool KeepsHints;
  bool MadeVectors = false;
};

} // namespace motzkin

#endif
