#include "pass/index/Atoms.h"

using namespace llvm;

namespace motzkin {

static const Loop *deeper(const Loop *A, const Loop *B) {
  return !A || (B && A->contains(B)) ? B : A;
}

AtomId AtomTable::intern(Atom New) {
  if (!New.Scope)
    New.Scope = deeper(getScope(New.Left), getScope(New.Right));
  for (auto [Id, Old] : enumerate(Atoms))
    if (Old.Kind == New.Kind && Old.Source == New.Source && Old.Other == New.Other &&
        Old.Scope == New.Scope && Old.Left == New.Left && Old.Right == New.Right)
      return Id;
  Atoms.push_back(std::move(New));
  return Atoms.size() - 1;
}

Polynomial AtomTable::counter(const Loop *L) {
  return Polynomial::atom(intern({Atom::Counter, nullptr, nullptr, L}));
}

Polynomial AtomTable::position(unsigned Number) {
  return Polynomial::atom(intern({Atom::Position, nullptr, nullptr, nullptr, Number}));
}

Polynomial AtomTable::apply(Atom::KindType Kind, const Polynomial &Left, const Polynomial &Right) {
  if (!Left.isValid() || !Right.isValid())
    return Left + Right;
  if (Kind == Atom::IfNonNegative || Kind == Atom::IfZero) {
    if (Right.isZero() || isNonNegative(-Left - 1) ||
        (Kind == Atom::IfZero && isNonNegative(Left - 1)))
      return 0;
  } else if (Kind == Atom::Min || Kind == Atom::Max) {
    if (isNonNegative(Left - Right))
      return Kind == Atom::Max ? Left : Right;
    if (isNonNegative(Right - Left))
      return Kind == Atom::Max ? Right : Left;
  } else if (Kind != Atom::Ratio) {
    int64_t Divisor = Right.coefficient({});
    auto [Quotient, Remainder] = Left.divide(Right);
    if (Remainder.isZero())
      return Quotient;
    if (Kind == Atom::Quotient && isNonNegative(Left))
      Kind = Atom::Floor;
    if (std::optional<int64_t> Constant = Remainder.asConstant(); Constant && Kind == Atom::Floor)
      return Quotient + divideFloorSigned(*Constant, Divisor);
  }
  return Polynomial::atom(
      intern({Kind, nullptr, nullptr, nullptr, linearize(Left), linearize(Right)}));
}

Polynomial AtomTable::modulo(const Polynomial &P, int64_t Divisor) {
  return P - apply(Atom::Floor, P, Divisor) * Divisor;
}

const Loop *AtomTable::getScope(const Polynomial &P) const {
  const Loop *Scope = nullptr;
  for (const Polynomial::Term &T : P.terms())
    for (AtomId Id : T.Atoms)
      Scope = deeper(Scope, Atoms[Id].Scope);
  return Scope;
}

bool AtomTable::varies(const Polynomial::Term &T) const {
  return any_of(T.Atoms, [&](AtomId Id) { return Atoms[Id].Scope; });
}

bool AtomTable::mentions(const Polynomial &P, AtomId Wanted) const {
  return any_of(P.terms(), [&](const Polynomial::Term &T) {
    return any_of(T.Atoms, [&](AtomId Id) {
      return Id == Wanted || (Id > Wanted && (mentions(Atoms[Id].Left, Wanted) ||
                                              mentions(Atoms[Id].Right, Wanted)));
    });
  });
}

bool AtomTable::isAffine(const Polynomial &P) const {
  return P.isValid() && all_of(P.terms(), [&](const Polynomial::Term &T) {
           if (!varies(T))
             return true;
           const Atom &First = Atoms[T.Atoms.front()];
           return T.Atoms.size() == 1 &&
                  !is_contained({Atom::Lookup, Atom::Span, Atom::Data}, First.Kind) &&
                  isAffine(First.Left) && isAffine(First.Right);
         });
}

Polynomial AtomTable::getOpaquePart(const Polynomial &P) const {
  return P.filter([&](const Polynomial::Term &T) {
    Monomial Varying = T.Atoms;
    erase_if(Varying, [&](AtomId Id) { return !Atoms[Id].Scope; });
    return !isAffine({Varying, 1});
  });
}

bool AtomTable::contains(const Polynomial &P, Atom::KindType Kind) const {
  return any_of(P.terms(), [&](const Polynomial::Term &T) {
    return any_of(T.Atoms, [&](AtomId Id) {
      return Atoms[Id].Kind == Kind || contains(Atoms[Id].Left, Kind) ||
             contains(Atoms[Id].Right, Kind);
    });
  });
}

Polynomial AtomTable::getRowPointer(const Polynomial &P) const {
  return P.filter([&](const Polynomial::Term &T) {
    return T.Atoms.size() == 1 && Atoms[T.Atoms[0]].Kind == Atom::Lookup &&
           Atoms[T.Atoms[0]].Source->getType()->isPointerTy();
  });
}

SmallVector<const Loop *, 4> AtomTable::getLoops(const Polynomial &P) const {
  SmallVector<const Loop *, 4> Loops;
  for (auto [Id, A] : enumerate(Atoms))
    if ((A.Kind == Atom::Counter || A.Kind == Atom::Index) && !is_contained(Loops, A.Scope) &&
        mentions(P, Id))
      Loops.push_back(A.Scope);
  sort(Loops, [](const Loop *A, const Loop *B) { return A->getLoopDepth() < B->getLoopDepth(); });
  return Loops;
}

bool AtomTable::isNonNegative(const Polynomial &P) const {
  auto AtomIsNonNegative = [&](AtomId Id) {
    const Atom &A = Atoms[Id];
    switch (A.Kind) {
    case Atom::Unsigned:
    case Atom::Counter:
      return true;
    case Atom::Lookup:
      return !A.Right.isZero();
    case Atom::Data:
      return isNonNegative(A.Left);
    case Atom::Max:
      return isNonNegative(A.Left) || isNonNegative(A.Right);
    case Atom::Alias:
    case Atom::Min:
    case Atom::Floor:
    case Atom::Quotient:
      return isNonNegative(A.Left) && isNonNegative(A.Right);
    default:
      return false;
    }
  };
  return P.isValid() && all_of(P.terms(), [&](const Polynomial::Term &T) {
           return T.Coefficient > 0 && all_of(T.Atoms, AtomIsNonNegative);
         });
}

std::optional<int64_t> AtomTable::getStep(const Polynomial &P, const Loop *L) {
  Polynomial Counter = counter(L);
  int64_t Step = P.coefficient(Counter.terms().front().Atoms);
  Polynomial Start = P - Counter * Step;
  const Loop *Scope = getScope(Start);
  if (!Start.isValid() || Step == INT64_MIN || (Scope && L->contains(Scope)))
    return std::nullopt;
  return Step;
}

Polynomial AtomTable::replace(const Polynomial &P, AtomId Wanted, const Polynomial &By) {
  return P.substitute([&](AtomId Id) {
    if (Id == Wanted)
      return By;
    if (!mentions(Polynomial::atom(Id), Wanted))
      return Polynomial::atom(Id);
    const Atom &A = Atoms[Id];
    Polynomial Left = replace(A.Left, Wanted, By), Right = replace(A.Right, Wanted, By);
    if (A.Kind == Atom::Alias)
      return Left;
    if (A.Kind == Atom::Lookup || A.Kind == Atom::Span)
      return Left.isValid() && Right.isValid()
                 ? Polynomial::atom(intern({A.Kind, A.Source, A.Other, nullptr, Left, Right}))
                 : Left + Right;
    return apply(A.Kind, Left, Right);
  });
}

Polynomial AtomTable::linearize(const Polynomial &P) {
  auto IsProduct = [&](const Polynomial::Term &T) { return T.Atoms.size() > 1 && !varies(T); };
  Polynomial Result = P.filter([&](const Polynomial::Term &T) { return !IsProduct(T); });
  for (const Polynomial::Term &T : P.terms())
    if (IsProduct(T)) {
      AtomId Product = intern({Atom::Alias, nullptr, nullptr, nullptr, Polynomial(T.Atoms, 1)});
      Result = Result + Polynomial::atom(Product) * T.Coefficient;
    }
  return Result;
}

} // namespace motzkin
