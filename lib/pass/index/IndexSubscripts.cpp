// The part of IndexAnalysis that reads subscripts which are not affine, or only in pieces.
#include "pass/index/IndexAnalysis.h"
#include "pass/support/Markers.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/ConstantRange.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace motzkin {

/// Data that can reach further than this is not bounded by its range: a table that it indexes is
/// likely to be shorter, and the range would then overlap its neighbours.
static constexpr uint64_t MaxDataRange = 4096;

SmallPtrSet<Value *, 32> findAddressSlice(const Loop &Root) {
  SmallPtrSet<Value *, 32> Slice;
  SmallVector<Value *, 32> Work;
  for (BasicBlock *Block : Root.blocks())
    for (Instruction &I : *Block)
      if (Value *Pointer = getLoadStorePointerOperand(&I))
        Work.push_back(Pointer);
      else if (isMarker(I, Marker::Require))
        Work.push_back(I.getOperand(0));
  while (!Work.empty())
    if (auto *I = dyn_cast<Instruction>(Work.pop_back_val());
        I && Root.contains(I) && Slice.insert(I).second)
      append_range(Work, I->operand_values());
  return Slice;
}

bool IndexAnalysis::isInAddress(Value *V) const {
  return Options.AddressSlice && Options.AddressSlice->contains(V);
}

std::optional<Form> IndexAnalysis::evaluateLookup(LoadInst &Load, bool IsUnsigned) {
  if (!Options.IsLookup || !Options.IsLookup(Load) ||
      Load.getAlign() < DL.getABITypeAlign(Load.getType()))
    return std::nullopt;
  std::optional<Form> Address = evaluate(Load.getPointerOperand(), Load.getParent());
  if (!Address || !Atoms.getScope(Address->Value) || Atoms.contains(Address->Value, Atom::Data) ||
      isa<UndefValue>(Address->Base))
    return std::nullopt;
  Lookups.insert(&Load);
  Type *Ty = Load.getType();
  Form Entry{Polynomial::atom(Atoms.intern(
      {Atom::Lookup, PoisonValue::get(Ty), Address->Base, nullptr, Address->Value, IsUnsigned}))};
  Entry.Base = Ty->isPointerTy() ? Constant::getNullValue(Ty) : nullptr;
  return Entry;
}

/// `(x + d) % n`, where x runs to about n, wraps at most once in each direction.
std::optional<Form> IndexAnalysis::evaluatePeriodic(BinaryOperator &Remainder) {
  const BasicBlock *Block = Remainder.getParent();
  bool IsSigned = Remainder.getOpcode() == Instruction::SRem;
  if (!isInAddress(&Remainder) || (!IsSigned && Remainder.getOpcode() != Instruction::URem))
    return std::nullopt;
  std::optional<Form> Dividend = readSigned(Remainder.getOperand(0), Block);
  std::optional<Form> Divisor = readSigned(Remainder.getOperand(1), Block);
  if (!Dividend || !Divisor || Atoms.getScope(Divisor->Value) || Divisor->Value.asConstant() ||
      !Atoms.isAffine(Dividend->Value))
    return std::nullopt;
  const Polynomial &Period = Divisor->Value;
  const Polynomial::Term &Lead = Period.terms().back();
  int64_t Turns = Dividend->Value.coefficient(Lead.Atoms) / Lead.Coefficient;
  Polynomial Near = Dividend->Value - Period * Turns;
  // Anything else is more likely a hash, a ring buffer or a pattern that repeats many times.
  bool SpansPeriod = any_of(Atoms.getLoops(Near), [&](const Loop *L) {
    std::optional<Polynomial> Trips = countIterations(L);
    if (Trips && Trips->terms().size() == 1 && Trips->terms()[0].Atoms.size() == 1)
      if (const Atom &A = Atoms[Trips->terms()[0].Atoms[0]]; A.Kind == Atom::Max)
        Trips = A.Left + A.Right;
    return Trips && Atoms.linearize(*Trips).coefficient(
                        Atoms.linearize({Lead.Atoms, 1}).terms().front().Atoms) == Lead.Coefficient;
  });
  if (!SpansPeriod || Turns < 0 ||
      any_of(
          Near.terms(),
          [&](const Polynomial::Term &T) {
            return Atoms.varies(T) && T.Coefficient != 1 && T.Coefficient != -1;
          }))
    return std::nullopt;

  Form Result{Near - Atoms.apply(Atom::IfNonNegative, Near - Period, Period), nullptr, true,
              Dividend->Needs};
  append_range(Result.Needs, Divisor->Needs);
  if (Turns > 0)
    Result.Value = Result.Value + Atoms.apply(Atom::IfNonNegative, -Near - 1, Period);
  // C's remainder of a small negative number is that number.
  Polynomial AboveLeast = Turns > 0 ? Near + Period : IsSigned ? Near + Period - 1 : Near;
  for (const Polynomial &Room : {AboveLeast, Period * 2 - 1 - Near})
    require(Result.Needs, Room, 0, std::nullopt, Assumption::Reach);
  return Result;
}

/// 1 where the test holds and else 0, if the test singles out one end of a loop.
std::optional<Polynomial> IndexAnalysis::indicateEdge(const Condition &Test) {
  const Loop *L = Atoms.getScope(Test.Value);
  int64_t Step = L && Test.Operands.empty() ? Atoms.getStep(Test.Value, L).value_or(0) : 0;
  std::optional<Polynomial> Trips = Step == 1 || Step == -1 ? countIterations(L) : std::nullopt;
  if (!Trips)
    return std::nullopt;
  if (Test.Kind != Condition::NonNegative) {
    Polynomial IsZero = Atoms.apply(Atom::IfZero, Test.Value, 1);
    return Test.Kind == Condition::Zero ? IsZero : 1 - IsZero;
  }
  constexpr int64_t MaxEdge = 8;
  bool IsAtEnd = AbsoluteValue(Test.Value.coefficient({})) > MaxEdge ||
                 any_of(Test.Value.terms(), [&](const Polynomial::Term &T) {
                   return !T.Atoms.empty() && !Atoms.varies(T) &&
                          (T.Coefficient > 0) != (Step > 0) &&
                          Atoms.mentions(*Trips, T.Atoms.front());
                 });
  return IsAtEnd == (Step > 0) ? Atoms.apply(Atom::IfNonNegative, Test.Value, 1)
                               : 1 - Atoms.apply(Atom::IfNonNegative, -Test.Value - 1, 1);
}

/// Instcombine's form of `x > 0 ? -1 : 0`.
std::optional<Form> IndexAnalysis::evaluateIndicator(CastInst &Extension) {
  Form Result;
  std::optional<Condition> Test =
      isInAddress(&Extension)
          ? evaluateTest(Extension.getOperand(0), Extension.getParent(), Result.Needs)
          : std::nullopt;
  std::optional<Polynomial> Taken = Test ? indicateEdge(*Test) : std::nullopt;
  if (!Taken)
    return std::nullopt;
  Result.Value = isa<SExtInst>(Extension) ? -*Taken : *Taken;
  return Result;
}

/// `x < 0 ? x + n : x` and its kin: one arm is the subscript, and the other is its image at an
/// edge.
std::optional<Form> IndexAnalysis::evaluateEdge(SelectInst &Select) {
  const BasicBlock *Block = Select.getParent();
  if (!isInAddress(&Select) || !Select.getType()->isIntegerTy())
    return std::nullopt;
  std::optional<Form> Usual = readSigned(Select.getFalseValue(), Block),
                      Other = readSigned(Select.getTrueValue(), Block);
  if (!Usual || !Other)
    return std::nullopt;
  Form Result{0, nullptr, true, Usual->Needs};
  append_range(Result.Needs, Other->Needs);
  std::optional<Condition> IsOther = evaluateTest(Select.getCondition(), Block, Result.Needs);
  if (!IsOther || !IsOther->Operands.empty() || !Atoms.getScope(IsOther->Value))
    return std::nullopt;

  // As in `y > 0 ? cell - width : cell`, where the choice is of a multiple of a stride.
  Polynomial Jump = Other->Value - Usual->Value;
  bool AreAffine = Atoms.isAffine(Usual->Value) && Atoms.isAffine(Other->Value);
  if (Jump.isValid() && !Atoms.getScope(Jump) &&
      (!AreAffine || Jump.asConstant() || !Atoms.getScope(Usual->Value))) {
    std::optional<Polynomial> Taken = indicateEdge(*IsOther);
    if (!Taken)
      return std::nullopt;
    Result.Value = Usual->Value + Jump * *Taken;
    Result.Strides = Usual->Strides;
    append_range(Result.Strides, Other->Strides);
    return Result;
  }
  if (!AreAffine)
    return std::nullopt;
  auto Inside = [&](const Form &Arm) {
    return Arm.Value.filter([&](const Polynomial::Term &T) {
      return T.Atoms.size() != 1 ||
             !is_contained({Atom::IfNonNegative, Atom::IfZero}, Atoms[T.Atoms[0]].Kind);
    });
  };
  Polynomial A = Inside(*Usual), B = Inside(*Other);
  if (!Atoms.getScope(A) && !Atoms.getScope(B))
    return std::nullopt;
  if (none_of(ArrayRef<Polynomial>({A, B, A - B, A + B}),
              [&](const Polynomial &P) { return !Atoms.getScope(P); }))
    return std::nullopt;
  auto Rank = [&](const Polynomial &P) {
    bool Rises = any_of(
        P.terms(), [&](const Polynomial::Term &T) { return Atoms.varies(T) && T.Coefficient > 0; });
    return std::tuple(
        !Atoms.getScope(P),
        count_if(P.terms(), [](const Polynomial::Term &T) { return !T.Atoms.empty(); }), !Rises,
        AbsoluteValue(P.coefficient({})));
  };
  if (IsOther->Kind == Condition::NonNegative ? Rank(B) < Rank(A)
                                              : IsOther->Kind == Condition::NonZero) {
    std::swap(Usual, Other);
    IsOther = !*IsOther;
  }
  Result.Value = Usual->Value +
                 Atoms.apply(IsOther->Kind == Condition::Zero ? Atom::IfZero : Atom::IfNonNegative,
                             IsOther->Value, Other->Value - Usual->Value);
  return Result;
}

/// A stride in bytes, times an index and divided by the element's size, as for Fortran's arrays.
std::optional<Form> IndexAnalysis::evaluateElements(BinaryOperator &Division, const Form &Bytes,
                                                    int64_t Size) {
  auto StepsBySize = [&](User *U) {
    auto *Address = dyn_cast<GetElementPtrInst>(U);
    return Address &&
           DL.getTypeAllocSize(Address->getSourceElementType()) == TypeSize::getFixed(Size);
  };
  auto IsStrided = [&](const Polynomial::Term &T) {
    return count_if(T.Atoms, [&](AtomId Id) { return !Atoms[Id].Scope; }) == 1;
  };
  if (!isInAddress(&Division) ||
      is_contained({Instruction::SRem, Instruction::URem}, Division.getOpcode()) ||
      Atoms.isAffine(Bytes.Value) ||
      none_of(Division.users(),
              [&](User *U) {
                return StepsBySize(U) ||
                       (isa<AddOperator>(U) && any_of(U->users(), [&](User *Next) {
                          return StepsBySize(Next) || isa<AddOperator>(Next);
                        }));
              }) ||
      !all_of(Bytes.Value.terms(), IsStrided))
    return std::nullopt;
  Form Result{0, nullptr, true, Bytes.Needs};
  Result.Value = Bytes.Value.substitute([&](AtomId Id) {
    Polynomial Own = Polynomial::atom(Id);
    if (Atoms[Id].Scope)
      return Own;
    require(Result.Needs, Atoms.modulo(Own, Size), std::nullopt, 0, Assumption::Stride);
    Polynomial Elements = Atoms.apply(Atom::Floor, Own, Size);
    if (none_of(Result.Strides, [&](const Stride &S) { return S.Bytes == Elements; }))
      Result.Strides.push_back({Elements});
    return Elements;
  });
  return Result;
}

/// The sum of a step that grows with its loop, as in a packed triangle.
std::optional<Polynomial> IndexAnalysis::sumSteps(Form &Step, const Loop *L) {
  Polynomial Counter = Atoms.counter(L);
  int64_t Growth = Atoms.getStep(Step.Value, L).value_or(0);
  if (!Options.AddressSlice || Growth == 0 || !Atoms.isAffine(Step.Value))
    return std::nullopt;
  for (const Obligation &Need : Step.Needs)
    if (Atoms.contains(Need.Value, Atom::Pending))
      return std::nullopt;
  // A step's obligations concern the iteration before.
  for (Obligation &Need : Step.Needs)
    Need.Value = Atoms.replace(Need.Value, Counter.terms().front().Atoms.front(),
                               Atoms.apply(Atom::Max, Counter - 1, 0));
  Step.Strides.clear();
  return (Step.Value - Counter * Growth) * Counter +
         Atoms.apply(Atom::Floor, Counter * Counter - Counter, 2) * Growth;
}

std::optional<Form> IndexAnalysis::evaluateData(Instruction &I) {
  const BasicBlock *Block = I.getParent();
  Form Result;
  auto ReadFixed = [&](Value *V) -> std::optional<Polynomial> {
    std::optional<Form> Bound = findFixed(V) ? readSigned(V, Block) : std::nullopt;
    if (Bound)
      append_range(Result.Needs, Bound->Needs);
    return Bound ? std::optional(Bound->Value) : std::nullopt;
  };
  std::optional<Polynomial> Least, Most;
  Value *A = nullptr, *B = nullptr, *C = nullptr;
  bool EndsInMin = match(&I, m_c_SMin(m_SMax(m_Value(A), m_Value(B)), m_Value(C)));
  if (EndsInMin || match(&I, m_c_SMax(m_SMin(m_Value(A), m_Value(B)), m_Value(C)))) {
    Least = ReadFixed(findFixed(B) ? B : A);
    Most = ReadFixed(C);
    if (!EndsInMin)
      std::swap(Least, Most);
    if (Least && Most)
      require(Result.Needs, *Most - *Least, 0, std::nullopt);
  } else if (match(&I, m_URem(m_Value(), m_Value(B))) ||
             match(&I, m_c_UMin(m_Value(), m_Value(B))) ||
             match(&I, m_c_And(m_Value(), m_Value(B)))) {
    Least = 0;
    Most = isa<Constant>(B) ? std::nullopt : ReadFixed(B);
    if (Most)
      require(Result.Needs, *Most, 0, std::nullopt);
    if (Most && I.getOpcode() == Instruction::URem)
      Most = *Most - 1;
  }
  if (!Least || !Most) {
    // A byte that is about to be zero-extended is better read after that.
    ConstantRange Range = computeConstantRangeIncludingKnownBits(&I, /*ForSigned=*/true, DL);
    if (Range.isEmptySet() || Range.isSignWrappedSet() || Range.isSizeLargerThan(MaxDataRange) ||
        (Range.isFullSet() && any_of(I.users(), IsaPred<ZExtInst>)))
      return std::nullopt;
    Least = Range.getSignedMin().getSExtValue();
    Most = Range.getSignedMax().getSExtValue();
  }
  Result.Value = Polynomial::atom(
      Atoms.intern({Atom::Data, &I, nullptr, LI.getLoopFor(Block), *Least, *Most}));
  return Result;
}

} // namespace motzkin
