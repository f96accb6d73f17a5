#include "pass/index/Delinearize.h"
#include "llvm/ADT/SmallVectorExtras.h"
#include <numeric>

using namespace llvm;

namespace motzkin {

using Term = Polynomial::Term;

/// How far left of a row's start a stencil may reach.
static constexpr int64_t MaxHalo = 16;

static bool isMultiple(const Polynomial &P, const Polynomial &Of) {
  Polynomial Remainder = P.divide(Of).second;
  return Remainder.isValid() && Remainder.isZero();
}

static Monomial getFactor(const Term &T, const AtomTable &Atoms) {
  Monomial Fixed = T.Atoms;
  erase_if(Fixed, [&](AtomId Id) { return Atoms[Id].Scope; });
  return Fixed;
}

static Polynomial withPositiveLead(const Polynomial &P) {
  return P.terms().back().Coefficient < 0 ? -P : P;
}

/// A constant factor marks a row if the type says so, or if all varying accesses have it.
static bool isConstantRow(const Stride &S, ArrayRef<Form> Offsets, const AtomTable &Atoms) {
  return S.FromType || all_of(Offsets, [&](const Form &Offset) {
           return !Atoms.getScope(Offset.Value) || any_of(Offset.Strides, [&](const Stride &Other) {
             return Other.Bytes == S.Bytes;
           });
         });
}

static bool isDeclared(const Polynomial &Bytes, ArrayRef<Form> Offsets) {
  return any_of(Offsets, [&](const Form &Offset) {
    return any_of(Offset.Strides, [&](const Stride &S) { return S.FromType && S.Bytes == Bytes; });
  });
}

/// Instcombine makes `k * (n + 1)` of a diagonal. The array row's length is the stride by which
/// more indices step, or else the simpler one.
static std::pair<int, int> countUses(const Polynomial &Bytes, ArrayRef<Form> Offsets,
                                     const AtomTable &Atoms) {
  int Uses = 0;
  for (const Form &Offset : Offsets)
    for (const Term &T : Offset.Value.terms())
      for (AtomId Id : T.Atoms)
        Uses += Atoms[Id].Scope && getFactor(T, Atoms) == Bytes.terms().back().Atoms &&
                withPositiveLead(Offset.Value.divide(Polynomial::atom(Id)).first) == Bytes;
  return {Uses, -int(Bytes.terms().size())};
}

/// As the n of `p - p / n * n` does, once p is `i * n + j`.
static bool hasCancelled(const Polynomial &Stride, const Polynomial &Offset) {
  return any_of(Stride.terms().back().Atoms, [&](AtomId Id) {
    return none_of(Offset.terms(), [&](const Term &T) { return is_contained(T.Atoms, Id); });
  });
}

/// The strides in bytes, largest first, each a multiple of the next.
static std::optional<SmallVector<Polynomial, 3>>
chooseStrides(ArrayRef<Form> Offsets, int64_t ElementSize, const AtomTable &Atoms, Reading How) {
  SmallVector<Polynomial, 3> Strides;
  for (const Form &Offset : Offsets)
    for (const Stride &S : Offset.Strides) {
      if (!S.Bytes.isValid() || S.Bytes.isZero() || Atoms.getScope(S.Bytes) ||
          hasCancelled(S.Bytes, Offset.Value))
        continue;
      Polynomial Bytes = withPositiveLead(S.Bytes);
      std::optional<int64_t> Constant = Bytes.asConstant();
      if (Constant &&
          (How == Reading::Flat || *Constant <= ElementSize || !isConstantRow(S, Offsets, Atoms)))
        continue;
      // Strides n and 2 * n describe the same rows.
      auto *Twin = find_if(Strides, [&](const Polynomial &Other) {
        return Constant ? Other == Bytes : Other.terms().back().Atoms == Bytes.terms().back().Atoms;
      });
      if (Twin == Strides.end())
        Strides.push_back(Bytes);
      else if (isMultiple(*Twin, Bytes) ||
               (!isMultiple(Bytes, *Twin) &&
                countUses(Bytes, Offsets, Atoms) > countUses(*Twin, Offsets, Atoms)))
        *Twin = Bytes;
    }
  llvm::sort(Strides, [](const Polynomial &A, const Polynomial &B) {
    const Term &LeadA = A.terms().back(), &LeadB = B.terms().back();
    return std::make_tuple(LeadA.Atoms.size(), LeadA.Coefficient, LeadA.Atoms) >
           std::make_tuple(LeadB.Atoms.size(), LeadB.Coefficient, LeadB.Atoms);
  });
  Strides.push_back(ElementSize);
  for (unsigned Index = 1; Index < Strides.size(); ++Index)
    if (!isMultiple(Strides[Index - 1], Strides[Index]))
      return std::nullopt;
  return Strides;
}

/// Terms like the `first` of `a[first + i * n + j]`, which would push a subscript out of its row.
static Polynomial findOrigin(ArrayRef<Form> Offsets, const AtomTable &Atoms,
                             const Polynomial &OuterStride, function_ref<bool(AtomId)> IsBound) {
  return Offsets.front().Value.filter([&](const Term &T) {
    return !Atoms.varies(T) && !all_of(T.Atoms, IsBound) &&
           Polynomial(T.Atoms, T.Coefficient).divide(OuterStride).first.isZero() &&
           all_of(Offsets, [&](const Form &Offset) {
             return Offset.Value.coefficient(T.Atoms) == T.Coefficient;
           });
  });
}

/// Whether the varying terms and parameters of a remainder all point down, or there are none.
static bool neverRises(const Polynomial &Rest) {
  return all_of(Rest.terms(), [](const Term &T) { return T.Atoms.empty() || T.Coefficient < 0; });
}

static std::pair<Polynomial, Polynomial> splitByConstant(const Polynomial &Offset, int64_t Stride,
                                                         int64_t InnerStride) {
  Polynomial Rows;
  for (const Term &T : Offset.terms())
    if (!T.Atoms.empty() && T.Coefficient > INT64_MIN / 2 && T.Coefficient < INT64_MAX / 2) {
      int64_t Nearest = (std::abs(T.Coefficient) + (Stride - 1) / 2) / Stride;
      Rows = Rows + Polynomial(T.Atoms, T.Coefficient < 0 ? -Nearest : Nearest);
    }
  Polynomial Rest = Offset - Rows * Stride;
  // The -1 of `a[i][j - 1]` belongs to the column, although it is 99 modulo 100.
  int64_t Slack = neverRises(Rest)
                      ? InnerStride / 2
                      : std::min(Stride / 4 / InnerStride, MaxHalo) * InnerStride + InnerStride / 2;
  Rows = Rows + divideFloorSigned(std::min(Rest.coefficient({}), INT64_MAX / 2) + Slack, Stride);
  return {Rows, Offset - Rows * Stride};
}

/// For each doubtful remainder so far, without its constant, whether it borrowed an array row.
using Guesses = SmallVector<std::pair<Polynomial, bool>, 2>;

static std::pair<Polynomial, Polynomial>
splitByParameter(const Polynomial &Offset, const Polynomial &Stride, Reading How, Guesses &Made) {
  // Division goes by the last parameter, and in `n + 2 * halo` that must be n.
  constexpr AtomId Last = UINT_MAX;
  const Term &Lead = Stride.terms().back();
  for (const Term &T : Stride.terms()) {
    if (Lead.Atoms.size() != 1 || T.Atoms.size() != 1 || T.Coefficient <= 0 ||
        T.Coefficient >= Lead.Coefficient)
      continue;
    auto Exchange = [&](const Polynomial &P) {
      return P.substitute([&](AtomId Id) {
        return Polynomial::atom(Id == Last ? T.Atoms[0] : Id == T.Atoms[0] ? Last : Id);
      });
    };
    if (Lead.Atoms[0] == Last)
      break;
    auto [Rows, Rest] = splitByParameter(Exchange(Offset), Exchange(Stride), How, Made);
    return {Exchange(Rows), Exchange(Rest)};
  }
  auto [Rows, Rest] = Offset.divide(Stride);
  // The n of `a[i][n - 1 - j]` has gone to the row, and so has that of `a[2 * i - 1][j]`.
  bool Borrows = Rest.coefficient(Stride.terms().back().Atoms) < 0;
  bool Falls = !neverRises(-Rest);
  if (!Borrows && neverRises(Rest) && Rest.coefficient({}) <= (Falls ? 0 : -1)) {
    Borrows = true;
  } else if (!Borrows && Falls) {
    // Neighbours in a column must be read alike.
    Polynomial Key = Rest - Rest.coefficient({});
    const auto *Earlier = find_if(Made, [&](const auto &Guess) { return Guess.first == Key; });
    Borrows = Earlier != Made.end() ? Earlier->second
                                    : (How == Reading::Likely) ==
                                          (Rows.coefficient({}) > 0 && Rest.coefficient({}) <= 1);
    Made.emplace_back(Key, Borrows);
  }
  return Borrows ? std::pair(Rows - 1, Rest + Stride) : std::pair(Rows, Rest);
}

static std::optional<ArrayShape> tryShape(ArrayRef<Form> Offsets, int64_t ElementSize,
                                          const AtomTable &Atoms, Reading How,
                                          function_ref<bool(AtomId)> IsBound) {
  std::optional<SmallVector<Polynomial, 3>> Strides =
      chooseStrides(Offsets, ElementSize, Atoms, How);
  if (!Strides)
    return std::nullopt;
  ArrayShape Shape;
  Shape.Strides = *Strides;
  if (Strides->size() > 1)
    Shape.Origin = findOrigin(Offsets, Atoms, Strides->front(), IsBound);
  for (unsigned Index = 1; Index < Strides->size(); ++Index)
    if ((*Strides)[Index - 1].asConstant())
      Shape.IsDoubtful |= !isDeclared((*Strides)[Index - 1], Offsets);

  Guesses Made;
  for (const Form &Offset : Offsets) {
    Polynomial Rest = Offset.Value - Shape.Origin;
    SmallVector<Polynomial, 3> &Subscripts = Shape.Subscripts.emplace_back();
    for (unsigned Index = 0; Index < Strides->size(); ++Index) {
      const Polynomial &Stride = (*Strides)[Index];
      std::optional<int64_t> Constant = Stride.asConstant();
      Polynomial Subscript;
      std::tie(Subscript, Rest) =
          Index + 1 == Strides->size() ? Rest.divide(Stride)
          : Constant ? splitByConstant(Rest, *Constant, (*Strides)[Index + 1].coefficient({}))
                     : splitByParameter(Rest, Stride, How, Made);
      if (!Subscript.isValid() || any_of(Subscript.terms(), [&](const Term &T) {
            return Atoms.varies(T) && !getFactor(T, Atoms).empty();
          }))
        return std::nullopt;
      Subscripts.push_back(Subscript);
    }
    if (!Rest.isValid() || !Rest.isZero())
      return std::nullopt;
  }
  Shape.IsDoubtful |= !Made.empty();
  return Shape;
}

std::optional<ArrayShape> splitByFactors(ArrayRef<Polynomial> Offsets, int64_t ElementSize,
                                         const AtomTable &Atoms) {
  SmallVector<Term, 3> Factors;
  for (const Polynomial &Offset : Offsets)
    for (const Term &T : Offset.terms()) {
      Monomial Fixed = getFactor(T, Atoms);
      if (!Atoms.varies(T) || Fixed.empty() || T.Coefficient == INT64_MIN)
        continue;
      auto *Known = find_if(Factors, [&](const Term &Other) { return Other.Atoms == Fixed; });
      if (Known == Factors.end())
        Known = &Factors.emplace_back(Term{Fixed, 0});
      Known->Coefficient = std::gcd(Known->Coefficient, T.Coefficient);
    }
  sort(Factors, [](const Term &A, const Term &B) {
    return A.Atoms.size() != B.Atoms.size() ? A.Atoms.size() > B.Atoms.size() : A.Atoms < B.Atoms;
  });

  ArrayShape Shape;
  Shape.IsNested = Factors.empty();
  for (const Term &Factor : Factors)
    Shape.Strides.emplace_back(Factor.Atoms, Factor.Coefficient);
  Shape.Strides.push_back(ElementSize);
  for (Polynomial Rest : Offsets) {
    SmallVector<Polynomial, 3> &Subscripts = Shape.Subscripts.emplace_back();
    for (const Polynomial &Stride : Shape.Strides)
      std::tie(Subscripts.emplace_back(), Rest) = Rest.divide(Stride);
    if (!Rest.isValid() || !Rest.isZero())
      return std::nullopt;
  }
  return Shape;
}

std::optional<ArrayShape> delinearize(ArrayRef<Form> Offsets, int64_t ElementSize,
                                      const AtomTable &Atoms, Reading How,
                                      function_ref<bool(AtomId)> IsBound) {
  if (How == Reading::Likely)
    if (std::optional<ArrayShape> Shape = tryShape(Offsets, ElementSize, Atoms, How, IsBound))
      return Shape;
  if (std::optional<ArrayShape> Shape =
          tryShape(Offsets, ElementSize, Atoms, Reading::Flat, IsBound))
    return Shape;
  return splitByFactors(map_to_vector(Offsets, [](const Form &Offset) { return Offset.Value; }),
                        ElementSize, Atoms);
}

} // namespace motzkin
