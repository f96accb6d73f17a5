// Consecutive instances of a statement as one sequence of vector instructions.
//
// LLVM's vectoriser cannot keep a tile of results in registers across the loop around it, so the
// innermost loop of a register tile is widened here. Each lane performs the statement's own
// operations in their own order.
#ifndef MOTZKIN_PASS_CODEGEN_LANEEMITTER_H
#define MOTZKIN_PASS_CODEGEN_LANEEMITTER_H

#include "pass/codegen/PackedTiles.h"
#include "pass/codegen/TransposedRows.h"
#include "pass/model/NarrowProduct.h"
#include "llvm/Analysis/TargetTransformInfo.h"

namespace motzkin {

struct Lanes {
  unsigned Statement;
  /// The point of the first lane.
  llvm::SmallVector<llvm::Value *, 8> Indices;
  Direction Across;
  unsigned Width;
  /// How many lanes are in use, at least one, or null for all. The others repeat the first, so
  /// that they touch no new address and raise no new floating-point exception.
  llvm::Value *Count;
  /// In a register tile, the point at which its reduction starts. Operands are then read from their
  /// packed tiles.
  llvm::ArrayRef<llvm::Value *> Start = {};
  /// In a block of steps, the cells that are in registers.
  TransposedRows *Rows = nullptr;
};

/// The variable for the cells of each of a statement's writes.
using Accumulators = llvm::SmallVector<std::pair<llvm::Instruction *, llvm::AllocaInst *>, 2>;

class LaneEmitter {
public:
  LaneEmitter(StatementEmitter &Statements, PackedTiles &Packed, polly::PollyIRBuilder &Builder,
              Lanes Place);

  /// Whether the statement can run in such lanes, a partial set if \p Masked.
  static bool isPossible(const StatementEmitter &Statements, unsigned Statement, Direction Across,
                         unsigned Width, bool Masked, const llvm::TargetTransformInfo &TTI);

  /// Widths that add up to \p Lanes, and that the target runs without lanes of its own making, on
  /// whose contents floating-point operations could raise exceptions.
  static llvm::SmallVector<unsigned, 4> divideLanes(const NestModel::Statement &Source,
                                                    unsigned Lanes);

  /// The cells that the statement writes are in \p Registers, if there are any.
  void emit(const Accumulators &Registers);
  Accumulators loadAccumulators();
  void storeAccumulators(const Accumulators &Registers);

  /// Whether all loads but that of the sum stay put or step by one along the dimension.
  static bool readsAlong(const StatementEmitter &Statements, unsigned Statement,
                         const NarrowProduct &Update, unsigned Dimension);
  /// The factors of one lane at \p Steps consecutive points of another dimension.
  std::pair<llvm::Value *, llvm::Value *> emitFactors(const NarrowProduct &Update, unsigned Lane,
                                                      unsigned Dimension, unsigned Steps);

  llvm::Value *getAddress(llvm::Instruction &Access, unsigned Lane);

  /// Copies an operand's lanes into its packed tile.
  void pack(const PackedTiles::Tile &Tile);
  /// The same for as many steps as there are lanes, if the operand is contiguous along those.
  void packTransposed(const PackedTiles::Tile &Tile);

private:
  llvm::Value *getOperand(llvm::Value *V, bool AsVector);
  llvm::Value *widenCounter(llvm::PHINode &Counter);
  llvm::Value *widenOperation(llvm::Instruction &I);
  llvm::Value *load(llvm::Instruction &Access);
  void store(llvm::Value *Stored, llvm::Instruction &Access);
  llvm::SmallVector<llvm::Value *, 8> getPoint(unsigned Lane);

  const PackedTiles::Tile *findPacked(llvm::Instruction &Access) const;

  void annotate(llvm::Instruction &Copy, llvm::Instruction &Access) const;
  llvm::MDNode *findCommonType(llvm::Instruction &Write) const;
  llvm::Value *loadLane(llvm::Instruction &Access, unsigned Lane, llvm::Value *Into);
  llvm::Value *loadHeld(llvm::Instruction &Access, TransposedRows::Register Held);
  llvm::Value *loadMasked(llvm::Instruction &Access, llvm::Align Alignment);

  const NormalNest &Nest;
  StatementEmitter &Statements;
  PackedTiles &Packed;
  polly::PollyIRBuilder &Builder;
  Lanes Place;
  const NestModel::Statement &Source;
  llvm::Value *Mask = nullptr;
  /// Set while an accumulator is loaded or stored: the type tag for all the accesses it replaces.
  std::optional<llvm::MDNode *> CommonType;
  /// Values that are the same in all lanes stay scalar.
  llvm::DenseMap<llvm::Value *, llvm::Value *> Values;
};

} // namespace motzkin

#endif
