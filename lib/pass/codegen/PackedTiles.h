// The buffers of a plan's packings.
//
// An operand that is contiguous already is packed only at sizes where that pays. The register tile
// then takes its address and its stride from either place.
#ifndef MOTZKIN_PASS_CODEGEN_PACKEDTILES_H
#define MOTZKIN_PASS_CODEGEN_PACKEDTILES_H

#include "pass/codegen/StatementEmitter.h"
#include "pass/control/Scratch.h"
#include "pass/schedule/Target.h"

namespace motzkin {

class PackedTiles {
public:
  PackedTiles(const NormalNest &Nest, const NestModel &Model, const mz_choice &Choice,
              ScratchPool &Pool, llvm::IRBuilderBase &Builder);

  /// Reserves their room at the builder. The parameters must be in range.
  llvm::Error reserve(const Machine &Target, uint64_t MaxHeap);

  struct Tile {
    const mz_packing &Packing;
    llvm::Instruction &Load;
    int64_t ElementBytes;
    /// Whether it is in use, where its buffer is, how many steps a panel has, and the two origins.
    llvm::Value *IsPacked = nullptr, *Offset = nullptr, *Steps = nullptr, *FirstLane = nullptr,
                *FirstStep = nullptr;
  };

  /// The tile that a statement of the scan copies, or that one of its loads may read. Otherwise
  /// null.
  const Tile *findCopied(unsigned Statement) const;
  const Tile *findRead(unsigned Statement, const llvm::Instruction &Load) const;
  /// The place in the buffer of the cell that the point reads.
  llvm::Value *getPlace(const Tile &Own, llvm::ArrayRef<llvm::Value *> Point);
  /// The address that a register tile reads, whose reduction has started at \p FirstStep.
  llvm::Value *getAddress(const Tile &Own, StatementEmitter &Statements,
                          llvm::ArrayRef<llvm::Value *> Point, llvm::Value *FirstStep);

private:
  llvm::Value *evaluateBound(const mz_packing &Packing, int Row);
  bool mayReadInPlace(const Tile &Own) const;
  /// Returns the bytes of its buffer.
  llvm::Value *measure(Tile &Own, const Machine &Target, uint64_t MaxHeap);

  const NormalNest &Nest;
  const NestModel &Model;
  const mz_choice &Choice;
  llvm::IRBuilderBase &Builder;
  ScratchPool &Pool;
  std::vector<Tile> Tiles;
};

} // namespace motzkin

#endif
