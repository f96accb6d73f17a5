// The part of IndexAnalysis that reads comparisons and their combinations.
#include "pass/index/IndexAnalysis.h"
#include "llvm/IR/PatternMatch.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace motzkin {

Condition Condition::operator!() const {
  switch (Kind) {
  case NonNegative:
    return {NonNegative, -Value - 1};
  case Zero:
    return {NonZero, Value};
  case NonZero:
    return {Zero, Value};
  default:
    Condition Result{Kind == And ? Or : And};
    for (const Condition &Operand : Operands)
      Result.Operands.push_back(!Operand);
    return Result;
  }
}

using MaybeCondition = std::optional<Condition>;

static MaybeCondition combine(Condition::KindType Kind, const MaybeCondition &Left,
                              const MaybeCondition &Right) {
  return Left && Right ? MaybeCondition({Kind, 0, {*Left, *Right}}) : std::nullopt;
}

static MaybeCondition negate(const MaybeCondition &Operand, bool Really = true) {
  return Operand && Really ? MaybeCondition(!*Operand) : Operand;
}

static MaybeCondition choose(const MaybeCondition &If, const MaybeCondition &Then,
                             const MaybeCondition &Else) {
  return combine(Condition::Or, combine(Condition::And, If, Then),
                 combine(Condition::And, negate(If), Else));
}

/// `row < rows * n` with `row += n` is affine once n is divided out, provided that n is positive.
MaybeCondition IndexAnalysis::compareMultiples(Condition::KindType Kind,
                                               const Polynomial &Difference, int64_t Gap,
                                               Obligations &Needs) {
  const auto *Product = find_if(Difference.terms(), [&](const Polynomial::Term &T) {
    return T.Atoms.size() > 1 && Atoms.varies(T);
  });
  if (Product == Difference.terms().end())
    return makeTest(Kind, Difference - Gap);
  Monomial Fixed = Product->Atoms;
  erase_if(Fixed, [&](AtomId Id) { return Atoms[Id].Scope; });
  if (Fixed.empty())
    return std::nullopt;
  auto [Quotient, Remainder] = Difference.divide({Fixed, 1});
  if (Atoms.getScope(Remainder))
    return std::nullopt;
  // So is `i < n` with `i += step`, as a count of steps.
  if (!Remainder.isZero()) {
    if (Kind != Condition::NonNegative)
      return std::nullopt;
    Quotient = Quotient + Atoms.apply(Atom::Ratio, Remainder - std::exchange(Gap, 0), {Fixed, 1});
  }
  require(Needs, Polynomial(Fixed, 1) - 1, 0, std::nullopt);
  return makeTest(Kind, Quotient - Gap);
}

MaybeCondition IndexAnalysis::makeTest(Condition::KindType Kind, const Polynomial &Value) {
  if (!Atoms.isAffine(Value) || !(-Value - 1).isValid())
    return std::nullopt;
  return Condition{Kind, Atoms.linearize(Value)};
}

/// Left - Right, in a form whose sign decides the comparison of the two addresses.
std::optional<Form> IndexAnalysis::measureAddresses(CmpInst::Predicate Predicate, Value *Left,
                                                    Value *Right, const BasicBlock *User) {
  std::optional<Form> Difference = subtractPointers(Left, Right, User);
  if (!Difference || CmpInst::isSigned(Predicate) ||
      (Difference->MayWrap && Predicate != CmpInst::ICMP_EQ))
    return std::nullopt;
  unsigned Width = DL.getIndexTypeSizeInBits(Left->getType());
  auto RequireExact = [&](const Polynomial &Bytes) {
    require(Difference->Needs, Bytes, minIntN(Width), maxIntN(Width));
  };
  if (Difference->MayWrap)
    RequireExact(Difference->Value);
  for (Value *Pointer : {Left, Right})
    if (std::optional<Form> Offset = evaluate(Pointer, User); Offset && !Offset->Exact)
      RequireExact(Offset->Value);
  return Difference;
}

static unsigned getDepth(const Loop *L) { return L ? L->getLoopDepth() : 0; }

MaybeCondition IndexAnalysis::compare(CmpInst::Predicate Predicate, Value *A, Value *B,
                                      const BasicBlock *User, Obligations &Needs) {
  if (ICmpInst::isGT(Predicate) || ICmpInst::isGE(Predicate))
    return compare(CmpInst::getSwappedPredicate(Predicate), B, A, User, Needs);
  if (Predicate == CmpInst::ICMP_NE)
    return negate(compare(CmpInst::ICMP_EQ, A, B, User, Needs));
  int64_t Gap = ICmpInst::isLT(Predicate);
  Condition::KindType Kind =
      Predicate == CmpInst::ICMP_EQ ? Condition::Zero : Condition::NonNegative;

  if (A->getType()->isPointerTy()) {
    std::optional<Form> Difference = measureAddresses(Predicate, B, A, User);
    if (!Difference)
      return std::nullopt;
    append_range(Needs, Difference->Needs);
    return compareMultiples(Kind, Difference->Value, Gap, Needs);
  }

  std::optional<Form> Left = readSigned(A, User), Right = readSigned(B, User);
  if (!Left || !Right)
    return std::nullopt;
  append_range(Needs, Left->Needs);
  append_range(Needs, Right->Needs);
  MaybeCondition Signed = compareMultiples(Kind, Right->Value - Left->Value, Gap, Needs);
  if (!CmpInst::isUnsigned(Predicate))
    return Signed;

  // A negative number is a large one here. That is how `0 <= x && x < n` becomes one comparison,
  // so only the steadier operand is assumed to keep its sign.
  bool LeftIsSteady =
      getDepth(Atoms.getScope(Left->Value)) < getDepth(Atoms.getScope(Right->Value)) ||
      Left->Value.asConstant();
  const Loop *Around = LI.getLoopFor(User);
  if (Atoms.getScope(Left->Value) && Atoms.getScope(Right->Value) &&
      !(Around && Around->isLoopExiting(User))) {
    // In a guard such as `j <= i - 5` either side may wrap, and that is part of its meaning.
    MaybeCondition LeftIsSmall = makeTest(Condition::NonNegative, Left->Value);
    MaybeCondition RightIsLarge = negate(makeTest(Condition::NonNegative, Right->Value));
    if (!Atoms.isNonNegative(Left->Value) && !Atoms.isNonNegative(Right->Value))
      return choose(LeftIsSmall, combine(Condition::Or, RightIsLarge, Signed),
                    combine(Condition::And, RightIsLarge, Signed));
    LeftIsSteady = Atoms.isNonNegative(Left->Value);
  }
  const Polynomial &Steady = LeftIsSteady ? Left->Value : Right->Value;
  const Polynomial &Moving = LeftIsSteady ? Right->Value : Left->Value;
  MaybeCondition MovingIsSmall = compareMultiples(Condition::NonNegative, Moving, 0, Needs);
  if (Steady.asConstant().value_or(0) < 0)
    return LeftIsSteady ? combine(Condition::And, negate(MovingIsSmall), Signed)
                        : combine(Condition::Or, MovingIsSmall, Signed);
  require(Needs, Steady, 0, std::nullopt);
  if (Atoms.isNonNegative(Moving))
    return Signed;
  return LeftIsSteady ? combine(Condition::Or, negate(MovingIsSmall), Signed)
                      : combine(Condition::And, MovingIsSmall, Signed);
}

/// Undoes the bit tricks by which instcombine merges or simplifies comparisons.
MaybeCondition IndexAnalysis::evaluateBitTest(ICmpInst &Compare, const BasicBlock *User,
                                              Obligations &Needs) {
  CmpInst::Predicate Predicate = Compare.getPredicate();
  Value *Tested = Compare.getOperand(0), *Against = Compare.getOperand(1), *A = nullptr,
        *B = nullptr;
  const APInt *Constant = nullptr, *Mask = nullptr;
  if (!match(Against, m_APInt(Constant)) || Constant->getBitWidth() > 64)
    return std::nullopt;
  bool Inverted = Predicate == CmpInst::ICMP_NE;
  Value *Zero = ConstantInt::get(Tested->getType(), 0);

  // Whether a remainder is zero does not depend on how the quotient rounds.
  if (Compare.isEquality() && Constant->isZero() &&
      match(Tested, m_SRem(m_Value(A), m_APInt(Mask))) && Mask->isStrictlyPositive()) {
    std::optional<Form> Dividend = readSigned(A, User);
    if (!Dividend)
      return std::nullopt;
    append_range(Needs, Dividend->Needs);
    return makeTest(Inverted ? Condition::NonZero : Condition::Zero,
                    Atoms.modulo(Dividend->Value, Mask->getSExtValue()));
  }
  // `x % 4 == 1` keeps the sign bit in its mask.
  if (Compare.isEquality() && Constant->isNonNegative() &&
      match(Tested, m_And(m_Value(A), m_APInt(Mask))) && Mask->isNegative() &&
      !Mask->isShiftedMask()) {
    std::optional<Form> Bits =
        evaluateMask(A, *Mask & ~APInt::getSignMask(Mask->getBitWidth()), User);
    if (!Bits)
      return std::nullopt;
    append_range(Needs, Bits->Needs);
    return negate(combine(Condition::And, compare(CmpInst::ICMP_SGE, A, Zero, User, Needs),
                          makeTest(Condition::Zero, Bits->Value - Constant->getSExtValue())),
                  Inverted);
  }

  bool IsOr = match(Tested, m_Or(m_Value(A), m_Value(B)));
  if ((!IsOr && !match(Tested, m_And(m_Value(A), m_Value(B)))) || isa<ConstantInt>(B))
    return std::nullopt;
  // Each of these asks whether certain bits are all clear, or all set.
  bool AllClear = (Compare.isEquality() && Constant->isZero()) ||
                  (Predicate == CmpInst::ICMP_SGT && Constant->isAllOnes()) ||
                  (Predicate == CmpInst::ICMP_SLT && Constant->isZero()) ||
                  (Predicate == CmpInst::ICMP_ULT && Constant->isPowerOf2()) ||
                  (Predicate == CmpInst::ICMP_UGT && Constant->isMask());
  if (!AllClear || (!IsOr && !Compare.isSigned()))
    return std::nullopt;
  bool WantsClear = Predicate == CmpInst::ICMP_EQ || Predicate == CmpInst::ICMP_SGT ||
                    Predicate == CmpInst::ICMP_ULT;
  auto TestOperand = [&](Value *Operand) {
    unique_value Part(new ICmpInst(Predicate, Operand, Against));
    return evaluateComparison(cast<ICmpInst>(*Part), User, Needs);
  };
  return combine(WantsClear == IsOr ? Condition::And : Condition::Or, TestOperand(A),
                 TestOperand(B));
}

MaybeCondition IndexAnalysis::evaluateComparison(ICmpInst &Compare, const BasicBlock *User,
                                                 Obligations &Needs) {
  SaveAndRestore Deeper(Depth, Depth + 1);
  if (!spendStep())
    return std::nullopt;
  size_t Settled = Needs.size();
  if (MaybeCondition Result = evaluateBitTest(Compare, User, Needs))
    return Result;
  Needs.resize(Settled);
  CmpInst::Predicate Predicate = Compare.getOperand(0)->getType()->isPointerTy()
                                     ? Compare.getPredicate()
                                     : Compare.getCmpPredicate().getPreferredSignedPredicate();
  if (MaybeCondition Result =
          compare(Predicate, Compare.getOperand(0), Compare.getOperand(1), User, Needs))
    return Result;
  Needs.resize(Settled);

  // A bound such as `i < 4 ? n : m` is one comparison for each arm.
  for (unsigned Side = 0; Side < 2; ++Side) {
    auto *Select = dyn_cast<SelectInst>(Compare.getOperand(Side));
    if (!Select || !Root.contains(Select))
      continue;
    auto TestArm = [&](Value *Arm) {
      unique_value Part(Compare.clone());
      cast<ICmpInst>(*Part).setOperand(Side, Arm);
      return evaluateComparison(cast<ICmpInst>(*Part), User, Needs);
    };
    return choose(evaluateTest(Select->getCondition(), User, Needs),
                  TestArm(Select->getTrueValue()), TestArm(Select->getFalseValue()));
  }
  return std::nullopt;
}

MaybeCondition IndexAnalysis::evaluateTest(Value *V, const BasicBlock *User, Obligations &Needs) {
  SaveAndRestore Deeper(Depth, Depth + 1);
  if (!spendStep() || !V->getType()->isIntegerTy(1))
    return std::nullopt;
  auto Test = [&](Value *Operand) { return evaluateTest(Operand, User, Needs); };
  Value *A = nullptr, *B = nullptr, *C = nullptr;
  size_t Settled = Needs.size();
  MaybeCondition Result;
  auto *Compare = dyn_cast<ICmpInst>(V);
  if (auto *Constant = dyn_cast<ConstantInt>(V))
    Result = {Condition::NonNegative, Constant->isOne() ? 0 : -1};
  else if (match(V, m_LogicalAnd(m_Value(A), m_Value(B))))
    Result = combine(Condition::And, Test(A), Test(B));
  else if (match(V, m_LogicalOr(m_Value(A), m_Value(B))))
    Result = combine(Condition::Or, Test(A), Test(B));
  else if (match(V, m_Not(m_Value(A))))
    Result = negate(Test(A));
  else if (match(V, m_Xor(m_Value(A), m_Value(B))))
    Result = choose(Test(A), negate(Test(B)), Test(B));
  else if (match(V, m_Select(m_Value(A), m_Value(B), m_Value(C))))
    Result = choose(Test(A), Test(B), Test(C));
  else if (Compare && (!findFixed(Compare) || Compare->isSigned()))
    Result = evaluateComparison(*Compare, User, Needs);
  else if (isa<PHINode>(V))
    Result = compare(CmpInst::ICMP_NE, V, ConstantInt::getFalse(V->getType()), User, Needs);
  else if (match(V, m_Trunc(m_Value(A))) && !findFixed(V))
    if (std::optional<Form> Bit =
            evaluateMask(A, APInt(A->getType()->getIntegerBitWidth(), 1), User)) {
      append_range(Needs, Bit->Needs);
      Result = makeTest(Condition::Zero, Bit->Value - 1);
    }
  Value *Fixed = Result ? nullptr : findFixed(V);
  if (!Fixed)
    return Result;
  Needs.resize(Settled);
  return Condition{Condition::NonNegative,
                   Polynomial::atom(Atoms.intern({Atom::Unsigned, Fixed})) - 1};
}

MaybeCondition IndexAnalysis::evaluateBranch(BranchInst &Branch, Obligations &Needs) {
  const BasicBlock *Block = Branch.getParent();
  MaybeCondition Taken = evaluateTest(Branch.getCondition(), Block, Needs);
  const Loop *L = LI.getLoopFor(Block);
  if (!Taken || L->getExitingBlock() != Block)
    return Taken;

  bool LeavesIfTaken = !L->contains(Branch.getSuccessor(0));
  Condition Stay = LeavesIfTaken ? !*Taken : *Taken;
  auto GetStep = [&](const Condition &C) { return Atoms.getStep(C.Value, L).value_or(0); };
  if (Stay.Kind == Condition::NonZero && GetStep(Stay) != 0) {
    // `i != n` is `i < n`, provided that i never passes n.
    Polynomial Remaining = GetStep(Stay) < 0 ? Stay.Value : -Stay.Value;
    require(Needs, Remaining, 0, std::nullopt);
    return negate(makeTest(Condition::NonNegative, Remaining - 1), LeavesIfTaken);
  }
  // The sign test that `compare` adds to an unsigned `i < n` can only fail if i starts negative.
  auto *Compare = dyn_cast<ICmpInst>(Branch.getCondition());
  if (Compare && Compare->isUnsigned() && Stay.Kind == Condition::And &&
      Stay.Operands[0].Kind == Condition::NonNegative && GetStep(Stay.Operands[0]) > 0) {
    require(Needs, Stay.Operands[0].Value, 0, std::nullopt);
    return negate(Stay.Operands[1], LeavesIfTaken);
  }
  return Taken;
}

} // namespace motzkin
