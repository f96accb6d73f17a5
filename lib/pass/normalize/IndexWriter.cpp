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

Value *createFloorDiv(IRBuilderBase &Builder, Value *Dividend, int64_t Divisor) {
  if (isPowerOf2_64(Divisor))
    return Builder.CreateAShr(Dividend, Log2_64(Divisor));
  // For negative x, floor(x / d) is ~(~x / d), and ~x cannot overflow.
  Value *Sign = Builder.CreateAShr(Dividend, 63);
  return Builder.CreateXor(
      Builder.CreateUDiv(Builder.CreateXor(Dividend, Sign), Builder.getInt64(Divisor)), Sign);
}

Value *IndexWriter::computeChecked(const Polynomial &P, AtomId Owner, IRBuilderBase &Builder) {
  auto Combine = [&](bool Multiply, Value *Left, Value *Right) -> Value * {
    if (!Left)
      return Right;
    unsigned A = getMagnitudeBits(Left), B = getMagnitudeBits(Right);
    if ((Multiply ? A + B : std::max(A, B)) < 63)
      return Multiply ? Builder.CreateMul(Left, Right) : Builder.CreateAdd(Left, Right);
    Value *Pair = Builder.CreateBinaryIntrinsic(
        Multiply ? Intrinsic::smul_with_overflow : Intrinsic::sadd_with_overflow, Left, Right);
    Nest.Overflows.emplace_back(Owner, Builder.CreateExtractValue(Pair, 1));
    return Builder.CreateExtractValue(Pair, 0);
  };
  Value *Sum = nullptr;
  for (const Polynomial::Term &T : reverse(P.terms())) {
    Value *Product = nullptr;
    for (AtomId Id : T.Atoms)
      Product = Combine(true, Product, getParameter(Id)->getOperand(0));
    if (!Product || T.Coefficient != 1)
      Product = Combine(true, Product, Builder.getInt64(T.Coefficient));
    Sum = Combine(false, Sum, Product);
  }
  return Sum ? Sum : Builder.getInt64(0);
}

Value *IndexWriter::computeParameter(AtomId Id, IRBuilderBase &Builder) {
  const Atom &A = Nest.Atoms[Id];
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
    Nest.Overflows.emplace_back(
        Id, Builder.CreateXor(Builder.CreateICmpULT(To, From), Builder.CreateIsNeg(Bytes)));
    return Bytes;
  }
  case Atom::Alias:
    return computeChecked(A.Left, Id, Builder);
  case Atom::Floor:
    return createFloorDiv(Builder, computeChecked(A.Left, Id, Builder), A.Right.coefficient({}));
  case Atom::Quotient:
    return Builder.CreateSDiv(computeChecked(A.Left, Id, Builder),
                              Builder.getInt64(A.Right.coefficient({})));
  default:
    Value *Left = computeChecked(A.Left, Id, Builder),
          *Right = computeChecked(A.Right, Id, Builder);
    return Builder.CreateBinaryIntrinsic(A.Kind == Atom::Min ? Intrinsic::smin : Intrinsic::smax,
                                         Left, Right);
  }
}

Instruction *IndexWriter::getParameter(AtomId Id) {
  if (Instruction *Known = Nest.Values.lookup(Id))
    return Known;
  IRBuilder<> Builder(Nest.F.getEntryBlock().getTerminator());
  // The freeze stops ScalarEvolution, so that Polly's copies use the value and do not repeat it.
  Value *Computed = computeParameter(Id, Builder);
  return Nest.Values[Id] = Builder.Insert(new FreezeInst(Computed), "motzkin.parameter");
}

void IndexWriter::declareParameters(const Polynomial &P) {
  for (const Polynomial::Term &T : reverse(P.terms()))
    for (AtomId Id : T.Atoms) {
      const Atom &A = Nest.Atoms[Id];
      if (!A.Scope) {
        getParameter(Id);
        continue;
      }
      declareParameters(A.Left);
      declareParameters(A.Right);
    }
}

Instruction *IndexWriter::getCounter(AtomId Id) {
  if (Instruction *Known = Nest.Values.lookup(Id))
    return Known;
  const Loop *L = Nest.Atoms[Id].Scope;
  IRBuilder<> Builder(L->getHeader(), L->getHeader()->begin());
  PHINode *Counter = Builder.CreatePHI(Builder.getInt64Ty(), 2, "counter");
  Builder.SetInsertPoint(L->getLoopLatch()->getTerminator());
  Value *Next = Builder.CreateAdd(Counter, Builder.getInt64(1));
  for (BasicBlock *Predecessor : predecessors(L->getHeader()))
    Counter->addIncoming(L->contains(Predecessor) ? Next : Builder.getInt64(0), Predecessor);
  return Nest.Values[Id] = Counter;
}

Value *IndexWriter::writeAtom(AtomId Id, IRBuilderBase &Builder) {
  const Atom &A = Nest.Atoms[Id];
  // Putting indices in the place of counters can make new products. By then the parameters have
  // moved behind their checks, so these are computed where they are used.
  if (!A.Scope && (Counters.empty() || Nest.Values.contains(Id)))
    return getParameter(Id);
  if (A.Kind == Atom::Alias)
    return write(A.Left, Builder);
  if (A.Kind == Atom::Counter || A.Kind == Atom::Index)
    return Counters.empty() ? getCounter(Id) : Counters[A.Scope->getLoopDepth() - 1];
  Value *Left = write(A.Left, Builder), *Right = write(A.Right, Builder);
  if (A.Kind == Atom::Min || A.Kind == Atom::Max)
    return Builder.CreateBinaryIntrinsic(A.Kind == Atom::Min ? Intrinsic::smin : Intrinsic::smax,
                                         Left, Right);
  if (Nest.Atoms.isNonNegative(A.Left))
    return Builder.CreateUDiv(Left, Right);
  return A.Kind == Atom::Floor ? createFloorDiv(Builder, Left, A.Right.coefficient({}))
                               : Builder.CreateSDiv(Left, Right);
}

Value *IndexWriter::write(const Polynomial &P, IRBuilderBase &Builder) {
  Value *Sum = nullptr;
  for (const Polynomial::Term &T : reverse(P.terms())) {
    Value *Product =
        T.Atoms.empty() || T.Coefficient != 1 ? Builder.getInt64(T.Coefficient) : nullptr;
    for (AtomId Id : T.Atoms) {
      Value *Factor = writeAtom(Id, Builder);
      Product = Product ? Builder.CreateMul(Factor, Product) : Factor;
    }
    Sum = Sum ? Builder.CreateAdd(Sum, Product) : Product;
  }
  return Sum ? Sum : Builder.getInt64(0);
}

Value *IndexWriter::write(const Form &Value, Type *Ty, IRBuilderBase &Builder) {
  llvm::Value *Wide = write(Value.Value, Builder);
  return Value.Base ? Builder.CreatePtrAdd(Value.Base, Wide) : Builder.CreateTrunc(Wide, Ty);
}

Value *IndexWriter::write(const Condition &Test, IRBuilderBase &Builder) {
  if (Test.Kind == Condition::And || Test.Kind == Condition::Or) {
    Value *Left = write(Test.Operands[0], Builder), *Right = write(Test.Operands[1], Builder);
    return Test.Kind == Condition::And ? Builder.CreateAnd(Left, Right)
                                       : Builder.CreateOr(Left, Right);
  }
  CmpInst::Predicate Predicate = Test.Kind == Condition::NonNegative ? CmpInst::ICMP_SGE
                                 : Test.Kind == Condition::Zero      ? CmpInst::ICMP_EQ
                                                                     : CmpInst::ICMP_NE;
  int64_t Constant = Test.getMovedConstant();
  return Builder.CreateICmp(Predicate, write(Test.Value - Constant, Builder),
                            Builder.getInt64(-Constant));
}

} // namespace motzkin
