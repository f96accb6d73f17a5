// Alias analysis for a nest's copy.
#ifndef MOTZKIN_PASS_ISOLATE_NESTALIASES_H
#define MOTZKIN_PASS_ISOLATE_NESTALIASES_H

#include "pass/isolate/NestCopy.h"
#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/Analysis/ScopedNoAliasAA.h"
#include "llvm/Analysis/TypeBasedAliasAnalysis.h"

namespace motzkin {

/// Compares whole arrays, by asking the user's function about the copy's arguments, so that each
/// answer holds between any two iterations.
class NestAliases : public llvm::AAResultBase {
public:
  NestAliases(const NestCopy &Nest, llvm::AAResults &Original, const llvm::TargetLibraryInfo &TLI);

  llvm::AAResults &getResults() { return Results; }
  /// Records that \p Derived, which hides its origin from LLVM, points into the array at \p Base.
  void addDerivedBase(llvm::Value *Derived, llvm::Value *Base) { DerivedBases[Derived] = Base; }
  llvm::Value *getUnderlyingBase(llvm::Value *Base) const {
    return DerivedBases.lookup_or(Base, Base);
  }
  bool mayOverlap(const llvm::Instruction &A, const llvm::Instruction &B);

  /// Whatever their types: a store may give a new type to a cell that has been read.
  bool mayShareStorage(const llvm::Instruction &A, const llvm::Instruction &B);
  bool mayBeErrno(const llvm::Instruction &Access);

  llvm::AliasResult alias(const llvm::MemoryLocation &A, const llvm::MemoryLocation &B,
                          llvm::AAQueryInfo &, const llvm::Instruction *);

private:
  const NestCopy &Nest;
  llvm::AAResults &Original;
  llvm::DenseMap<llvm::Value *, llvm::Value *> DerivedBases;
  llvm::TypeBasedAAResult Types;
  llvm::ScopedNoAliasAAResult Scopes;
  llvm::AAResults Results;
};

/// The one pointer that \p Pointer is derived from, through pointer loops too, or null.
llvm::Value *getArrayBase(const llvm::Value *Pointer);

} // namespace motzkin

#endif
