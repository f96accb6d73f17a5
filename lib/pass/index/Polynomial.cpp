#include "pass/index/Polynomial.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/MathExtras.h"

using namespace llvm;

namespace motzkin {

static constexpr unsigned MaxTerms = 64;
static constexpr unsigned MaxDegree = 8;

/// A graded order, which multiplication preserves; that is why division ends.
static bool precedes(const Monomial &Left, const Monomial &Right) {
  return Left.size() != Right.size() ? Left.size() < Right.size() : Left < Right;
}

void Polynomial::add(const Monomial &Atoms, int64_t Coefficient) {
  if (Coefficient == 0)
    return;
  auto *Place = partition_point(Terms, [&](const Term &T) { return precedes(T.Atoms, Atoms); });
  if (Place != Terms.end() && Place->Atoms == Atoms) {
    if (AddOverflow(Place->Coefficient, Coefficient, Place->Coefficient))
      Valid = false;
    if (Place->Coefficient == 0)
      Terms.erase(Place);
  } else if (Terms.size() < MaxTerms && Atoms.size() <= MaxDegree) {
    Terms.insert(Place, {Atoms, Coefficient});
  } else {
    Valid = false;
  }
}

std::optional<int64_t> Polynomial::asConstant() const {
  if (!Valid || (!Terms.empty() && !Terms.back().Atoms.empty()))
    return std::nullopt;
  return coefficient({});
}

int64_t Polynomial::coefficient(const Monomial &Atoms) const {
  const auto *Found = find_if(Terms, [&](const Term &T) { return T.Atoms == Atoms; });
  return Found == Terms.end() ? 0 : Found->Coefficient;
}

Polynomial Polynomial::filter(function_ref<bool(const Term &)> Keep) const {
  Polynomial Result = *this;
  erase_if(Result.Terms, [&](const Term &T) { return !Keep(T); });
  return Result;
}

Polynomial Polynomial::substitute(function_ref<Polynomial(AtomId)> Replace) const {
  Polynomial Sum;
  Sum.Valid = Valid;
  for (const Term &T : Terms) {
    Polynomial Product = T.Coefficient;
    for (AtomId Atom : T.Atoms)
      Product = Product * Replace(Atom);
    Sum = Sum + Product;
  }
  return Sum;
}

std::pair<Polynomial, Polynomial> Polynomial::divide(const Polynomial &Divisor) const {
  const Term &Lead = Divisor.Terms.back();
  Polynomial Quotient, Remainder, Rest = *this;
  while (Rest.Valid && !Rest.isZero()) {
    Term T = Rest.Terms.back();
    if (T.Coefficient != INT64_MIN && T.Coefficient % Lead.Coefficient == 0 &&
        std::includes(T.Atoms.begin(), T.Atoms.end(), Lead.Atoms.begin(), Lead.Atoms.end())) {
      Monomial Atoms;
      std::set_difference(T.Atoms.begin(), T.Atoms.end(), Lead.Atoms.begin(), Lead.Atoms.end(),
                          std::back_inserter(Atoms));
      Polynomial Factor(Atoms, T.Coefficient / Lead.Coefficient);
      Quotient = Quotient + Factor;
      Rest = Rest - Factor * Divisor;
    } else {
      Remainder.add(T.Atoms, T.Coefficient);
      Rest.Terms.pop_back();
    }
  }
  Quotient.Valid = Remainder.Valid = Quotient.Valid && Remainder.Valid && Rest.Valid;
  return {Quotient, Remainder};
}

Polynomial operator+(Polynomial Left, const Polynomial &Right) {
  Left.Valid &= Right.Valid;
  for (const Polynomial::Term &T : Right.Terms)
    Left.add(T.Atoms, T.Coefficient);
  return Left;
}

Polynomial operator*(const Polynomial &Left, const Polynomial &Right) {
  Polynomial Product;
  Product.Valid = Left.Valid && Right.Valid;
  for (const Polynomial::Term &A : Left.Terms)
    for (const Polynomial::Term &B : Right.Terms) {
      Monomial Atoms;
      std::merge(A.Atoms.begin(), A.Atoms.end(), B.Atoms.begin(), B.Atoms.end(),
                 std::back_inserter(Atoms));
      int64_t Coefficient = 0;
      if (MulOverflow(A.Coefficient, B.Coefficient, Coefficient))
        Product.Valid = false;
      Product.add(Atoms, Coefficient);
    }
  return Product;
}

} // namespace motzkin
