#include "pass/normalize/Parameters.h"
#include "pass/normalize/IndexWriter.h"
#include "llvm/Analysis/ValueTracking.h"

using namespace llvm;

namespace motzkin {

unsigned getMagnitudeBits(const Value *Parameter) {
  if (const auto *Frozen = dyn_cast<FreezeInst>(Parameter))
    Parameter = Frozen->getOperand(0);
  if (const auto *Constant = dyn_cast<ConstantInt>(Parameter))
    return Constant->getValue().getSignificantBits() - 1;
  const auto *I = dyn_cast<Instruction>(Parameter);
  return I ? ComputeMaxSignificantBits(I, I->getDataLayout()) - 1 : 63;
}

static Value *computeChecked(const Polynomial &P, const ParameterInputs &Inputs,
                             IRBuilderBase &Builder) {
  auto Combine = [&](bool Multiply, Value *Left, Value *Right) -> Value * {
    if (!Left)
      return Right;
    unsigned A = getMagnitudeBits(Left), B = getMagnitudeBits(Right);
    if ((Multiply ? A + B : std::max(A, B)) < 63)
      return Multiply ? Builder.CreateMul(Left, Right) : Builder.CreateAdd(Left, Right);
    Value *Pair = Builder.CreateBinaryIntrinsic(
        Multiply ? Intrinsic::smul_with_overflow : Intrinsic::sadd_with_overflow, Left, Right);
    Inputs.OnOverflow(Builder.CreateExtractValue(Pair, 1));
    return Builder.CreateExtractValue(Pair, 0);
  };
  Value *Sum = nullptr;
  for (const Polynomial::Term &T : reverse(P.terms())) {
    Value *Product = nullptr;
    for (AtomId Id : T.Atoms)
      Product = Combine(true, Product, Inputs.GetOperand(Id));
    if (!Product || T.Coefficient != 1)
      Product = Combine(true, Product, Builder.getInt64(T.Coefficient));
    Sum = Combine(false, Sum, Product);
  }
  return Sum ? Sum : Builder.getInt64(0);
}

Value *computeParameter(const Atom &A, const ParameterInputs &Inputs, IRBuilderBase &Builder) {
  Type *Word = Builder.getInt64Ty();
  switch (A.Kind) {
  case Atom::Signed:
    return Builder.CreateSExt(Builder.CreateFreeze(A.Source), Word);
  case Atom::Unsigned:
    return Builder.CreateZExt(Builder.CreateFreeze(A.Source), Word);
  case Atom::Distance: {
    Value *To = Builder.CreateFreeze(Builder.CreatePtrToInt(A.Source, Word));
    Value *From = Builder.CreateFreeze(Builder.CreatePtrToInt(A.Other, Word));
    Value *Bytes = Builder.CreateSub(To, From);
    // The distance to a sentinel such as (char *)-1 does not fit.
    Value *IsBelow = Builder.CreateICmpULT(To, From);
    Inputs.OnOverflow(Builder.CreateXor(IsBelow, Builder.CreateIsNeg(Bytes)));
    return Bytes;
  }
  default:
    Value *Left = computeChecked(A.Left, Inputs, Builder);
    return createOperation(Builder, A.Kind, Left, computeChecked(A.Right, Inputs, Builder));
  }
}

static Instruction *declareParameter(NormalNest &Nest, AtomId Id) {
  if (Instruction *Known = Nest.Values.lookup(Id))
    return Known;
  IRBuilder<> Builder(Nest.F.getEntryBlock().getTerminator());
  // The freeze stops ScalarEvolution, so that Polly's copies use the value and do not repeat it.
  auto GetOperand = [&](AtomId Operand) { return declareParameter(Nest, Operand)->getOperand(0); };
  auto OnOverflow = [&](Value *Flag) { Nest.Overflows.emplace_back(Id, Flag); };
  Value *Computed = computeParameter(Nest.Atoms[Id], {GetOperand, OnOverflow}, Builder);
  return Nest.Values[Id] = Builder.Insert(new FreezeInst(Computed), "motzkin.parameter");
}

static void declareCounter(NormalNest &Nest, AtomId Id) {
  if (Nest.Values.contains(Id))
    return;
  const Loop *L = Nest.Atoms[Id].Scope;
  IRBuilder<> Builder(L->getHeader(), L->getHeader()->begin());
  PHINode *Counter = Builder.CreatePHI(Builder.getInt64Ty(), 2, "counter");
  Builder.SetInsertPoint(L->getLoopLatch()->getTerminator());
  Value *Next = Builder.CreateAdd(Counter, Builder.getInt64(1));
  for (BasicBlock *Predecessor : predecessors(L->getHeader()))
    Counter->addIncoming(L->contains(Predecessor) ? Next : Builder.getInt64(0), Predecessor);
  Nest.Values[Id] = Counter;
}

void declareValues(NormalNest &Nest, const Polynomial &P) {
  for (const Polynomial::Term &T : reverse(P.terms()))
    for (AtomId Id : T.Atoms) {
      const Atom &A = Nest.Atoms[Id];
      if (!A.Scope && !Nest.Atoms.contains(Polynomial::atom(Id), Atom::Position)) {
        declareParameter(Nest, Id);
      } else if (A.Kind == Atom::Counter) {
        declareCounter(Nest, Id);
      } else {
        declareValues(Nest, A.Left);
        declareValues(Nest, A.Right);
      }
    }
}

void declareValues(NormalNest &Nest, const Condition &Test) {
  declareValues(Nest, Test.Value);
  for (const Condition &Operand : Test.Operands)
    declareValues(Nest, Operand);
}

void declareRemainingValues(NormalNest &Nest) {
  for (const Loop *L : Nest.Root->getLoopsInPreorder())
    declareValues(Nest, Nest.Indices.at(L).Start + Nest.Atoms.counter(L));
  for (AtomId Id : make_first_range(Nest.Values))
    if (!Nest.Atoms[Id].Scope)
      Nest.Parameters.push_back(Id);
  for (const Obligation &Need : make_second_range(Nest.Needs))
    declareValues(Nest, Need.Value);
  for (const ArrayAccess &Access : make_second_range(Nest.Accesses))
    for (const Polynomial &Extreme : Access.Reach)
      declareValues(Nest, Extreme);
  for (const Array &Own : make_second_range(Nest.Arrays))
    declareValues(Nest, Own.RowFunction);
}

SmallVector<unsigned, 8> getParameterBits(const NormalNest &Nest) {
  SmallVector<unsigned, 8> Bits;
  for (AtomId Parameter : Nest.Parameters)
    Bits.push_back(getMagnitudeBits(Nest.getValue(Parameter)));
  return Bits;
}

} // namespace motzkin
