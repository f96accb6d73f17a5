// The part of IndexAnalysis that reads integers and pointers.
#include "pass/index/IndexAnalysis.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/GetElementPtrTypeIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/PatternMatch.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace motzkin {

static constexpr unsigned MaxSteps = 20000, MaxDepth = 100;
/// A constant factor from here up may be a row length, like the 100 of `a[100 * i + j]`.
static constexpr int64_t MinRowLength = 16;
/// A mask of more bits stands for a conversion to a narrower type, not for a remainder.
static constexpr unsigned MaxRemainderBits = 15;

IndexAnalysis::IndexAnalysis(Loop &Root, LoopInfo &LI, DominatorTree &DT, AtomTable &Atoms,
                             IndexOptions Options)
    : Root(Root), LI(LI), DT(DT), Atoms(Atoms), Options(std::move(Options)),
      DL(Root.getHeader()->getDataLayout()), StepsLeft(MaxSteps) {}

Value *IndexAnalysis::findFixed(Value *V) const {
  return Options.FindFixed ? Options.FindFixed(V) : Root.isLoopInvariant(V) ? V : nullptr;
}

bool IndexAnalysis::spendStep() {
  if (StepsLeft == 0 || Depth > MaxDepth)
    return false;
  --StepsLeft;
  return true;
}

static void addNeeds(Obligations &Needs, const Obligations &More) {
  for (const Obligation &Need : More)
    if (!is_contained(Needs, Need))
      Needs.push_back(Need);
}

static Form add(Form Left, const Form &Right) {
  Left.Value = Left.Value + Right.Value;
  Left.Exact &= Right.Exact;
  Left.MayWrap |= Right.MayWrap;
  Left.StructBytes = Right.StructBytes ? Right.StructBytes : Left.StructBytes;
  addNeeds(Left.Needs, Right.Needs);
  for (const Stride &New : Right.Strides)
    if (none_of(Left.Strides, [&](const Stride &Old) { return Old.Bytes == New.Bytes; }))
      Left.Strides.push_back(New);
  return Left;
}

static Form negate(Form Operand) {
  Operand.Value = -Operand.Value;
  return Operand;
}

/// A new value that rests on the same obligations.
static Form derive(const Form &From, const Polynomial &Value) {
  return {Value, nullptr, true, From.Needs};
}

Form IndexAnalysis::multiply(Form Left, Form Right) const {
  if (Atoms.getScope(Right.Value) || Left.Value.asConstant())
    std::swap(Left, Right);
  for (Stride &S : Left.Strides)
    S.Bytes = S.Bytes * Right.Value;
  std::optional<int64_t> Constant = Right.Value.asConstant();
  bool HasUnitTerm = any_of(Left.Value.terms(), [&](const Polynomial::Term &T) {
    return T.Atoms.size() == 1 && Atoms.varies(T);
  });
  if (HasUnitTerm && (!Constant || *Constant >= MinRowLength))
    Left.Strides.push_back({Right.Value});
  Left.Value = Left.Value * Right.Value;
  Left.Exact &= Right.Exact;
  addNeeds(Left.Needs, Right.Needs);
  return Left;
}

void IndexAnalysis::require(Obligations &Needs, const Polynomial &Value,
                            std::optional<int64_t> Least, std::optional<int64_t> Most,
                            Assumption Kind) const {
  if (Least && *Least <= 0 && Atoms.isNonNegative(Value))
    Least.reset();
  if (Most && *Most >= 0 && Atoms.isNonNegative(-Value))
    Most.reset();
  if (std::optional<int64_t> Constant = Value.asConstant())
    if (*Constant >= Least.value_or(INT64_MIN) && *Constant <= Most.value_or(INT64_MAX))
      return;
  if (Least || Most)
    addNeeds(Needs, {{Value, Least, Most, Kind}});
}

std::optional<Form> IndexAnalysis::readSigned(Value *V, const BasicBlock *User) {
  std::optional<Form> Result = evaluate(V, User);
  if (!Result || Result->Base)
    return std::nullopt;
  unsigned Width = V->getType()->getIntegerBitWidth();
  if (!Result->Exact)
    require(Result->Needs, Result->Value, minIntN(Width), maxIntN(Width));
  Result->Exact = true;
  return Result;
}

std::optional<Form> IndexAnalysis::readUnsigned(Value *V, const BasicBlock *User) {
  std::optional<Form> Result = evaluate(V, User);
  if (!Result || Result->Base)
    return std::nullopt;
  unsigned Width = V->getType()->getIntegerBitWidth();
  if (std::optional<int64_t> Constant = Result->Value.asConstant(); Constant && Width < 64)
    Result->Value = int64_t(uint64_t(*Constant) & maxUIntN(Width));
  std::optional<int64_t> Most;
  if (!Result->Exact)
    Most = Width < 64 ? maxUIntN(Width) : INT64_MAX;
  require(Result->Needs, Result->Value, 0, Most);
  Result->Exact = true;
  return Result;
}

Form IndexAnalysis::makeParameter(Value *V) {
  if (V->getType()->isPointerTy())
    return {0, V};
  return {Polynomial::atom(Atoms.intern({Atom::Signed, V}))};
}

std::optional<Form> IndexAnalysis::evaluate(Value *V) {
  Type *Ty = V->getType();
  if (!Ty->isIntOrPtrTy() ||
      (Ty->isIntegerTy() ? Ty->getIntegerBitWidth() > 64 : Ty->getPointerAddressSpace() != 0))
    return std::nullopt;
  if (auto *Constant = dyn_cast<ConstantInt>(V))
    return Form{Constant->getSExtValue()};
  if (auto *Found = Known.find(V); Found != Known.end())
    return Found->second;
  SaveAndRestore Deeper(Depth, Depth + 1);
  if (!spendStep())
    return std::nullopt;

  auto *I = dyn_cast<Instruction>(V);
  std::optional<Form> Result;
  if (auto *Address = dyn_cast<GEPOperator>(V))
    Result = evaluateAddress(*Address, I ? I->getParent() : Root.getLoopPreheader());
  else if (I)
    Result = evaluateInstruction(*I);
  if (Result && !Result->Value.isValid())
    Result.reset();
  if (Value *Fixed = Result ? nullptr : findFixed(V))
    Result = makeParameter(Fixed);
  if (!Result && Options.BoundsData && I && Ty->isIntegerTy())
    Result = evaluateData(*I);
  return Known[V] = Result;
}

std::optional<Form> IndexAnalysis::evaluate(Value *V, const BasicBlock *User) {
  std::optional<Form> Result = evaluate(V);
  auto *I = dyn_cast<Instruction>(V);
  for (const Loop *L = I ? LI.getLoopFor(I->getParent()) : nullptr;
       Result && L && !L->contains(User); L = L->getParentLoop()) {
    AtomId Counter = Atoms.intern({Atom::Counter, nullptr, nullptr, L});
    if (!Atoms.mentions(Result->Value, Counter) && Result->Needs.empty())
      continue;
    std::optional<Polynomial> Iterations = countIterations(L);
    if (!Iterations)
      return std::nullopt;
    Result->Value = Atoms.replace(Result->Value, Counter, *Iterations);
    for (Obligation &Need : Result->Needs)
      Need.Value = Atoms.replace(Need.Value, Counter, *Iterations);
  }
  return Result && Result->Value.isValid() ? Result : std::nullopt;
}

/// Whether it surely fits 64 bits, given that no loop lives to count to 2^48.
static bool isModerate(const Polynomial &P, const AtomTable &Atoms) {
  return all_of(P.terms(), [&](const Polynomial::Term &T) {
    int64_t Most = int64_t(1) << (T.Atoms.empty() ? 56 : Atoms.varies(T) ? 8 : 16);
    return T.Coefficient >= -Most && T.Coefficient <= Most && all_of(T.Atoms, [&](AtomId Id) {
             return !Atoms[Id].Scope ||
                    (isModerate(Atoms[Id].Left, Atoms) && isModerate(Atoms[Id].Right, Atoms));
           });
  });
}

std::optional<Polynomial> IndexAnalysis::countIterations(const Loop *L) {
  BasicBlock *Exiting = L->getExitingBlock();
  auto *Branch = Exiting ? dyn_cast<BranchInst>(Exiting->getTerminator()) : nullptr;
  if (!Branch || LI.getLoopFor(Exiting) != L || !DT.dominates(Exiting, L->getLoopLatch()))
    return std::nullopt;
  if (!BeingCounted.insert(L).second)
    return std::nullopt;
  Obligations Needs;
  std::optional<Condition> Stay = evaluateBranch(*Branch, Needs);
  BeingCounted.erase(L);
  if (!Stay)
    return std::nullopt;
  if (!L->contains(Branch->getSuccessor(0)))
    Stay = !*Stay;
  std::optional<int64_t> Step = Atoms.getStep(Stay->Value, L);
  if (Stay->Kind != Condition::NonNegative || !Step || *Step >= 0)
    return std::nullopt;
  Polynomial Start = Stay->Value - Atoms.counter(L) * *Step;
  // The distance between two machine integers need not be one.
  if (!isModerate(Start, Atoms))
    return std::nullopt;
  return Atoms.apply(Atom::Max, 0, Atoms.apply(Atom::Floor, Start, -*Step) + 1);
}

std::optional<Form> IndexAnalysis::evaluateRecurrence(PHINode &Phi) {
  const Loop *L = LI.getLoopFor(Phi.getParent());
  if (!L || L->getHeader() != Phi.getParent())
    return std::nullopt;
  std::optional<Form> Start =
      evaluate(Phi.getIncomingValueForBlock(L->getLoopPreheader()), L->getLoopPreheader());
  if (!Start)
    return std::nullopt;

  AtomId Self = Atoms.intern({Atom::Pending, &Phi, nullptr, L});
  size_t Settled = Known.size();
  Known[&Phi] = Form{Polynomial::atom(Self), Start->Base, Start->Exact};
  std::optional<Form> Next =
      evaluate(Phi.getIncomingValueForBlock(L->getLoopLatch()), L->getLoopLatch());
  while (Known.size() > Settled)
    Known.pop_back();
  if (!Next || Next->Base != Start->Base)
    return std::nullopt;

  // Instcombine leaves this of a loop that runs twice.
  if (!Start->Base && Start->Value.asConstant() && Next->Value.asConstant())
    return add(*Start,
               multiply(add(*Next, negate(*Start)), {Atoms.apply(Atom::Min, Atoms.counter(L), 1)}));

  Next->Value = Next->Value - Polynomial::atom(Self);
  // A pointer that walks through an inner loop moves by that loop's bound, unless that is negative.
  for (AtomId Id = 0; isInAddress(&Phi) && Id < Atoms.size(); ++Id)
    if (const Atom &A = Atoms[Id];
        A.Kind == Atom::Max && A.Left.isZero() && Next->Value.coefficient({Id}) != 0) {
      require(Next->Needs, A.Right, 0, std::nullopt);
      Next->Value = Atoms.replace(Next->Value, Id, A.Right);
    }
  if (Atoms.mentions(Next->Value, Self))
    return std::nullopt;
  if (std::optional<Polynomial> Sum = sumSteps(*Next, L)) {
    Next->Value = *Sum;
    return add(*Start, *Next);
  }
  if (const Loop *Scope = Atoms.getScope(Next->Value); Scope && L->contains(Scope))
    return std::nullopt;
  // A step's obligation that is linear in the phi holds for all steps so far if it does for the
  // first and the last.
  for (const Obligation &Need : std::exchange(Next->Needs, {})) {
    Polynomial Rest =
        Need.Value.filter([&](const Polynomial::Term &T) { return T.Atoms != Monomial{Self}; });
    if (const Loop *Scope = Atoms.getScope(Rest); Scope && L->contains(Scope))
      return std::nullopt;
    for (const Polynomial &Steps : {Polynomial(0), Atoms.apply(Atom::Max, Atoms.counter(L) - 1, 0)})
      require(Next->Needs, Atoms.replace(Need.Value, Self, Start->Value + Next->Value * Steps),
              Need.Least, Need.Most);
  }
  // A loop that steps by 32 says nothing about rows, but a pointer that does so may.
  std::optional<int64_t> Step = Next->Value.asConstant();
  Next->Strides.clear();
  if (!Step || (Start->Base && *Step >= MinRowLength * 8))
    Next->Strides.push_back({Next->Value});
  Next->Value = Next->Value * Atoms.counter(L);
  return add(*Start, *Next);
}

std::optional<Form> IndexAnalysis::evaluateAddress(GEPOperator &Address, const BasicBlock *User) {
  std::optional<Form> Result = evaluate(Address.getPointerOperand(), User);
  unsigned Width = DL.getIndexTypeSizeInBits(Address.getType());
  if (Result)
    Result->MayWrap |= !Address.hasNoUnsignedSignedWrap();
  for (auto Step = gep_type_begin(Address); Result && Step != gep_type_end(Address); ++Step) {
    Value *Operand = Step.getOperand();
    if (StructType *Struct = Step.getStructTypeOrNull()) {
      unsigned Field = cast<ConstantInt>(Operand)->getZExtValue();
      Result->Value =
          Result->Value + DL.getStructLayout(Struct)->getElementOffset(Field).getFixedValue();
      continue;
    }
    // Offsets within one object cannot wrap, so a full-width index needs no obligation.
    std::optional<Form> Index = Operand->getType()->getScalarSizeInBits() == Width && Width == 64
                                    ? evaluate(Operand, User)
                                    : readSigned(Operand, User);
    TypeSize Size = Step.getSequentialElementStride(DL);
    if (!Index || Size.isScalable())
      return std::nullopt;
    int64_t Bytes = Size.getFixedValue();
    Index->Value = Index->Value * Bytes;
    for (Stride &S : Index->Strides)
      S.Bytes = S.Bytes * Bytes;
    if (Step.getIndexedType()->isStructTy() && Atoms.getScope(Index->Value))
      Index->StructBytes = Bytes;
    auto *Row = dyn_cast<ArrayType>(Step.getIndexedType());
    if (Row && Atoms.getScope(Index->Value) && Bytes > 0)
      Index->Strides.push_back({Bytes, true});
    Result = add(*Result, *Index);
  }
  return Result;
}

std::optional<Form> IndexAnalysis::subtractPointers(Value *Left, Value *Right,
                                                    const BasicBlock *User) {
  std::optional<Form> A = evaluate(Left, User), B = evaluate(Right, User);
  if (!A || !B || !A->Base || !B->Base)
    return std::nullopt;
  Form Difference = add(*A, negate(*B));
  Polynomial To = Atoms.getRowPointer(A->Value), From = Atoms.getRowPointer(B->Value);
  if (To.isZero() != From.isZero())
    return std::nullopt;
  if (!(To == From))
    Difference.Value =
        Difference.Value - To + From +
        Polynomial::atom(Atoms.intern({Atom::Span, nullptr, nullptr, nullptr, To, From}));
  if (A->Base != B->Base)
    Difference.Value =
        Difference.Value + Polynomial::atom(Atoms.intern({Atom::Distance, A->Base, B->Base}));
  Difference.Base = nullptr;
  Difference.Exact = false;
  return Difference;
}

std::optional<Form> IndexAnalysis::evaluateMask(Value *V, const APInt &Mask,
                                                const BasicBlock *User) {
  unsigned Low = 0, Length = 0;
  if (!Mask.isShiftedMask(Low, Length) || Low > MaxRemainderBits)
    return std::nullopt;
  unsigned High = Low + Length;
  std::optional<Form> Operand;
  Value *A = nullptr, *B = nullptr;
  if (High == 1 && match(V, m_Xor(m_Value(A), m_Value(B)))) {
    std::optional<Form> Left = evaluateMask(A, Mask, User), Right = evaluateMask(B, Mask, User);
    if (Left && Right)
      Operand = add(*Left, *Right);
  } else {
    Operand = evaluate(V, User);
  }
  if (!Operand || Operand->Base)
    return std::nullopt;

  // An 8-bit counter is masked in each step.
  bool IsByteCounter = High == 8 && any_of(Operand->Value.terms(), [&](const Polynomial::Term &T) {
                         return T.Atoms.size() == 1 && Atoms[T.Atoms[0]].Kind == Atom::Pending;
                       });
  Form Result = derive(*Operand, Operand->Value);
  if (High == Mask.getBitWidth())
    Result.Exact = Operand->Exact;
  else if (High <= MaxRemainderBits && !IsByteCounter)
    Result.Value = Atoms.modulo(Operand->Value, int64_t(1) << High);
  else
    require(Result.Needs, Operand->Value, 0, maxUIntN(High));
  if (Low > 0)
    Result.Value = Result.Value - Atoms.modulo(Operand->Value, int64_t(1) << Low);
  return Result;
}

std::optional<Form> IndexAnalysis::evaluateBinary(BinaryOperator &I) {
  const BasicBlock *Block = I.getParent();
  Value *A = I.getOperand(0), *B = I.getOperand(1);
  unsigned Opcode = I.getOpcode(), Width = I.getType()->getIntegerBitWidth();
  const APInt *Constant = nullptr;
  match(B, m_APInt(Constant));
  std::optional<int64_t> Factor;
  if (Constant && I.isShift() && Constant->ult(std::min(Width, 63U)))
    Factor = int64_t(1) << Constant->getZExtValue();
  else if (Constant && !I.isShift() && Constant->isStrictlyPositive())
    Factor = Constant->getSExtValue();

  Value *P = nullptr, *Q = nullptr;
  // An address is too large for a parameter, but a fixed sum of them may be a length.
  if (findFixed(&I) && (isa<PtrToIntOperator>(A) || isa<PtrToIntOperator>(B)))
    return std::nullopt;
  if (match(&I, m_Sub(m_PtrToInt(m_Value(P)), m_PtrToInt(m_Value(Q)))))
    return subtractPointers(P, Q, Block);

  bool IsDisjoint = match(&I, m_DisjointOr(m_Value(), m_Value()));
  if (Opcode == Instruction::Add || Opcode == Instruction::Sub || Opcode == Instruction::Mul ||
      (Opcode == Instruction::Shl && Factor) || IsDisjoint) {
    std::optional<Form> Left = evaluate(A, Block);
    std::optional<Form> Right = I.isShift() ? Form{Factor.value_or(0)} : evaluate(B, Block);
    if (!Left || !Right)
      return std::nullopt;
    Form Result = Opcode == Instruction::Mul || I.isShift() ? multiply(*Left, *Right)
                  : Opcode == Instruction::Sub              ? add(*Left, negate(*Right))
                                                            : add(*Left, *Right);
    bool IsWrapFree = IsDisjoint || I.hasNoSignedWrap();
    // The operands' ranges are cheaper to test than that of a product.
    if (IsWrapFree && !Result.Exact && Width < 64 && !Atoms.isAffine(Result.Value) &&
        !Atoms.contains(Result.Value, Atom::Pending)) {
      for (const Form *Operand : {&*Left, &*Right})
        if (!Operand->Exact)
          require(Result.Needs, Operand->Value, minIntN(Width), maxIntN(Width));
      Result.Exact = true;
    }
    Result.Exact &= IsWrapFree;
    return Result;
  }
  if (match(&I, m_Not(m_Value()))) {
    std::optional<Form> Operand = evaluate(A, Block);
    return Operand ? std::optional(add(negate(*Operand), {-1})) : std::nullopt;
  }
  // A fixed quotient or remainder makes a simpler model as a parameter of its own.
  if (findFixed(&I))
    return std::nullopt;
  if (!Constant)
    return evaluatePeriodic(I);
  if (Opcode == Instruction::And)
    return evaluateMask(A, *Constant, Block);
  if (Opcode == Instruction::Or && Constant->isMask()) {
    std::optional<Form> Upper = evaluateMask(A, ~*Constant, Block);
    return Upper ? std::optional(add(*Upper, {Constant->getSExtValue()})) : std::nullopt;
  }

  bool IsSigned =
      Opcode == Instruction::SDiv || Opcode == Instruction::SRem || Opcode == Instruction::AShr;
  if (!Factor || !(I.isIntDivRem() || I.isShift()))
    return std::nullopt;
  std::optional<Form> Dividend = IsSigned ? readSigned(A, Block) : readUnsigned(A, Block);
  if (!Dividend)
    return std::nullopt;
  if (std::optional<Form> Elements = evaluateElements(I, *Dividend, *Factor))
    return Elements;
  bool Truncates = Opcode == Instruction::SRem || (Opcode == Instruction::SDiv && !I.isExact());
  Polynomial Quotient =
      Atoms.apply(Truncates ? Atom::Quotient : Atom::Floor, Dividend->Value, *Factor);
  bool IsRemainder = Opcode == Instruction::SRem || Opcode == Instruction::URem;
  Form Result = derive(*Dividend, IsRemainder ? Dividend->Value - Quotient * *Factor : Quotient);
  Result.Exact = IsSigned || *Factor > 1;
  return Result;
}

/// `i > w ? i - w : 0` and its kin, whose test asks which arm is greater.
std::optional<Form> IndexAnalysis::evaluateExtreme(SelectInst &Select) {
  const BasicBlock *Block = Select.getParent();
  std::optional<Form> Then = readSigned(Select.getTrueValue(), Block);
  std::optional<Form> Else = readSigned(Select.getFalseValue(), Block);
  if (!Then || !Else)
    return std::nullopt;
  Form Result = derive(add(*Then, *Else), 0);
  std::optional<Condition> Test = evaluateTest(Select.getCondition(), Block, Result.Needs);
  if (!Test || Test->Kind != Condition::NonNegative)
    return std::nullopt;
  for (Atom::KindType Kind : {Atom::Max, Atom::Min}) {
    Polynomial Lead = Kind == Atom::Max ? Then->Value - Else->Value : Else->Value - Then->Value;
    // The arms are equal where `>` and `>=` differ.
    if (Lead == Test->Value || Lead == Test->Value + 1) {
      Result.Value = Atoms.apply(Kind, Then->Value, Else->Value);
      return Result;
    }
  }
  return std::nullopt;
}

/// Minimum, maximum, absolute value, saturating difference and choice by parity.
std::optional<Form> IndexAnalysis::evaluateChoice(Instruction &I) {
  const BasicBlock *Block = I.getParent();
  Value *A = nullptr, *B = nullptr;
  if (match(&I, m_Intrinsic<Intrinsic::abs>(m_Value(A), m_Value(B)))) {
    std::optional<Form> Operand = readSigned(A, Block);
    if (!Operand)
      return std::nullopt;
    Form Result = derive(*Operand, Atoms.apply(Atom::Max, Operand->Value, -Operand->Value));
    Result.Exact = match(B, m_One());
    return Result;
  }

  // Instcombine's form of `i % 2 * n`.
  Value *Odd = nullptr, *Even = nullptr;
  if (match(&I, m_Select(m_Trunc(m_Value(A)), m_Value(Odd), m_Value(Even))) ||
      match(&I, m_Select(m_SpecificICmp(CmpInst::ICMP_EQ, m_And(m_Value(A), m_One()), m_Zero()),
                         m_Value(Even), m_Value(Odd)))) {
    std::optional<Form> Bit = evaluateMask(A, APInt(A->getType()->getScalarSizeInBits(), 1), Block);
    std::optional<Form> IfOdd = evaluate(Odd, Block), IfEven = evaluate(Even, Block);
    if (!Bit || !IfOdd || !IfEven || IfOdd->Base != IfEven->Base)
      return std::nullopt;
    return add(*IfEven, multiply(*Bit, add(*IfOdd, negate(*IfEven))));
  }

  bool Saturates = match(&I, m_Intrinsic<Intrinsic::usub_sat>(m_Value(A), m_Value(B)));
  bool IsSignedMax = match(&I, m_SMax(m_Value(A), m_Value(B)));
  bool IsSigned = IsSignedMax || match(&I, m_SMin(m_Value(A), m_Value(B)));
  bool IsMax = IsSignedMax || match(&I, m_UMax(m_Value(A), m_Value(B)));
  if (!Saturates && !IsSigned && !IsMax && !match(&I, m_UMin(m_Value(A), m_Value(B)))) {
    auto *Select = dyn_cast<SelectInst>(&I);
    std::optional<Form> Extreme = Select ? evaluateExtreme(*Select) : std::nullopt;
    return Select && !Extreme ? evaluateEdge(*Select) : Extreme;
  }
  std::optional<Form> Left = readSigned(A, Block), Right = readSigned(B, Block);
  if (!Left || !Right)
    return std::nullopt;
  Form Result =
      derive(add(*Left, *Right),
             Saturates ? Atoms.apply(Atom::Max, Left->Value - Right->Value, 0)
                       : Atoms.apply(IsMax ? Atom::Max : Atom::Min, Left->Value, Right->Value));
  if (!IsSigned) {
    require(Result.Needs, Left->Value, 0, std::nullopt);
    require(Result.Needs, Right->Value, 0, std::nullopt);
  }
  return Result;
}

std::optional<Form> IndexAnalysis::evaluateInstruction(Instruction &I) {
  const BasicBlock *Block = I.getParent();
  if (auto *Binary = dyn_cast<BinaryOperator>(&I))
    return evaluateBinary(*Binary);
  if (auto *Phi = dyn_cast<PHINode>(&I))
    return Phi->getNumIncomingValues() == 1 ? evaluate(Phi->getIncomingValue(0), Block)
                                            : evaluateRecurrence(*Phi);
  if (isa<SExtInst, ZExtInst>(I) && isa<ICmpInst>(I.getOperand(0)) && !findFixed(&I))
    return evaluateIndicator(cast<CastInst>(I));
  if (isa<SExtInst>(I) || (isa<ZExtInst>(I) && I.hasNonNeg()))
    return readSigned(I.getOperand(0), Block);
  if (isa<ZExtInst>(I)) {
    // A char, short or bool uses its top bit too often to assume it clear.
    if (Value *Fixed = findFixed(I.getOperand(0));
        Fixed && Fixed->getType()->getScalarSizeInBits() < 32)
      return Form{Polynomial::atom(Atoms.intern({Atom::Unsigned, Fixed}))};
    if (auto *Load = dyn_cast<LoadInst>(I.getOperand(0));
        Load && Load->getType()->getScalarSizeInBits() < 32)
      if (std::optional<Form> Entry = evaluateLookup(*Load, /*IsUnsigned=*/true))
        return Entry;
    return readUnsigned(I.getOperand(0), Block);
  }
  if (findFixed(&I))
    return std::nullopt;
  if (auto *Load = dyn_cast<LoadInst>(&I))
    return evaluateLookup(*Load, /*IsUnsigned=*/false);
  if (isa<FreezeInst>(I)) {
    // Poison that was frozen is no longer undefined behaviour, so its flags prove nothing.
    std::optional<Form> Result = evaluate(I.getOperand(0), Block);
    if (Result)
      Result->Exact = false;
    return Result;
  }
  if (auto *Truncation = dyn_cast<TruncInst>(&I)) {
    std::optional<Form> Result = evaluate(I.getOperand(0), Block);
    if (Result)
      Result->Exact &= Truncation->hasNoSignedWrap();
    return Result;
  }
  return evaluateChoice(I);
}

} // namespace motzkin
