#include "pass/normalize/Notation.h"
#include "pass/normalize/Names.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace motzkin {

NameList::NameList(const NormalNest &Nest, ArrayRef<Loop *> Loops)
    : Parameters(Nest.Parameters.size()) {
  for (AtomId Parameter : Nest.Parameters) {
    std::string Name = getParameterName(Nest, Parameter);
    add(Name.empty() ? "p" + std::to_string(Names.size() + 1) : Name);
  }
  for (const Loop *L : Loops)
    add(Nest.Indices.at(L).Name);
}

void NameList::add(std::string Name) {
  while (is_contained(Names, Name))
    Name += "_";
  Names.push_back(std::move(Name));
}

mz_names NameList::get() {
  Pointers.clear();
  for (const std::string &Name : Names)
    Pointers.push_back(Name.c_str());
  return {Pointers.data(), Pointers.data() + Parameters};
}

/// An empty \p Factor makes it the constant term.
static void appendTerm(std::string &Sum, int64_t Coefficient, const std::string &Factor) {
  if (Coefficient == 0)
    return;
  Sum += Sum.empty() ? (Coefficient < 0 ? "-" : "") : (Coefficient < 0 ? " - " : " + ");
  uint64_t Magnitude = AbsoluteValue(Coefficient);
  if (Magnitude != 1 || Factor.empty())
    Sum += std::to_string(Magnitude) + (Factor.empty() ? "" : "*");
  Sum += Factor;
}

std::string NameList::toText(ArrayRef<int64_t> Row) const {
  std::string Sum;
  for (size_t Column = Row.size() - 1; Column > 0; --Column)
    appendTerm(Sum, Row[Column], Names[Column - 1]);
  appendTerm(Sum, Row[0], "");
  return Sum.empty() ? "0" : Sum;
}

static std::string nameAtom(const NormalNest &Nest, AtomId Id) {
  const Atom &A = Nest.Atoms[Id];
  auto Call = [&](const char *Function) {
    return Function + ("(" + toText(Nest, A.Left) + ", " + toText(Nest, A.Right) + ")");
  };
  switch (A.Kind) {
  case Atom::Counter:
  case Atom::Index: {
    const LoopIndex &Index = Nest.Indices.at(A.Scope);
    bool IsIndex = A.Kind == Atom::Index || (Index.Start.isZero() && Index.Step == 1);
    return (IsIndex ? "" : "#") + Index.Name;
  }
  case Atom::Alias:
    return toText(Nest, A.Left);
  case Atom::Min:
    return Call("min");
  case Atom::Max:
    return Call("max");
  case Atom::Floor:
    return Call("floord");
  case Atom::Quotient:
    return Call("div");
  case Atom::Ratio:
    return Call("floord");
  case Atom::IfNonNegative:
  case Atom::IfZero:
    return "(" + toText(Nest, A.Left) + (A.Kind == Atom::IfZero ? " == 0 ? " : " >= 0 ? ") +
           toText(Nest, A.Right) + " : 0)";
  case Atom::Lookup:
    return "load(" +
           (isa<ConstantPointerNull>(A.Other) ? "" : getArrayName(Nest, A.Other) + " + ") +
           toText(Nest, A.Left) + ")";
  case Atom::Span:
    return Call("span");
  case Atom::Position:
    return "k" + std::to_string(A.Left.coefficient({}) + 1);
  default:
    if (const auto *Column = find(Nest.Parameters, Id); Column != Nest.Parameters.end())
      return NameList(Nest).getParameters()[Column - Nest.Parameters.begin()];
    std::string Name = getParameterName(Nest, Id);
    return Name.empty() ? "value" + std::to_string(Id) : Name;
  }
}

std::string toText(const NormalNest &Nest, const Polynomial &P) {
  std::string Sum;
  for (const Polynomial::Term &T : reverse(P.terms()))
    appendTerm(Sum, T.Coefficient,
               join(map_range(T.Atoms, [&](AtomId Id) { return nameAtom(Nest, Id); }), "*"));
  return Sum.empty() ? "0" : Sum;
}

std::string toText(const NormalNest &Nest, const Condition &Test) {
  if (Test.Operands.empty())
    return toText(Nest, Test.Value) + (Test.Kind == Condition::NonNegative ? " >= 0"
                                       : Test.Kind == Condition::Zero      ? " == 0"
                                                                           : " != 0");
  return "(" + toText(Nest, Test.Operands[0]) + (Test.Kind == Condition::And ? " && " : " || ") +
         toText(Nest, Test.Operands[1]) + ")";
}

} // namespace motzkin
