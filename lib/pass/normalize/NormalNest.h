// A nest's copy in a form that can be modelled without guessing.
//
// - What is fixed during the nest is computed in the entry block, parameters and pointers loaded
// from
//   memory included.
// - Each loop has one 64-bit counter from zero. Every affine test is rebuilt from the counters and
//   from frozen 64-bit parameters, and every other test is hidden from ScalarEvolution.
// - An address that does not depend on data is a polynomial in Accesses. In the IR it is only its
//   array's base, since Polly's work on subscripts is slow and has no quota.
// - No other value passes between blocks: scalars live in variables.
//
// The form equals the original only where the obligations hold and no write overlaps a hoisted
// load, which the run-time check establishes.
#ifndef MOTZKIN_PASS_NORMALIZE_NORMALNEST_H
#define MOTZKIN_PASS_NORMALIZE_NORMALNEST_H

#include "pass/index/Delinearize.h"
#include "pass/index/IndexAnalysis.h"
#include "pass/isolate/CopyAnalyses.h"
#include "pass/support/Assert.h"
#include "pass/support/Request.h"

namespace motzkin {

/// Where the nest performs a hoisted load.
struct LoadSite {
  llvm::BasicBlock *Block;
  /// The stores before it in that block, as keys of NormalNest::Stores.
  llvm::SmallVector<const llvm::Instruction *, 2> EarlierStores;
  /// The requirements before it in that block, as keys of NormalNest::Checks.
  llvm::SmallVector<const llvm::Instruction *, 2> EarlierChecks = {};
};

struct HoistedLoad {
  /// In the entry block, and the only operand of a freeze through which all uses go.
  llvm::LoadInst *Load;
  llvm::SmallVector<LoadSite, 2> Sites = {};
  /// The stores that may change it, as keys of NormalNest::Stores.
  llvm::SmallSetVector<const llvm::Instruction *, 2> Writers = {};
  /// Whether LLVM itself would perform it early: it cannot fault, and no sanitizer watches.
  bool IsSpeculatable = false;
  bool MayBeErrno = false;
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
  /// The key of its array in NormalNest::Arrays.
  llvm::Value *Base;
  /// One for each of the array's strides, if it has any.
  llvm::SmallVector<Polynomial, 3> Subscripts;
  /// The bytes from Pointer, unless they depend on data in a way that no Lookup describes. Pointer
  /// is a null pointer if Offset includes a pointer's Lookup.
  std::optional<Polynomial> Offset;
  llvm::Value *Pointer;
  llvm::DebugLoc Where;
  /// In an array with coordinates, those of its array row, and the part of Offset that leads there.
  llvm::SmallVector<Polynomial, 2> Coordinates = {};
  Polynomial RowStart = 0;
  /// Without an Offset, the least and the greatest that it may be, if those are known.
  llvm::SmallVector<Polynomial, 2> Reach = {};
};

/// The cells at the sum of the subscripts times the strides, from a base or from the start of an
/// array row.
struct Array {
  /// In bytes. Without any, the accesses differ in size or depend on data.
  llvm::SmallVector<Polynomial, 3> Strides;
  /// For each subscript, how many values it may span before it reaches the next array row, or zero.
  llvm::SmallVector<Polynomial, 3> Sizes;
  /// Whether the strides are unrelated, so that the check must find an order for them.
  bool IsUnordered = false;
  /// Whether the first subscript is the offset of a field, and the elements are structs.
  bool HasFields = false;
  bool IsWritten = false;
  /// Whether no declared type backs its shape.
  bool IsDoubtful = false;
  /// The number of coordinates of its array rows, if those come from a table or are packed. A row
  /// starts RowFunction bytes from RowBase, with a Position for each coordinate.
  unsigned Coordinates = 0;
  Polynomial RowFunction = 0;
  llvm::Value *RowBase = nullptr;
};

/// A requirement of the program's own, or of recovery.
struct Check {
  /// The marker, which has been erased.
  const llvm::Instruction *Key;
  llvm::BasicBlock *Block;
  Obligations Needs;
};

/// The loops that the points of one loop over tiles ran in; see Marker::Untiled.
struct UntiledLoop {
  const llvm::Loop *L;
  unsigned Band, Between;
};

/// A store as the programmer wrote it, which later steps may move or remove.
struct SourceStore {
  llvm::BasicBlock *Block;
  ArrayAccess Access;
  llvm::Type *Element;
  /// What its address and subscripts rest on.
  Obligations Needs;
};

/// Whether the check can find the memory that it touches, and whether it can without a loop.
inline bool isBounded(const ArrayAccess &Access) { return Access.Offset || !Access.Reach.empty(); }
/// Whether an access belongs to a statement, as a witness that nothing uses does not.
inline bool isInUse(const llvm::Instruction &Access) {
  return Access.getType()->isVoidTy() || !Access.use_empty();
}
bool hasClosedRange(const ArrayAccess &Access, const AtomTable &Atoms);

/// A scalar's variable.
struct Variable {
  llvm::AllocaInst *Slot;
  /// The innermost loop whose iterations each start the variable afresh, if any.
  const llvm::Loop *PrivateTo;
};

/// Only normalisation writes it; later phases get it as const.
struct NormalNest {
  NormalNest(const NestCopy &Source, CopyAnalyses &Analyses)
      : Source(Source), F(*Source.Copy), TLI(Analyses.TLI), Aliases(Analyses.Aliases),
        DT(Analyses.DT), LI(Analyses.LI) {}

  /// The record of a load or store, or null if it accesses a Variable.
  const ArrayAccess *findAccess(llvm::Instruction *I) const {
    const auto *Found = Accesses.find(I);
    return Found == Accesses.end() ? nullptr : &Found->second;
  }
  const ArrayAccess &getAccess(llvm::Instruction *I) const {
    MOTZKIN_ASSERT(findAccess(I), "each access of an array has a record");
    return Accesses.find(I)->second;
  }
  const Array &getArray(llvm::Value *Base) const { return Arrays.find(Base)->second; }
  llvm::Instruction *getValue(AtomId Id) const {
    MOTZKIN_ASSERT(Values.contains(Id), "normalisation declares all parameters and counters");
    return Values.lookup(Id);
  }

  const NestCopy &Source;
  llvm::Function &F;
  llvm::TargetLibraryInfo &TLI;
  NestAliases &Aliases;
  llvm::DominatorTree &DT;
  llvm::LoopInfo &LI;
  llvm::Loop *Root = nullptr;

  /// Arithmetic on polynomials interns further atoms, which changes the meaning of none.
  mutable AtomTable Atoms;
  /// The frozen value of each parameter, and the counter of each loop.
  llvm::MapVector<AtomId, llvm::Instruction *> Values;
  /// The parameters of the loops, tests and accesses, in the order of the planner's columns. The
  /// others in Values occur only in obligations.
  llvm::SmallVector<AtomId, 8> Parameters;

  /// Flags that are set if computing that parameter overflowed.
  llvm::SmallVector<std::pair<AtomId, llvm::Value *>, 2> Overflows;
  std::vector<std::pair<llvm::BasicBlock *, Obligation>> Needs;

  /// For each block that ends in an affine test, when it takes its first successor.
  llvm::DenseMap<const llvm::BasicBlock *, Condition> Tests;
  /// The part of Needs on which each of those tests rests.
  llvm::DenseMap<const llvm::BasicBlock *, Obligations> TestNeeds;
  /// Blocks that end in an affine test of their own loop's counter, other than the loop's exit.
  llvm::SmallVector<const llvm::BasicBlock *, 4> Guards;

  std::vector<Check> Checks;
  llvm::SmallVector<UntiledLoop, 3> Untiled;
  llvm::SmallPtrSet<const llvm::Loop *, 2> Pinned;
  /// The innermost loops that LLVM cannot vectorise as written, since their stores might change a
  /// size or a pointer, or since their tiles are narrow.
  llvm::SmallPtrSet<const llvm::Loop *, 2> Hindered;

  /// The addresses that the program computes before the nest.
  llvm::SmallPtrSet<const llvm::Value *, 4> PointersBefore;
  llvm::SmallVector<HoistedLoad, 4> HoistedLoads;
  /// Hoisted loads and lookups, kept in place though nothing may use them, so that the alias check
  /// covers them.
  llvm::SmallVector<llvm::Instruction *, 4> Witnesses;
  llvm::DenseMap<const llvm::Loop *, LoopIndex> Indices;
  llvm::MapVector<llvm::Instruction *, ArrayAccess> Accesses;
  llvm::MapVector<llvm::Value *, Array> Arrays;
  /// The loads and stores of reductions whose order is free.
  llvm::SmallPtrSet<const llvm::Instruction *, 4> Reductions;
  /// The stores that apply an associative operation to their cell, in however many loops.
  llvm::SmallPtrSet<const llvm::Instruction *, 4> Updates;
  /// The stores whose addresses do not depend on data. The keys may have been erased.
  llvm::DenseMap<const llvm::Instruction *, SourceStore> Stores;
  llvm::SmallVector<Variable, 4> Variables;
  /// The one of them that orders the maths calls, if any.
  llvm::AllocaInst *Errno = nullptr;
  /// Whether its maths calls set errno, which no access may then touch.
  bool SetsErrno = false;
  /// Whether the delinearisation of some written array is doubtful.
  bool HasDoubtfulShape = false;
};

/// Under `keep`, scalars stay out of arrays and sums keep their order, since no loop will move.
llvm::Expected<NormalNest> normalize(const NestCopy &Copy, CopyAnalyses &Analyses, Reading How,
                                     const Request &Wanted);

/// The loops around a block of the nest, outermost first.
llvm::SmallVector<llvm::Loop *, 4> getLoopsAround(const NormalNest &Nest,
                                                  const llvm::BasicBlock *Block);

/// A polynomial on the counters of \p Loops, rewritten on their indices. A counter stays where it
/// is the index. Returns nothing if a strided loop gets in the way.
std::optional<Polynomial> toIndices(const NormalNest &Nest, const Polynomial &P,
                                    llvm::ArrayRef<llvm::Loop *> Loops);

} // namespace motzkin

#endif
