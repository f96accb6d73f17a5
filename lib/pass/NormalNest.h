// A nest's copy in a form that can be modelled without guessing.
//
// - What is fixed during the nest is computed in the entry block, sizes and pointers loaded from
//   memory included.
// - Each loop has one 64-bit counter from zero. Every affine test is rebuilt from the counters and
//   from frozen 64-bit parameters, and every other test is hidden from ScalarEvolution.
// - An address that does not depend on data is a polynomial in Accesses. In the IR it is only its
//   array's base, since Polly's work on subscripts is slow and has no quota.
// - No other value passes between blocks: scalars live in variables.
//
// The form equals the original only where the obligations hold and no write overlaps a hoisted
// load, which the run-time check establishes.
#ifndef MOTZKIN_PASS_NORMALNEST_H
#define MOTZKIN_PASS_NORMALNEST_H

#include "IndexAnalysis.h"
#include "NestAliases.h"

namespace motzkin {

struct HoistedLoad {
  /// In the entry block, and the only operand of a freeze through which all uses go.
  llvm::LoadInst *Load;
  /// Where the nest performed it. Empty if the address is known to be readable.
  llvm::SmallVector<llvm::BasicBlock *, 2> Sites;
};

/// The variable by which the programmer counts a loop, negated if it falls.
struct LoopIndex {
  /// Start + Step * counter, with Step positive.
  Polynomial Start = 0;
  int64_t Step = 1;
  std::string Name;
  /// A constant bound on how often the loop runs, or 0.
  int64_t MostTrips = 0;
};

struct ArrayAccess {
  llvm::Value *Base;
  /// In elements, outermost first. Empty if the address is not affine.
  llvm::SmallVector<Polynomial, 3> Subscripts;
  /// The range of each subscript but the first.
  llvm::SmallVector<Polynomial, 2> Sizes;
  /// The bytes from Base, if they do not depend on data.
  std::optional<Polynomial> Offset;
  llvm::DebugLoc Where;
};

/// Whether the cells that it touches are an affine function of the counters.
bool isAffine(const ArrayAccess &Access, const AtomTable &Atoms);

/// A scalar's variable.
struct Variable {
  llvm::AllocaInst *Slot;
  /// The innermost loop whose iterations each start the variable afresh, if any.
  const llvm::Loop *PrivateTo;
};

struct NormalNest {
  NormalNest(NestCopy &Source, llvm::AAResults &AA, llvm::TargetLibraryInfo &TLI)
      : Source(Source), F(*Source.Copy), TLI(TLI), Aliases(Source, AA, TLI) {}

  NestCopy &Source;
  llvm::Function &F;
  llvm::TargetLibraryInfo &TLI;
  NestAliases Aliases;
  llvm::DominatorTree DT;
  llvm::LoopInfo LI;
  llvm::Loop *Root = nullptr;

  AtomTable Atoms;
  /// The frozen value of each parameter, and the counter of each loop.
  llvm::MapVector<AtomId, llvm::Instruction *> Values;
  /// Flags that are set if computing a parameter overflowed.
  llvm::SmallVector<llvm::Value *, 2> Overflows;
  std::vector<std::pair<llvm::BasicBlock *, Obligation>> Needs;

  /// For each block that ends in an affine test, when it takes its first successor.
  llvm::DenseMap<const llvm::BasicBlock *, Condition> Tests;
  /// Blocks that end in an affine test of their own loop's counter, other than the loop's exit.
  llvm::SmallVector<const llvm::BasicBlock *, 4> Guards;

  llvm::SmallVector<HoistedLoad, 4> HoistedLoads;
  /// Hoisted loads left in place without uses, so that the alias check covers them.
  llvm::SmallVector<llvm::Instruction *, 4> Witnesses;
  llvm::DenseMap<const llvm::Loop *, LoopIndex> Indices;
  llvm::MapVector<llvm::Instruction *, ArrayAccess> Accesses;
  llvm::SmallVector<Variable, 4> Variables;
  /// The one of them that orders the maths calls, if any.
  llvm::AllocaInst *Errno = nullptr;
  /// Whether the shape of some array is one of two plausible readings.
  bool GuessedRows = false;
  /// Whether that reading is often the wrong one.
  bool DoubtsRows = false;
};

/// With \p GuessRows false, arrays get their second reading.
llvm::Error normalize(NormalNest &Nest, bool GuessRows, bool KeepsOrder);

/// Enters the load or store \p I in Accesses, and replaces its address by the array's base.
void describeAccess(NormalNest &Nest, llvm::Instruction &I, const ArrayAccess &Access);

/// Removes dead code from the loops. The entry block's values may yet be needed as parameters.
void removeUnusedCode(NormalNest &Nest);

// The steps of normalize, in order.
void hoistInvariants(NormalNest &Nest);
void splitAffineSelects(NormalNest &Nest);
void separateMergedLoads(NormalNest &Nest);
llvm::Error rebuildIndices(NormalNest &Nest, bool GuessRows);
void demoteScalars(NormalNest &Nest);
void mapScalarsToCells(NormalNest &Nest);

} // namespace motzkin

#endif
