#include "pass/recover/Survey.h"
#include "pass/isolate/NestAliases.h"
#include "pass/support/Markers.h"
#include "llvm/Analysis/LoopIterator.h"
#include "llvm/Analysis/ValueTracking.h"

using namespace llvm;

namespace motzkin {

static constexpr unsigned MaxRepeatedDepth = 12;

Survey::Survey(Loop &Root, LoopInfo &LI, DominatorTree &DT)
    : Root(Root), LI(LI), DT(DT), AddressSlice(findAddressSlice(Root)),
      Analysis(Root, LI, DT, Atoms,
               {&AddressSlice, {}, [this](Value *V) { return findFixed(V); }}) {
  LoopBlocksRPO Order(&Root);
  Order.perform(&LI);
  for (BasicBlock *Block : Order)
    for (Instruction &I : *Block) {
      Body.push_back(&I);
      if (auto *Store = dyn_cast<StoreInst>(&I))
        Stores.push_back(Store);
    }
  for (Instruction *I : Body) {
    if (!isa<LoadInst>(I) || !I->getType()->isPointerTy() || findFixed(I))
      continue;
    Value *Table = getArrayBase(I->getOperand(0));
    if (Value *Own = Table ? findFixed(Table) : nullptr)
      Tables.insert(Own);
  }
}

/// The outermost table that leads to it and the number of loads on the way, or else its own base.
std::pair<Value *, unsigned> Survey::findArray(const Value *Pointer) {
  std::pair<Value *, unsigned> Found;
  Value *Base = getArrayBase(Pointer);
  for (unsigned Loads = 0; Base && Loads < MaxRepeatedDepth; ++Loads) {
    if (Value *Own = findFixed(Base); Own && (Loads == 0 || Tables.contains(Own)))
      Found = {Own, Loads};
    Base = isa<LoadInst>(Base) ? getArrayBase(cast<LoadInst>(Base)->getOperand(0)) : nullptr;
  }
  return Found;
}

bool Survey::mayShareArray(const Value *One, const Value *Other) {
  auto First = findArray(One), Second = findArray(Other);
  return !First.first || !Second.first || First == Second;
}

bool Survey::isStoredTo(const Value *Pointer) {
  return any_of(
      Stores, [&](StoreInst *Store) { return mayShareArray(Store->getPointerOperand(), Pointer); });
}

Value *Survey::findFixed(Value *V) {
  auto *I = dyn_cast<Instruction>(V);
  if (!I || !Root.contains(I))
    return V;
  if (auto Known = Fixed.find(V); Known != Fixed.end())
    return Known->second;
  auto IsOverwritten = [&](StoreInst *Store) {
    return getLoadStoreType(Store) == I->getType() &&
           getArrayBase(Store->getPointerOperand()) == getArrayBase(I->getOperand(0)) &&
           Root.isLoopInvariant(Store->getPointerOperand());
  };
  if (isa<PHINode>(I) || I->mayHaveSideEffects() || I->isTerminator() ||
      (isa<LoadInst>(I) && any_of(Stores, IsOverwritten)) ||
      !all_of(I->operands(), [&](Value *Operand) { return findFixed(Operand); }))
    return Fixed[V] = nullptr;
  for (Instruction *Earlier : Representatives)
    if (Earlier->isSameOperationAs(I) &&
        equal(Earlier->operands(), I->operands(),
              [&](Value *A, Value *B) { return findFixed(A) == findFixed(B); }))
      return Fixed[V] = Earlier;
  return Fixed[V] = Representatives.emplace_back(I);
}

std::optional<Form> Survey::read(const Use &U) {
  auto *User = cast<Instruction>(U.getUser());
  auto *Phi = dyn_cast<PHINode>(User);
  return read(U.get(), Phi ? Phi->getIncomingBlock(U) : User->getParent());
}

bool Survey::isAffineTest(BranchInst &Branch) {
  Obligations Unused;
  return Analysis.evaluateBranch(Branch, Unused).has_value();
}

/// The value with which a loop's phi starts, or null for any other value.
static Value *getFirstValue(Instruction &I, const LoopInfo &LI) {
  auto *Phi = dyn_cast<PHINode>(&I);
  return Phi && LI.isLoopHeader(I.getParent())
             ? Phi->getIncomingValueForBlock(LI.getLoopFor(I.getParent())->getLoopPreheader())
             : nullptr;
}

bool Survey::canRepeat(Value *V, const Instruction *At, bool &HasLoads, unsigned Depth) const {
  auto *I = dyn_cast<Instruction>(V);
  if (!I || DT.dominates(I, At))
    return true;
  if (Depth == MaxRepeatedDepth)
    return false;
  if (Value *First = getFirstValue(*I, LI))
    return canRepeat(First, At, HasLoads, Depth + 1);
  HasLoads |= isa<LoadInst>(I) && !isSafeToSpeculativelyExecute(I);
  return (isa<LoadInst>(I) || (!isa<PHINode>(I) && isSafeToSpeculativelyExecute(I))) &&
         all_of(I->operands(),
                [&](Value *Operand) { return canRepeat(Operand, At, HasLoads, Depth + 1); });
}

Value *Survey::repeat(Value *V, IRBuilderBase &Builder) {
  auto *I = dyn_cast<Instruction>(V);
  if (!I || DT.dominates(I, &*Builder.GetInsertPoint()))
    return V;
  if (Value *First = getFirstValue(*I, LI))
    return repeat(First, Builder);
  Instruction *Clone = I->clone();
  for (Use &Operand : Clone->operands())
    Operand = repeat(Operand, Builder);
  Clone->dropPoisonGeneratingAnnotations();
  return Builder.Insert(Clone, I->getName());
}

bool Survey::canWrite(const Polynomial &P) const {
  return P.isValid() && all_of(P.terms(), [&](const Polynomial::Term &T) {
           return all_of(T.Atoms, [&](AtomId Id) {
             return is_contained({Atom::Signed, Atom::Unsigned, Atom::Counter, Atom::Alias,
                                  Atom::Min, Atom::Max},
                                 Atoms[Id].Kind) &&
                    canWrite(Atoms[Id].Left) && canWrite(Atoms[Id].Right);
           });
         });
}

static Value *createCounter(const Loop &L) {
  IRBuilder<> Builder(L.getHeader(), L.getHeader()->begin());
  PHINode *Counter = Builder.CreatePHI(Builder.getInt64Ty(), 2);
  Builder.SetInsertPoint(L.getLoopLatch()->getTerminator());
  Counter->addIncoming(Builder.getInt64(0), L.getLoopPreheader());
  Counter->addIncoming(Builder.CreateNSWAdd(Counter, Builder.getInt64(1)), L.getLoopLatch());
  return Counter;
}

Value *Survey::write(const Polynomial &P, IRBuilderBase &Builder) {
  auto WriteAtom = [&](const Atom &A) -> Value * {
    if (A.Kind == Atom::Counter) {
      Value *&Counter = Counters[A.Scope];
      return Counter ? Counter : Counter = createCounter(*A.Scope);
    }
    if (A.Source)
      return Builder.CreateIntCast(repeat(A.Source, Builder), Builder.getInt64Ty(),
                                   A.Kind == Atom::Signed);
    Value *Left = write(A.Left, Builder);
    return A.Kind == Atom::Alias ? Left
                                 : Builder.CreateBinaryIntrinsic(
                                       A.Kind == Atom::Min ? Intrinsic::smin : Intrinsic::smax,
                                       Left, write(A.Right, Builder));
  };
  Value *Sum = Builder.getInt64(0);
  for (const Polynomial::Term &T : P.terms()) {
    Value *Product = Builder.getInt64(T.Coefficient);
    for (AtomId Id : T.Atoms)
      Product = Builder.CreateMul(WriteAtom(Atoms[Id]), Product);
    Sum = Builder.CreateAdd(Sum, Product);
  }
  return Sum;
}

bool Survey::canRequire(const Obligations &Needs) const {
  return all_of(Needs, [&](const Obligation &Need) { return canWrite(Need.Value); });
}

void Survey::require(const Obligations &Needs, IRBuilderBase &Builder) {
  for (const auto &[P, Least, Most, Kind] : Needs) {
    Value *V = write(P, Builder);
    if (Least)
      createRequirement(Builder, Builder.CreateICmpSGE(V, Builder.getInt64(*Least)), Kind);
    if (Most)
      createRequirement(Builder, Builder.CreateICmpSLE(V, Builder.getInt64(*Most)), Kind);
  }
}

/// Whether \p P only rises, or only falls, as \p Counter rises.
static bool isMonotonic(const Polynomial &P, AtomId Counter, const AtomTable &Atoms) {
  auto IsLinear = [&](const Polynomial &Part, AtomId In) {
    auto [Factor, Rest] = Part.divide(Polynomial::atom(In));
    return !Atoms.mentions(Factor, Counter) && !Atoms.mentions(Rest, Counter);
  };
  return IsLinear(P, Counter) || any_of(seq<AtomId>(Atoms.size()), [&](AtomId Id) {
           const Atom &A = Atoms[Id];
           return (A.Kind == Atom::Min || A.Kind == Atom::Max) && IsLinear(P, Id) &&
                  IsLinear(A.Left, Counter) && IsLinear(A.Right, Counter) &&
                  Atoms.mentions(A.Left, Counter) != Atoms.mentions(A.Right, Counter);
         });
}

std::optional<Obligations> Survey::boundOver(const Obligations &Needs, const Loop *L,
                                             const Polynomial &Span, const Polynomial &Step) {
  AtomId Counter = getCounter(L);
  Obligations Ends;
  for (Obligation Need : Needs) {
    if (!isMonotonic(Need.Value, Counter, Atoms))
      return std::nullopt;
    auto [Steps, Rest] = Need.Value.divide(Step * Polynomial::atom(Counter));
    // The span itself bounds the counter too, if less tightly.
    Polynomial Last = Atoms.mentions(Rest, Counter) ? Atoms.replace(Need.Value, Counter, Span)
                                                    : Rest + Steps * Span;
    for (const Polynomial &End : {Atoms.replace(Need.Value, Counter, 0), Last})
      if (Need.Value = End; !is_contained(Ends, Need))
        Ends.push_back(Need);
  }
  return Ends;
}

std::optional<StayTest> readStayTest(Value *Condition, bool StaysIfTrue) {
  auto *Compare = dyn_cast<ICmpInst>(Condition);
  if (!Compare || Compare->isEquality() || !Compare->getOperand(0)->getType()->isIntegerTy() ||
      Compare->getOperand(0)->getType()->getIntegerBitWidth() > 64)
    return std::nullopt;
  CmpInst::Predicate Predicate =
      StaysIfTrue ? Compare->getPredicate() : Compare->getInversePredicate();
  bool IsReversed = ICmpInst::isGT(Predicate) || ICmpInst::isGE(Predicate);
  return StayTest{&Compare->getOperandUse(IsReversed), &Compare->getOperandUse(!IsReversed),
                  CmpInst::isStrictPredicate(Predicate), Compare->isSigned()};
}

std::optional<StayTest> readHeaderTest(const Loop &L) {
  auto *Branch = cast<BranchInst>(L.getHeader()->getTerminator());
  if (L.getExitingBlock() != L.getHeader() || L.getLoopLatch() == L.getHeader() ||
      any_of(*L.getHeader(), [](Instruction &I) { return I.mayHaveSideEffects(); }))
    return std::nullopt;
  return readStayTest(Branch->getCondition(), L.contains(Branch->getSuccessor(0)));
}

} // namespace motzkin
