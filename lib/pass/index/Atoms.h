// The unknowns of a nest's index arithmetic, which is done over the unbounded integers.
#ifndef MOTZKIN_PASS_INDEX_ATOMS_H
#define MOTZKIN_PASS_INDEX_ATOMS_H

#include "pass/index/Polynomial.h"
#include "llvm/Analysis/LoopInfo.h"
#include <deque>

namespace motzkin {

struct Atom {
  enum KindType {
    Signed,   ///< Source, a value that is fixed before the nest.
    Unsigned, ///< The same, zero-extended.
    Distance, ///< The bytes from the pointer Other to the pointer Source.
    Alias,    ///< Left, a product of parameters, as a parameter in its own right.
    Counter,  ///< How many iterations of Scope are complete.
    Index,    ///< The index of Scope, which unlike its counter may be negative.
    Pending,  ///< The phi Source of Scope, while its recurrence is being solved.
    Min,
    Max,
    Floor,         ///< Left / Right, rounded down; Right is a constant above 1.
    Quotient,      ///< The same, rounded towards zero.
    Ratio,         ///< The parameter Left / max(Right, 1), rounded down.
    IfNonNegative, ///< Right where Left >= 0, which is at the edges of an array, and else zero.
    IfZero,        ///< The same where Left == 0.
    /// What the memory at Other + Left holds, which the nest does not change. It has Source's type,
    /// and is zero-extended if Right is 1. If Other is null, Left includes a pointer's Lookup.
    Lookup,
    Span,     ///< The bytes from the Lookup Right to the Lookup Left, both pointers.
    Data,     ///< Source, which depends on data and lies from Left to Right.
    Position, ///< The coordinate number Left of a point that the run-time check inspects.
  };

  KindType Kind;
  llvm::Value *Source = nullptr, *Other = nullptr;
  /// The innermost loop in which it varies, or null for a parameter.
  const llvm::Loop *Scope = nullptr;
  Polynomial Left = 0, Right = 0;
};

class AtomTable {
public:
  const Atom &operator[](AtomId Id) const { return Atoms[Id]; }
  unsigned size() const { return Atoms.size(); }

  /// Equal atoms get the same number.
  AtomId intern(Atom New);
  Polynomial counter(const llvm::Loop *L);
  Polynomial position(unsigned Number);
  /// An atom from Min to IfZero, simplified.
  Polynomial apply(Atom::KindType Kind, const Polynomial &Left, const Polynomial &Right);
  Polynomial modulo(const Polynomial &P, int64_t Divisor);

  /// The innermost loop in which it varies, or null.
  const llvm::Loop *getScope(const Polynomial &P) const;
  bool varies(const Polynomial::Term &T) const;
  bool mentions(const Polynomial &P, AtomId Id) const;
  /// Whether every term that varies is one atom times a constant.
  bool isAffine(const Polynomial &P) const;
  /// The terms that are not a constant or parameters, times at most one affine atom.
  Polynomial getOpaquePart(const Polynomial &P) const;
  /// Whether it mentions an atom of that kind, at any depth.
  bool contains(const Polynomial &P, Atom::KindType Kind) const;
  /// The term that is a pointer's Lookup, or zero.
  Polynomial getRowPointer(const Polynomial &P) const;
  /// The loops whose counters or indices it mentions, outermost first.
  llvm::SmallVector<const llvm::Loop *, 4> getLoops(const Polynomial &P) const;
  /// Whether the form of \p P alone shows it.
  bool isNonNegative(const Polynomial &P) const;
  /// The constant by which \p P grows in each iteration of \p L, if it does.
  std::optional<int64_t> getStep(const Polynomial &P, const llvm::Loop *L);

  Polynomial replace(const Polynomial &P, AtomId Id, const Polynomial &By);
  /// Replaces each product of parameters by one Alias.
  Polynomial linearize(const Polynomial &P);

private:
  std::deque<Atom> Atoms;
};

} // namespace motzkin

#endif
