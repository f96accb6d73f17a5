#include "pass/index/Delinearize.h"

using namespace llvm;

namespace motzkin {

using Term = Polynomial::Term;

/// How far left of a row's start a stencil may reach.
static constexpr int64_t MaxHalo = 16;

static bool isMultiple(const Polynomial &P, const Polynomial &Of) {
  Polynomial Remainder = P.divide(Of).second;
  return Remainder.isValid() && Remainder.isZero();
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

/// The strides in bytes, largest first, each a multiple of the next.
static std::optional<SmallVector<Polynomial, 3>>
chooseStrides(ArrayRef<Form> Offsets, int64_t ElementSize, const AtomTable &Atoms, Reading How) {
  SmallVector<Polynomial, 3> Strides;
  for (const Form &Offset : Offsets)
    for (const Stride &S : Offset.Strides) {
      if (!S.Bytes.isValid() || S.Bytes.isZero() || Atoms.getScope(S.Bytes))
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
      else if (isMultiple(*Twin, Bytes))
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

static std::pair<Polynomial, Polynomial> splitByParameter(const Polynomial &Offset,
                                                          const Polynomial &Stride, Reading How,
                                                          bool &IsDoubtful) {
  auto [Rows, Rest] = Offset.divide(Stride);
  // The n of `a[i][n - 1 - j]` has gone to the row, and so has that of `a[2 * i - 1][j]`.
  bool Borrows = Rest.coefficient(Stride.terms().back().Atoms) < 0;
  bool Falls = !neverRises(-Rest);
  if (!Borrows && neverRises(Rest) && Rest.coefficient({}) <= (Falls ? 0 : -1)) {
    Borrows = true;
  } else if (!Borrows && Falls) {
    Borrows = (How == Reading::Likely) == (Rows.coefficient({}) > 0 && Rest.coefficient({}) <= 1);
    IsDoubtful = true;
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
  if (Strides->size() > 1)
    Shape.Origin = findOrigin(Offsets, Atoms, Strides->front(), IsBound);
  for (unsigned Index = 1; Index < Strides->size(); ++Index) {
    Shape.Sizes.push_back((*Strides)[Index - 1].divide((*Strides)[Index]).first);
    if ((*Strides)[Index - 1].asConstant())
      Shape.IsDoubtful |= !isDeclared((*Strides)[Index - 1], Offsets);
  }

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
                     : splitByParameter(Rest, Stride, How, Shape.IsDoubtful);
      if (!Atoms.isAffine(Subscript))
        return std::nullopt;
      Subscripts.push_back(Subscript);
    }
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
  return tryShape(Offsets, ElementSize, Atoms, Reading::Flat, IsBound);
}

} // namespace motzkin
