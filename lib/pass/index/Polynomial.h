// Polynomials with integer coefficients over numbered atoms.
#ifndef MOTZKIN_PASS_INDEX_POLYNOMIAL_H
#define MOTZKIN_PASS_INDEX_POLYNOMIAL_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/ADT/SmallVector.h"
#include <cstdint>
#include <optional>

namespace motzkin {

using AtomId = unsigned;
/// A product of atoms, sorted.
using Monomial = llvm::SmallVector<AtomId, 3>;

class Polynomial {
public:
  struct Term {
    Monomial Atoms;
    int64_t Coefficient;
    bool operator==(const Term &Other) const {
      return Coefficient == Other.Coefficient && Atoms == Other.Atoms;
    }
  };

  Polynomial(int64_t Constant = 0) { add({}, Constant); }
  Polynomial(const Monomial &Atoms, int64_t Coefficient) { add(Atoms, Coefficient); }
  static Polynomial atom(AtomId Atom) { return {Monomial{Atom}, 1}; }

  /// False once a coefficient overflowed or the terms grew too many. Operations pass this on.
  bool isValid() const { return Valid; }
  bool isZero() const { return Terms.empty(); }
  std::optional<int64_t> asConstant() const;
  int64_t coefficient(const Monomial &Atoms) const;
  /// Nonzero terms by rising degree, so the last one leads.
  llvm::ArrayRef<Term> terms() const { return Terms; }

  /// The terms that \p Keep accepts.
  Polynomial filter(llvm::function_ref<bool(const Term &)> Keep) const;
  /// The result of putting a polynomial in the place of each atom.
  Polynomial substitute(llvm::function_ref<Polynomial(AtomId)> Replace) const;
  /// The quotient and remainder by a nonzero divisor, taking every term that its leading term
  /// divides exactly.
  std::pair<Polynomial, Polynomial> divide(const Polynomial &Divisor) const;

  friend Polynomial operator+(Polynomial Left, const Polynomial &Right);
  friend Polynomial operator*(const Polynomial &Left, const Polynomial &Right);
  friend Polynomial operator-(const Polynomial &Operand) { return Operand * -1; }
  friend Polynomial operator-(const Polynomial &Left, const Polynomial &Right) {
    return Left + -Right;
  }
  bool operator==(const Polynomial &Other) const { return Terms == Other.Terms; }

private:
  void add(const Monomial &Atoms, int64_t Coefficient);

  llvm::SmallVector<Term, 2> Terms;
  bool Valid = true;
};

} // namespace motzkin

#endif
