// Loops that OpenMP's `collapse`, or their author, has made one.
//
// A thread's share may start and end inside an array row, so there are up to three nests: the rest
// of the first array row, the whole ones, and the start of the last.
#include "pass/recover/LoopSurgery.h"
#include "pass/recover/Steps.h"
#include "pass/support/Markers.h"
#include "llvm/IR/PatternMatch.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace motzkin {

static constexpr unsigned MaxCopiedInstructions = 600;
/// Below this, a constant divisor picks a channel or a phase, and is no array row's length.
static constexpr int64_t MinConstantLength = 16;

namespace {

struct Collapsed {
  Loop *L;
  PHINode *Index;
  /// The divisions and remainders of one dividend, which rises by 1, by one fixed length.
  SmallVector<BinaryOperator *, 2> Divisions;
  /// Whether the loop plainly runs over whole array rows.
  bool IsWhole;
  /// That the dividends and the exit test do not wrap.
  Obligations Needs = {};
};

class LoopSplitter {
public:
  LoopSplitter(Survey &Nest, const Collapsed &Found)
      : Nest(Nest), Found(Found), L(*Found.L), Builder(L.getHeader()->getContext()) {}

  void run();

private:
  void emitLoop(Value *Begin, Value *End, function_ref<void(Value *)> Body);
  void emitRow(Value *Row, Value *Begin, Value *End);
  void setIndex(Value *Dividend);

  Survey &Nest;
  const Collapsed &Found;
  Loop &L;
  IRBuilder<> Builder;
  Value *Length = nullptr, *FirstDividend = nullptr, *FirstIndex = nullptr;
  AllocaInst *IndexSlot = nullptr;
  BasicBlock *Header = L.getHeader(), *Latch = L.getLoopLatch(), *Exit = L.getUniqueExitBlock();
};

} // namespace

static std::optional<Collapsed> findCollapsed(Survey &Nest, Loop &L) {
  Collapsed Found{&L, nullptr, {}, false};
  std::optional<Form> Dividend, Length;
  for (Instruction *I : Nest.Body) {
    if (!L.contains(I) || !I->isIntDivRem() || !Nest.findFixed(I->getOperand(1)))
      continue;
    std::optional<Form> Own = Nest.read(I->getOperandUse(0)), By = Nest.read(I->getOperandUse(1));
    if (!Own || !By || Nest.Atoms.getScope(Own->Value) != &L ||
        Nest.Atoms.getStep(Own->Value, &L) != 1 ||
        By->Value.asConstant().value_or(MinConstantLength) < MinConstantLength)
      continue;
    if (!Dividend && !I->getType()->isIntegerTy(32) && !I->getType()->isIntegerTy(64))
      continue;
    if (!Dividend)
      Dividend = Own, Length = By;
    if (Own->Value == Dividend->Value && Length && By->Value == Length->Value &&
        (Found.Divisions.empty() || I->getType() == Found.Divisions.front()->getType())) {
      Found.Divisions.push_back(cast<BinaryOperator>(I));
      append_range(Found.Needs, concat<Obligation>(Own->Needs, By->Needs));
    }
  }
  // A remainder alone is a periodic subscript. Instcombine makes `i - i % n` of `i / n * n`.
  auto IsRow = [&](BinaryOperator *I) {
    return Nest.AddressSlice.contains(I) &&
           (is_contained({Instruction::SDiv, Instruction::UDiv}, I->getOpcode()) ||
            any_of(I->users(), [&](User *U) {
              return match(U, m_Sub(m_Specific(I->getOperand(0)), m_Specific(I)));
            }));
  };

  std::optional<StayTest> Test = readHeaderTest(L);
  // So is none in a loop that runs for a product of the length and something else.
  auto RunsOverRows = [&] {
    std::optional<Form> High = Nest.read(*Test->High);
    return High && !High->Value.isZero() && !Length->Value.isZero() &&
           !High->Value.divide(Length->Value).first.asConstant() && !Length->Value.asConstant() &&
           any_of(Found.Divisions,
                  [&](BinaryOperator *I) { return Nest.AddressSlice.contains(I); });
  };
  if (!Dividend || !Length || !Test || (none_of(Found.Divisions, IsRow) && !RunsOverRows()))
    return std::nullopt;

  for (PHINode &Phi : L.getHeader()->phis())
    if (std::optional<Form> Index = Nest.read(&Phi, L.getHeader());
        Index && !Index->Base && Nest.Atoms.getStep(Index->Value, &L) == 1 && !Found.Index)
      Found.Index = &Phi;
  std::optional<Form> Low = Nest.read(*Test->Low), High = Nest.read(*Test->High);
  if (!Found.Index || !Low || !High || Nest.Atoms.getStep(High->Value - Low->Value, &L) != -1)
    return std::nullopt;

  // The first iteration performs the division, and so whatever loads it takes.
  BinaryOperator *First = Found.Divisions.front();
  const Instruction *Before = L.getLoopPreheader()->getTerminator();
  bool HasLoads = false, HeaderLoads = false;
  if (!Nest.canRepeat(First->getOperand(0), Before, HasLoads) ||
      !Nest.canRepeat(First->getOperand(1), Before, HasLoads) ||
      !Nest.canRepeat(Test->Low->getUser(), Before, HeaderLoads) ||
      (HasLoads && (Nest.LI.getLoopFor(First->getParent()) != &L ||
                    !Nest.DT.dominates(First->getParent(), L.getLoopLatch()) ||
                    any_of(Nest.Body, [&](Instruction *I) {
                      return L.contains(I) && I->mayHaveSideEffects() &&
                             Nest.DT.dominates(I, First);
                    }))))
    return std::nullopt;

  Polynomial Counter = Nest.Atoms.counter(&L),
             Trips = High->Value - Low->Value + Counter + 1 - Test->Gap;
  append_range(Found.Needs, concat<Obligation>(Low->Needs, High->Needs));
  std::optional<Obligations> Ends = Nest.boundOver(Found.Needs, &L, Trips);
  if (!Ends || !Nest.canRequire(*Ends))
    return std::nullopt;
  Found.Needs = *Ends;
  auto IsRows = [&](const Polynomial &P) { return P.divide(Length->Value).second.isZero(); };
  Found.IsWhole = IsRows(Dividend->Value - Counter) && IsRows(Trips);
  return Found;
}

void LoopSplitter::emitLoop(Value *Begin, Value *End, function_ref<void(Value *)> Body) {
  Function *F = Header->getParent();
  BasicBlock *Before = Builder.GetInsertBlock(),
             *Test = BasicBlock::Create(F->getContext(), "part", F);
  BasicBlock *Inside = BasicBlock::Create(F->getContext(), "part.body", F),
             *After = BasicBlock::Create(F->getContext(), "part.end", F);
  Builder.CreateBr(Test);
  Builder.SetInsertPoint(Test);
  PHINode *Counter = Builder.CreatePHI(Builder.getInt64Ty(), 2);
  Builder.CreateCondBr(Builder.CreateICmpSLT(Counter, End), Inside, After);
  Builder.SetInsertPoint(Inside);
  Body(Counter);
  Counter->addIncoming(Begin, Before);
  Counter->addIncoming(Builder.CreateNSWAdd(Counter, Builder.getInt64(1)),
                       Builder.GetInsertBlock());
  Builder.CreateBr(Test)->copyMetadata(*Latch->getTerminator(), LLVMContext::MD_loop);
  Builder.SetInsertPoint(After);
}

void LoopSplitter::setIndex(Value *Dividend) {
  Builder.CreateStore(
      Builder.CreateAdd(Builder.CreateIntCast(Builder.CreateSub(Dividend, FirstDividend),
                                              FirstIndex->getType(), true),
                        FirstIndex),
      IndexSlot);
}

void LoopSplitter::emitRow(Value *Row, Value *Begin, Value *End) {
  emitLoop(Begin, End, [&](Value *Column) {
    setIndex(Builder.CreateNSWAdd(Builder.CreateNSWMul(Row, Length), Column));
    ValueToValueMapTy Map;
    cloneBlocks(L.getBlocks(), Map);
    for (BinaryOperator *Division : Found.Divisions) {
      bool IsRemainder =
          is_contained({Instruction::SRem, Instruction::URem}, Division->getOpcode());
      auto *Copy = cast<Instruction>(Map[Division]);
      Copy->replaceAllUsesWith(Builder.CreateTrunc(IsRemainder ? Column : Row, Division->getType(),
                                                   "", /*IsNUW=*/true, /*IsNSW=*/true));
      Copy->eraseFromParent();
    }
    auto *First = cast<BasicBlock>(Map[Header]),
         *Next = BasicBlock::Create(Header->getContext(), "part.next", Header->getParent());
    Builder.CreateBr(First);
    Instruction *Test = First->getTerminator();
    leaveAt(First, Test->getSuccessor(Test->getSuccessor(0) == Exit));
    redirectLatch(cast<BasicBlock>(Map[Latch]), First, Next);
    Builder.SetInsertPoint(Next);
  });
}

void LoopSplitter::run() {
  StayTest Test =
      *readHeaderTest(L); // NOLINT(bugprone-unchecked-optional-access): it was read before
  auto *Branch = cast<BranchInst>(Header->getTerminator());
  Instruction *Enter = L.getLoopPreheader()->getTerminator();
  Builder.SetInsertPoint(Enter);
  Builder.SetCurrentDebugLocation(Branch->getDebugLoc());
  Type *Word = Builder.getInt64Ty();
  Value *Low = Builder.CreateIntCast(Nest.repeat(*Test.Low, Builder), Word, Test.IsSigned);
  Value *High = Builder.CreateIntCast(Nest.repeat(*Test.High, Builder), Word, Test.IsSigned);
  auto *Runs = cast<Instruction>(Builder.Insert(
      new ICmpInst(Test.IsSigned ? (Test.Gap ? CmpInst::ICMP_SLT : CmpInst::ICMP_SLE)
                                 : (Test.Gap ? CmpInst::ICMP_ULT : CmpInst::ICMP_ULE),
                   Low, High)));

  // All from here on moves behind that test.
  Nest.require(Found.Needs, Builder);
  auto RequireWithin = [&](Value *V, int64_t Least, int64_t Most) {
    createRequirement(Builder, Builder.CreateICmpSGE(V, Builder.getInt64(Least)),
                      Assumption::Tiles);
    createRequirement(Builder, Builder.CreateICmpSLE(V, Builder.getInt64(Most)), Assumption::Tiles);
    return V;
  };
  BinaryOperator &Division = *Found.Divisions.front();
  int64_t Most = Division.getType()->isIntegerTy(32) || !Test.Low->get()->getType()->isIntegerTy(64)
                     ? INT32_MAX - 1
                     : int64_t(1) << 39;
  Value *Trips = Builder.CreateAdd(
      Builder.CreateSub(RequireWithin(High, -Most, Most), RequireWithin(Low, -Most, Most)),
      Builder.getInt64(1 - Test.Gap));
  FirstIndex = Found.Index->getIncomingValueForBlock(Enter->getParent());
  FirstDividend = RequireWithin(
      Builder.CreateSExt(Nest.repeat(Division.getOperand(0), Builder), Word), 0, Most);
  Length = RequireWithin(Builder.CreateSExt(Nest.repeat(Division.getOperand(1), Builder), Word), 1,
                         Most);
  Value *End = RequireWithin(Builder.CreateAdd(FirstDividend, Trips), 0, Most);
  Value *Divisor = Builder.CreateBinaryIntrinsic(Intrinsic::smax, Length, Builder.getInt64(1)),
        *Zero = Builder.getInt64(0);
  auto Parameter = [&](Value *V) { return isa<Constant>(V) ? V : Builder.CreateFreeze(V); };
  auto Divide = [&](Value *V) { return V == Zero ? V : Parameter(Builder.CreateUDiv(V, Divisor)); };
  Value *FirstRow = Divide(FirstDividend), *LastRow = Divide(End);
  Value *Column = Parameter(Builder.CreateSub(FirstDividend, Builder.CreateMul(FirstRow, Length)));
  Value *HasHead = Found.IsWhole ? Builder.getFalse() : Builder.CreateIsNotNull(Column);
  Value *FirstWhole = Parameter(Builder.CreateAdd(FirstRow, Builder.CreateZExt(HasHead, Word)));
  Value *HeadEnd = Parameter(Builder.CreateSelect(
      HasHead,
      Builder.CreateBinaryIntrinsic(Intrinsic::smin, Length,
                                    Builder.CreateSub(End, Builder.CreateMul(FirstRow, Length))),
      Zero));
  Value *TailEnd = Parameter(
      Builder.CreateSelect(Builder.CreateICmpSGE(LastRow, FirstWhole),
                           Builder.CreateSub(End, Builder.CreateMul(LastRow, Length)), Zero));
  if (Found.IsWhole)
    createRequirement(Builder, Builder.CreateIsNull(Parameter(Builder.CreateOr(Column, TailEnd))),
                      Assumption::Tiles);

  IndexSlot = demotePhis(L, Nest.DT, Nest.LI, Found.Index);
  BasicBlock *Before = Enter->getParent();
  SmallVector<Instruction *, 4> FirstValues;
  for (Instruction &I : make_range(Runs->getIterator(), Before->end()))
    if (isa<StoreInst>(I))
      FirstValues.push_back(&I);
  for (Instruction *Store : FirstValues)
    Store->moveBefore(Runs->getIterator());
  BasicBlock *Parts = Before->splitBasicBlock(Runs->getNextNode(), "parts");
  ReplaceInstWithInst(Before->getTerminator(), BranchInst::Create(Parts, Header, Runs));
  Enter->eraseFromParent();
  Builder.SetInsertPoint(Parts);
  if (HasHead != Builder.getFalse())
    emitRow(FirstRow, Column, HeadEnd);
  emitLoop(FirstWhole, LastRow, [&](Value *Row) { emitRow(Row, Zero, Length); });
  if (!Found.IsWhole)
    emitRow(LastRow, Zero, TailEnd);
  // The header runs once more, for the values that are used after the loop.
  setIndex(End);
  Builder.CreateBr(Header);
  leaveAt(Header, Exit);
}

bool splitCollapsedLoop(Survey &Nest) {
  if (Nest.Body.size() > MaxCopiedInstructions ||
      none_of(Nest.Body, [](Instruction *I) { return I->isIntDivRem(); }))
    return false;
  for (Loop *L : Nest.Root.getLoopsInPreorder())
    if (std::optional<Collapsed> Found = findCollapsed(Nest, *L)) {
      LoopSplitter(Nest, *Found).run();
      return true;
    }
  return false;
}

} // namespace motzkin
