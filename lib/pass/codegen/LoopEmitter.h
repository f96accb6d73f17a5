// A loop tree as IR.
#ifndef MOTZKIN_PASS_CODEGEN_LOOPEMITTER_H
#define MOTZKIN_PASS_CODEGEN_LOOPEMITTER_H

#include "pass/codegen/LaneEmitter.h"
#include "pass/codegen/VectorLoops.h"
#include "pass/control/ControlWriter.h"
#include "pass/schedule/TreeQueries.h"

namespace motzkin {

/// The builder stays in front of one instruction, and the dominator tree and loops up to date,
/// as Polly's statement copies need. Bounds are 64-bit and already proved not to overflow.
class LoopEmitter : ControlWriter {
public:
  LoopEmitter(const NormalNest &Nest, const mz_plan &Plan, StatementEmitter &Statements,
              PackedTiles &Packed, polly::PollyIRBuilder &Builder, const mz_tree &Tree,
              const llvm::TargetTransformInfo &TTI, bool KeepsHints);
  void emit(const mz_node *Sequence);
  bool madeVectors() const { return MadeVectors; }
  bool transposedRows() const { return HasTransposed; }

private:
  llvm::SmallVector<llvm::Value *, 8> evaluateArguments(const mz_node &Call);
  void emitFor(const mz_node &Loop);
  void emitLoop(const mz_node &Loop, llvm::function_ref<void()> Body);
  void emitWindow(const mz_node &Loop);
  llvm::Value *isWithin(llvm::Value *Position, const mz_expr &Bound, mz_expr_kind Joiner);

  void forEachTrip(const mz_node *Loop, llvm::function_ref<void()> Body);
  unsigned getWidth(const mz_node &Loop) const;
  bool fitsLanes(const mz_node &Loop) const;
  void withLanes(const mz_node &Loop, llvm::function_ref<void(LaneEmitter &)> Body);
  void withLanes(const mz_node &Loop, llvm::Value *First, unsigned Width, llvm::Value *Count,
                 llvm::function_ref<void(LaneEmitter &)> Body);
  void emitNode(const mz_node &Node);

  // TileEmitter.cpp: register tiles, and the copies that pack their operands.
  using VectorLister = llvm::function_ref<void(llvm::function_ref<void(LaneEmitter &)>)>;
  using RowLister = llvm::function_ref<void(llvm::function_ref<void()>)>;
  bool fitsRegisterTile(const RegisterTile &Tile) const;
  bool fitsPieces(const mz_node &Loop) const;
  unsigned getVectorLanes(const mz_node &Loop) const;
  void emitPieces(const mz_node &Loop, llvm::function_ref<void(VectorLister)> Body);
  bool emitUpdatesInMemory(const mz_node &Loop);
  void emitRegisterTile(const RegisterTile &Tile);
  void emitStrips(const RegisterTile &Tile);
  void forEachStrip(const mz_node *Unrolled, int64_t Height,
                    llvm::function_ref<void(RowLister)> Body);
  void emitOverlapping(const RegisterTile &Tile, RowLister ForEachRow, unsigned Vectors);
  void emitMasked(const RegisterTile &Tile, RowLister ForEachRow, unsigned Width);
  void emitKernel(const RegisterTile &Tile, RowLister ForEachRow, VectorLister ForEachVector);
  void emitReductions(llvm::ArrayRef<const mz_node *> Loops, llvm::function_ref<void()> Body);
  const PackedTiles::Tile *findOnlyCopy(const mz_node &Node) const;
  bool emitTransposition(const mz_node &Loop);
  void emitCopy(const PackedTiles::Tile &Tile, const mz_node &Call);
  // StepEmitter.cpp: loops around lanes that walk along array rows.
  std::optional<TransposedRows> findRows(const mz_node &Loop) const;
  void emitSteps(const mz_node &Loop, llvm::function_ref<void()> Body);
  // DotEmitter.cpp: tiles whose sums of narrow products run in vectors along the reduction.
  using TileLister = llvm::function_ref<void(llvm::function_ref<void(LaneEmitter &, unsigned)>)>;
  struct DotProducts {
    NarrowProduct Update;
    unsigned Dimension, Steps; ///< Of the innermost reduction, and how many of them a vector holds.
  };
  std::optional<DotProducts> matchDotProducts(const RegisterTile &Tile) const;
  void emitDotProducts(const RegisterTile &Tile, const DotProducts &Dots, TileLister ForEach,
                       llvm::ArrayRef<Accumulators> Registers);

  bool hasManyLanes() const;
  llvm::MDNode *describeLoop(const mz_node &Loop, llvm::MDNode *AccessGroup) const;

  const NormalNest &Nest;
  const mz_plan &Plan;
  StatementEmitter &Statements;
  PackedTiles &Packed;
  polly::PollyIRBuilder &Builder;
  const llvm::TargetTransformInfo &TTI;

  llvm::DenseSet<const mz_node *> Borders;
  /// Whether loops take over the directives of those that they scan.
  bool KeepsHints;
  bool MadeVectors = false, HasTransposed = false;
  /// The tile that is being copied, and the first point of the reduction that is being emitted.
  const PackedTiles::Tile *Copied = nullptr;
  llvm::SmallVector<llvm::Value *, 8> Start;
  /// Those of the block of steps that is being emitted.
  TransposedRows *Rows = nullptr;
  /// In a partial register tile that runs at its full width, the lanes in use.
  llvm::Value *MaskedCount = nullptr;
};

} // namespace motzkin

#endif
