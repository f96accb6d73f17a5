// Lanes that each walk along an array row of their own.
//
// A step of such a loop would gather each vector from as many rows. Instead a block of steps loads
// a vector from each row and transposes those, keeps what it writes in registers, and stores that
// transposed at its end. A recurrence hands its last values to the next block in registers too.
#ifndef MOTZKIN_PASS_CODEGEN_TRANSPOSEDROWS_H
#define MOTZKIN_PASS_CODEGEN_TRANSPOSEDROWS_H

#include "pass/codegen/StatementEmitter.h"

namespace motzkin {

/// Transposes as many vectors as each has lanes.
void transpose(llvm::MutableArrayRef<llvm::Value *> Vectors, llvm::IRBuilderBase &Builder);

class TransposedRows {
public:
  /// The address of an access in one lane, at the first step of the block.
  using Locator =
      llvm::function_ref<llvm::Value *(unsigned Statement, llvm::Instruction &, unsigned Lane)>;

  TransposedRows(StatementEmitter &Statements, llvm::IRBuilderBase &Builder, unsigned Width,
                 unsigned Steps)
      : Statements(Statements), Builder(Builder), Width(Width), Steps(Steps) {}

  /// Adds a statement that runs in all lanes at each step, at the same points as the others.
  void add(unsigned Statement, unsigned LaneDimension, unsigned StepDimension);
  /// Leaves in memory what cannot be kept in registers. Returns whether anything is left.
  bool prune();

  /// Before the first block, and around each.
  void start(Locator Locate);
  void loadBlock(Locator Locate);
  void storeBlock(Locator Locate);

  /// The register for an access at the current step, or null if it goes to memory.
  llvm::Value **find(unsigned Statement, const llvm::Instruction &Access);

  unsigned Step = 0;

private:
  /// An access, and how many steps it is ahead of its row's first member.
  struct Member {
    unsigned Statement;
    llvm::Instruction *Access;
    int64_t Position;
  };
  /// The accesses whose addresses differ by a constant.
  struct Row {
    const ArrayAccess *Record;
    int64_t Bytes; ///< From one step to the next.
    llvm::SmallVector<Member, 3> Members;
    /// For each position behind the foremost member, the value that the block starts with.
    llvm::SmallVector<llvm::AllocaInst *, 2> Carried;
    llvm::DenseMap<int64_t, llvm::Value *> Cells;
  };

  bool fitsRegisters(const Row &Own) const;
  llvm::Value *getAddress(const Row &Own, int64_t Position, unsigned Lane, Locator Locate);
  llvm::Instruction *annotate(llvm::Instruction *Copy, const Row &Own);

  StatementEmitter &Statements;
  llvm::IRBuilderBase &Builder;
  unsigned Width, Steps;
  llvm::SmallVector<Row, 2> Rows;
  /// The arrays that the statements write, and those with an access that is in no row.
  llvm::SmallPtrSet<const llvm::Value *, 4> Written, Others;
};

} // namespace motzkin

#endif
