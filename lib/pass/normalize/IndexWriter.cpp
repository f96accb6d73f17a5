#include "pass/normalize/IndexWriter.h"

using namespace llvm;

namespace motzkin {

Value *createFloorDiv(IRBuilderBase &Builder, Value *Dividend, int64_t Divisor) {
  if (isPowerOf2_64(Divisor))
    return Builder.CreateAShr(Dividend, Log2_64(Divisor));
  // For negative x, floor(x / d) is ~(~x / d), and ~x cannot overflow.
  Value *Sign = Builder.CreateAShr(Dividend, 63);
  return Builder.CreateXor(
      Builder.CreateUDiv(Builder.CreateXor(Dividend, Sign), Builder.getInt64(Divisor)), Sign);
}

Value *createOperation(IRBuilderBase &Builder, Atom::KindType Kind, Value *Left, Value *Right) {
  switch (Kind) {
  case Atom::Min:
  case Atom::Max:
    return Builder.CreateBinaryIntrinsic(Kind == Atom::Min ? Intrinsic::smin : Intrinsic::smax,
                                         Left, Right);
  case Atom::Floor:
    return createFloorDiv(Builder, Left, cast<ConstantInt>(Right)->getSExtValue());
  case Atom::Quotient:
    return Builder.CreateSDiv(Left, Right);
  case Atom::Ratio: {
    Value *Sign = Builder.CreateAShr(Left, 63), *Magnitude = Builder.CreateXor(Left, Sign);
    return Builder.CreateXor(
        Builder.CreateUDiv(Magnitude,
                           createOperation(Builder, Atom::Max, Right, Builder.getInt64(1))),
        Sign);
  }
  case Atom::IfNonNegative:
  case Atom::IfZero:
    return Builder.CreateSelect(Kind == Atom::IfZero ? Builder.CreateIsNull(Left)
                                                     : Builder.CreateIsNotNeg(Left),
                                Right, Builder.getInt64(0));
  case Atom::Span:
    return Builder.CreateSub(Left, Right);
  default:
    MOTZKIN_ASSERT(Kind == Atom::Alias, "no other atom is an operation");
    return Left;
  }
}

Value *IndexWriter::writeLookup(const Atom &A, IRBuilderBase &Builder) const {
  LoadInst *Load = Builder.CreateLoad(A.Source->getType(), writeAddress(A.Other, A.Left, Builder));
  if (OnLookup)
    OnLookup(*Load);
  return Load;
}

Value *IndexWriter::writeStart(Value *Pointer, Polynomial &Offset, IRBuilderBase &Builder) const {
  Polynomial Row = Nest.Atoms.getRowPointer(Offset);
  if (Row.isZero())
    return Pointer;
  Offset = Offset - Row;
  return writeLookup(Nest.Atoms[Row.terms().front().Atoms.front()], Builder);
}

Value *IndexWriter::writeAddress(Value *Pointer, const Polynomial &Offset,
                                 IRBuilderBase &Builder) const {
  Polynomial Rest = Offset;
  Value *Start = writeStart(Pointer, Rest, Builder);
  return Builder.CreatePtrAdd(Start, write(Rest, Builder));
}

Value *IndexWriter::writeAtom(AtomId Id, IRBuilderBase &Builder) const {
  const Atom &A = Nest.Atoms[Id];
  if (A.Kind == Atom::Lookup) {
    Value *Entry = writeLookup(A, Builder);
    return Entry->getType()->isPointerTy()
               ? Builder.CreatePtrToInt(Entry, Builder.getInt64Ty())
               : Builder.CreateIntCast(Entry, Builder.getInt64Ty(), A.Right.isZero());
  }
  if (A.Kind == Atom::Position)
    return Counters[A.Left.coefficient({})];
  // Putting indices in the place of counters can make products that are not declared.
  if (!A.Scope && (A.Source || Nest.Values.contains(Id)))
    return Nest.getValue(Id);
  if (A.Kind == Atom::Counter || A.Kind == Atom::Index)
    return Counters.empty() ? Nest.getValue(Id) : Counters[A.Scope->getLoopDepth() - 1];
  Value *Left = write(A.Left, Builder), *Right = write(A.Right, Builder);
  if ((A.Kind == Atom::Floor || A.Kind == Atom::Quotient) && Nest.Atoms.isNonNegative(A.Left))
    return Builder.CreateUDiv(Left, Right);
  return createOperation(Builder, A.Kind, Left, Right);
}

Value *IndexWriter::write(const Polynomial &P, IRBuilderBase &Builder) const {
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

Value *IndexWriter::write(const Form &Value, Type *Ty, IRBuilderBase &Builder) const {
  llvm::Value *Wide = write(Value.Value, Builder);
  return Value.Base ? Builder.CreatePtrAdd(Value.Base, Wide) : Builder.CreateTrunc(Wide, Ty);
}

Value *IndexWriter::write(const Condition &Test, IRBuilderBase &Builder) const {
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
