// Lanes that each walk along an array row of their own.
//
// A step of such a loop would gather each vector from as many rows. Instead a block of steps loads
// a vector from each row and transposes those, keeps what it writes in registers, and stores that
// transposed at its end. A recurrence hands its last values to the next block in registers too.
// Along a wavefront, a lane finds what its neighbour has written by shifting them.
#ifndef MOTZKIN_PASS_CODEGEN_TRANSPOSEDROWS_H
#define MOTZKIN_PASS_CODEGEN_TRANSPOSEDROWS_H

#include "pass/codegen/StatementEmitter.h"
#include "pass/codegen/VectorLoops.h"
#include <map>

namespace motzkin {

/// Transposes as many vectors as each has lanes.
void transpose(llvm::MutableArrayRef<llvm::Value *> Vectors, llvm::IRBuilderBase &Builder);

class TransposedRows {
public:
  struct Block {
    Direction Across;
    unsigned Along; ///< The dimension that a step moves.
    unsigned Width, Steps;
  };
  /// Lane k of an access is lane k + Shift of the vector.
  struct Register {
    llvm::Value **Cells;
    int64_t Shift;
  };
  /// The address of an access in one lane, at the first step of the block.
  using Locator =
      llvm::function_ref<llvm::Value *(unsigned Statement, llvm::Instruction &, unsigned Lane)>;

  TransposedRows(StatementEmitter &Statements, llvm::IRBuilderBase &Builder, Block Shape)
      : Statements(Statements), Builder(Builder), Shape(Shape) {}

  /// Adds a statement that runs in all lanes at each step, at the same points as the others.
  void add(unsigned Statement);
  /// Leaves in memory what cannot be kept in registers. Returns whether anything is left.
  bool prune();

  unsigned getSteps() const { return Shape.Steps; }

  /// Before the first block, around each, and where the next would start.
  void start(Locator Locate);
  void loadBlock(Locator Locate);
  void storeBlock(Locator Locate);
  void finish(Locator Locate);

  /// Where an access finds its cells at the current step, unless it goes to memory.
  std::optional<Register> find(unsigned Statement, const llvm::Instruction &Access);

  unsigned Step = 0;

private:
  /// An access touches the cell that its row's anchor touches that many steps later, and that many
  /// lanes further on.
  struct Member {
    unsigned Statement;
    llvm::Instruction *Access;
    int64_t Position = 0, Shift = 0;
  };
  /// Accesses that share registers.
  struct Row {
    Member Anchor; ///< A write, if there is one.

    int64_t Bytes; ///< From one step to the next.
    llvm::SmallVector<Member, 3> Members;
    int64_t First = 0, Last = 0, FirstWrite = 0, LastWrite = 0; ///< Of the members' positions.
    /// For each position before the last, the value that a block starts with.
    llvm::SmallVector<llvm::AllocaInst *, 2> Carried = {};
    std::map<int64_t, llvm::Value *> Cells = {};
  };

  const mz_access &describe(const Member &M) const;
  std::optional<int64_t> getStepBytes(const Member &M) const;
  std::optional<Member> relate(const Member &M, const Member &Anchor) const;
  bool haveSameStart(const Member &A, const Member &B) const;
  bool place(const Member &M);
  llvm::Value *getAddress(const Row &Own, int64_t Position, unsigned Lane, Locator Locate);
  llvm::Instruction *annotate(llvm::Instruction *Copy, const Row &Own);

  StatementEmitter &Statements;
  llvm::IRBuilderBase &Builder;
  Block Shape;
  llvm::SmallVector<Member, 8> Accesses;
  std::vector<Row> Rows;
};

} // namespace motzkin

#endif
