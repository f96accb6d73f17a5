// Replaces a nest's tests, addresses and induction variables by their polynomials.
#include "pass/normalize/IndexWriter.h"
#include "pass/normalize/Names.h"
#include "pass/normalize/Parameters.h"
#include "pass/normalize/RebuildArrays.h"
#include "pass/normalize/Steps.h"
#include "pass/support/Decline.h"
#include "pass/support/Markers.h"
#include "llvm/ADT/DepthFirstIterator.h"
#include "llvm/Analysis/PostDominators.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace motzkin {

// Each of these can double the pieces of a domain, or the work of every isl operation on it.
static constexpr unsigned MaxDivisions = 8;
static constexpr unsigned MaxChoices = 16;
static constexpr unsigned MaxComparisons = 128;
static constexpr unsigned MaxParameters = 32;

namespace {

/// Everything is analysed before anything changes, since the analysis reads the old arithmetic.
class Rebuilder {
public:
  Rebuilder(NormalNest &Nest, Reading How, bool SplitsArrays)
      : Nest(Nest), Atoms(Nest.Atoms), AddressSlice(findAddressSlice(*Nest.Root)),
        Analysis(*Nest.Root, Nest.LI, Nest.DT, Nest.Atoms, getOptions(How, false)),
        DataAnalysis(*Nest.Root, Nest.LI, Nest.DT, Nest.Atoms, getOptions(How, true)), Writer(Nest),
        Arrays{How, SplitsArrays} {}

  Error run();

private:
  IndexOptions getOptions(Reading How, bool BoundsData);
  bool isLookup(LoadInst &Load) const;
  Error analyzeBranch(BranchInst &Branch);
  Error analyzeCheck(Instruction &Marker);
  Error analyzeAccess(Instruction &I);
  void analyzeValue(Instruction &I);
  void chooseIndex(const Loop &L);
  void noteTest(const Condition &Test);
  Error keepLookups();
  void rewriteValues();
  Error checkResult() const;

  NormalNest &Nest;
  AtomTable &Atoms;
  SmallPtrSet<Value *, 32> AddressSlice;
  IndexAnalysis Analysis, DataAnalysis;
  IndexWriter Writer;
  ArrayInputs Arrays;

  std::vector<std::pair<BranchInst *, std::optional<Condition>>> Branches;
  SmallVector<Instruction *, 4> Markers;

  std::vector<std::pair<WeakVH, Form>> Inductions;
  std::vector<std::tuple<WeakVH, unsigned, Form>> UsesAfterLoops;
};

} // namespace

/// Whether \p A implies \p B, which differs from it by a constant at most.
static bool implies(const Obligation &A, const Obligation &B) {
  std::optional<int64_t> Gap = (B.Value - A.Value).asConstant();
  if (!Gap || A.Kind != B.Kind)
    return false;
  auto Slack = [&](int64_t Own, int64_t Wanted) { return Polynomial(Own) + *Gap - Wanted; };
  return (!B.Least || (A.Least && Slack(*A.Least, *B.Least).asConstant().value_or(-1) >= 0)) &&
         (!B.Most || (A.Most && Slack(*A.Most, *B.Most).asConstant().value_or(1) <= 0));
}

void require(NormalNest &Nest, BasicBlock *Block, const Obligations &Needs) {
  for (Obligation Need : Needs) {
    Need.Value = Nest.Atoms.linearize(Need.Value);
    if (any_of(Nest.Needs, [&](const auto &Earlier) {
          return Nest.DT.dominates(Earlier.first, Block) && implies(Earlier.second, Need);
        }))
      continue;
    // It takes the place of the first that it implies, since lookups are made in this order.
    auto IsImplied = [&](const auto &Earlier) {
      return Earlier.first == Block && implies(Need, Earlier.second);
    };
    size_t Place = find_if(Nest.Needs, IsImplied) - Nest.Needs.begin();
    erase_if(Nest.Needs, IsImplied);
    Nest.Needs.emplace(Nest.Needs.begin() + Place, Block, Need);
  }
}

IndexOptions Rebuilder::getOptions(Reading How, bool BoundsData) {
  return {How == Reading::Likely ? &AddressSlice : nullptr,
          [this](LoadInst &Load) { return isLookup(Load); },
          {},
          BoundsData};
}

static bool runsInEveryIteration(const BasicBlock *Block, const NormalNest &Nest) {
  for (const Loop *L = Nest.LI.getLoopFor(Block); L; Block = L->getHeader(), L = L->getParentLoop())
    if (!Nest.DT.dominates(Block, L->getLoopLatch()))
      return false;
  return true;
}

/// The check passes over an index array only if the nest reads all of it, and writes none.
bool Rebuilder::isLookup(LoadInst &Load) const {
  if (!AddressSlice.contains(&Load) || Load.getType()->isPointerTy())
    return AddressSlice.contains(&Load);
  Value *Base = getArrayBase(Load.getPointerOperand());
  return Load.getType()->getScalarSizeInBits() > 8 &&
         Load.getType()->getScalarSizeInBits() % 8 == 0 &&
         runsInEveryIteration(Load.getParent(), Nest) &&
         none_of(Nest.Root->blocks(), [&](BasicBlock *Block) {
           return any_of(*Block, [&](Instruction &I) {
             return isa<StoreInst>(I) && getArrayBase(I.getOperand(1)) == Base &&
                    Nest.Aliases.mayOverlap(I, Load);
           });
         });
}

void Rebuilder::noteTest(const Condition &Test) {
  if (Test.Operands.empty())
    Arrays.Tested.push_back(Test.Value);
  for (const Condition &Operand : Test.Operands)
    noteTest(Operand);
}

/// A load in the nest from which \p V is computed, by preference one whose address varies.
static LoadInst *findLoad(Value *V, const Loop &Root) {
  SmallSetVector<Value *, 16> Slice;
  Slice.insert(V);
  LoadInst *Found = nullptr;
  for (unsigned Next = 0; Next < Slice.size(); ++Next)
    if (auto *I = dyn_cast<Instruction>(Slice[Next]); I && Root.contains(I)) {
      if (!isa<LoadInst>(I))
        Slice.insert_range(I->operand_values());
      else if (!Found || !Root.hasLoopInvariantOperands(I))
        Found = cast<LoadInst>(I);
    }
  return Found;
}

static Error writtenSize(const DebugLoc &Where) {
  return decline(Reason::WrittenBound,
                 "a size or pointer is read from memory that the nest writes; copy it to a local "
                 "variable first",
                 Where);
}

Error Rebuilder::analyzeBranch(BranchInst &Branch) {
  BasicBlock *Block = Branch.getParent();
  Obligations Needs;
  std::optional<Condition> Test = Analysis.evaluateBranch(Branch, Needs);
  const Loop *L = Nest.LI.getLoopFor(Block);
  if (Test) {
    Nest.Tests.try_emplace(Block, *Test);
    Nest.TestNeeds[Block] = Needs;
    require(Nest, Block, Needs);
    size_t Earlier = Arrays.Tested.size();
    noteTest(*Test);
    if (!L->isLoopExiting(Block) &&
        any_of(drop_begin(Arrays.Tested, Earlier),
               [&](const Polynomial &P) { return Atoms.getScope(P) == L; }))
      Nest.Guards.push_back(Block);
  } else if (L->isLoopExiting(Block) || L->isLoopLatch(Block)) {
    const DebugLoc &Where = Branch.getDebugLoc();
    LoadInst *Load = findLoad(Branch.getCondition(), *Nest.Root);
    if (Load && Nest.Root->hasLoopInvariantOperands(Load))
      return writtenSize(Load->getDebugLoc());
    if (Load)
      return decline(Reason::DataExit,
                     "a loop's exit depends on data that varies in the nest; bound the loop by "
                     "its counters and by values fixed before the nest",
                     Where);
    return decline(Reason::NonAffineBound,
                   "a loop's bound is not affine; use a fixed step, and bounds that are sums of "
                   "constant multiples of the counters",
                   Where);
  }
  Branches.emplace_back(&Branch, std::move(Test));
  return Error::success();
}

static Error untestable(Assumption Kind, const DebugLoc &Where) {
  if (Kind == Assumption::Check)
    return decline(Reason::DataCheck,
                   "a check in it depends on data, so it cannot be tested beforehand; move the "
                   "check before the nest",
                   Where);
  return decline(Kind == Assumption::Tiles ? Reason::Tiled : Reason::NeverValid,
                 "its sizes or strides change while it runs", Where);
}

Error Rebuilder::analyzeCheck(Instruction &Marker) {
  Obligations Needs;
  auto HasAddress = [&](const Obligation &Need) {
    return !Atoms.getRowPointer(Need.Value).isZero();
  };
  if (!Analysis.assume(Marker.getOperand(0), true, Assumption(getMarkerNumber(Marker, 1)),
                       Marker.getParent(), Needs) ||
      any_of(Needs, HasAddress) ||
      any_of(Needs, [&](const Obligation &Need) { return !isCheapToInspect(Nest, Need.Value); }))
    return untestable(Assumption(getMarkerNumber(Marker, 1)), Marker.getDebugLoc());
  require(Nest, Marker.getParent(), Needs);
  Nest.Checks.push_back({&Marker, Marker.getParent(), Needs});
  Markers.push_back(&Marker);
  return Error::success();
}

Error Rebuilder::analyzeAccess(Instruction &I) {
  Value *Pointer = getLoadStorePointerOperand(&I);
  auto Read = [&](IndexAnalysis &By) {
    std::optional<Form> Address = By.evaluate(Pointer, I.getParent());
    auto IsCheap = [&](const Obligation &Need) { return isCheapToInspect(Nest, Need.Value); };
    return Address && isCheapToInspect(Nest, Address->Value) && all_of(Address->Needs, IsCheap)
               ? Address
               : std::nullopt;
  };
  ArrayInputs::Access Found{&I, nullptr, Read(Analysis), std::nullopt};
  if (!Found.Offset)
    Found.Reach = Read(DataAnalysis);
  std::optional<Form> Start = Found.Offset;
  while (!Start && isa<GetElementPtrInst>(Pointer)) {
    Pointer = cast<GetElementPtrInst>(Pointer)->getPointerOperand();
    Start = Read(Analysis);
  }
  bool IsInRow = Start && !Atoms.getRowPointer(Start->Value).isZero();
  if (!Start || (IsInRow && !Found.Offset))
    return decline(
        Reason::VariantBase,
        IsInRow ? "a subscript in a table of rows depends on data; index one contiguous array"
                : "a pointer in it changes with the data, or too often to be checked beforehand; "
                  "index one contiguous array by the loop counters",
        I.getDebugLoc());
  if (isa<UndefValue, ConstantPointerNull>(Start->Base) && !IsInRow)
    return decline(Reason::VariantBase, "it accesses memory through an invalid pointer",
                   I.getDebugLoc());
  Found.Base = Start->Base;
  Arrays.Accesses.push_back(std::move(Found));
  return Error::success();
}

/// The overlap check must cover what the lookups read, and the check may read no more of a table
/// than the nest does.
Error Rebuilder::keepLookups() {
  Analysis.Lookups.insert_range(DataAnalysis.Lookups);
  if (Analysis.Lookups.empty())
    return Error::success();
  append_range(Nest.Witnesses, Analysis.Lookups);

  PostDominatorTree PDT(Nest.F);
  SmallSetVector<BasicBlock *, 8> OnData;
  for (auto &[Branch, Test] : Branches) {
    DomTreeNode *Join = PDT.getNode(Branch->getParent())->getIDom();
    SmallSetVector<BasicBlock *, 8> Reached(succ_begin(Branch), succ_end(Branch));
    for (unsigned Next = 0; !Test && Next < Reached.size(); ++Next)
      if (!Join || Reached[Next] != Join->getBlock()) {
        OnData.insert(Reached[Next]);
        Reached.insert_range(successors(Reached[Next]));
      }
  }
  auto Read = [&](LoadInst *Load) {
    return Analysis.evaluate(Load, Load->getParent()).value_or(Form()).Value;
  };
  SmallVector<LoadInst *, 8> Loads(Analysis.Lookups.begin(), Analysis.Lookups.end());
  for (LoadInst *Load : Loads)
    if (OnData.contains(Load->getParent()) && none_of(Loads, [&](LoadInst *Sure) {
          return !OnData.contains(Sure->getParent()) && Nest.DT.dominates(Sure, Load) &&
                 Read(Sure) == Read(Load);
        }))
      return decline(Reason::GuardedBound,
                     "a table of rows is used only under a test on data; read from the row "
                     "before the test",
                     Load->getDebugLoc());
  return Error::success();
}

void Rebuilder::analyzeValue(Instruction &I) {
  const Loop *L = Nest.LI.getLoopFor(I.getParent());
  auto IsClosed = [&](const Form &Value) { return !Atoms.contains(Value.Value, Atom::Lookup); };
  if (isa<PHINode>(I) && I.getParent() == L->getHeader())
    if (std::optional<Form> Value = Analysis.evaluate(&I, I.getParent()); Value && IsClosed(*Value))
      Inductions.emplace_back(&I, *Value);
  for (Use &U : I.uses()) {
    auto *User = cast<Instruction>(U.getUser());
    auto *Phi = dyn_cast<PHINode>(User);
    BasicBlock *Block = Phi ? Phi->getIncomingBlock(U) : User->getParent();
    if (L->contains(Block))
      continue;
    if (std::optional<Form> Last = Analysis.evaluate(&I, Block);
        Last && Last->Needs.empty() && IsClosed(*Last))
      UsesAfterLoops.emplace_back(User, U.getOperandNo(), *Last);
  }
}

/// Instcombine's form of `for (i = 0; i < 1; i++)`.
static bool isEndedByFlag(const Loop &L) {
  const BasicBlock *Exiting = L.getExitingBlock();
  const auto *Flag = Exiting ? dyn_cast<PHINode>(Exiting->getTerminator()->getOperand(0)) : nullptr;
  return Flag && Flag->getParent() == L.getHeader() &&
         all_of(Flag->incoming_values(), IsaPred<ConstantInt>);
}

/// Recipes speak of the programmer's variable: `for (j = i; ...)` is interchanged by j, not j - i.
void Rebuilder::chooseIndex(const Loop &L) {
  LoopIndex &Index = Nest.Indices[&L];
  if (std::optional<Polynomial> Last = Analysis.countIterations(&L))
    if (std::optional<int64_t> Trips = (*Last + L.isRotatedForm()).asConstant())
      Index.MostTrips = *Trips;
  if (isEndedByFlag(L))
    Index.MostTrips = 1 + L.isRotatedForm();
  auto IsTested = [&](Value *V) {
    return any_of(V->users(), [&](User *U) { return isa<ICmpInst>(U); });
  };
  // Fortran counts a loop's trips down, beside the variable that the programmer wrote.
  auto OnlyCountsTrips = [&](PHINode &Phi) {
    return !AddressSlice.contains(&Phi) &&
           match(Phi.getIncomingValueForBlock(L.getLoopLatch()),
                 m_Add(m_Specific(&Phi), m_AllOnes())) &&
           all_of(Phi.users(),
                  [](User *U) {
                    return isa<ICmpInst>(U) || match(U, m_Add(m_Value(), m_AllOnes()));
                  }) &&
           any_of(L.getHeader()->phis(), [&](PHINode &Other) {
             std::optional<Form> Own = AddressSlice.contains(&Other)
                                           ? Analysis.evaluate(&Other, L.getHeader())
                                           : std::nullopt;
             return Own && !Own->Base && Atoms.isAffine(Own->Value) &&
                    AbsoluteValue(Atoms.getStep(Own->Value, &L).value_or(0)) == 1;
           });
  };
  for (bool MustBeTested : {true, false})
    for (PHINode &Phi : L.getHeader()->phis()) {
      std::optional<Form> Value = Analysis.evaluate(&Phi, L.getHeader());
      if (!Value || Value->Base || !Atoms.isAffine(Value->Value) || OnlyCountsTrips(Phi) ||
          (MustBeTested && !IsTested(&Phi) && none_of(Phi.users(), IsTested)))
        continue;
      int64_t Step = Atoms.getStep(Value->Value, &L).value_or(0);
      if (Step == 0)
        continue;
      Polynomial Start = Atoms.linearize(Value->Value - Atoms.counter(&L) * Step);
      Arrays.SourceVariables.push_back(
          {&L, Atoms.intern({Atom::Pending, &Phi, nullptr, &L}), Value->Value, Step});
      Index.Name = getIndexName(Phi, L);
      // A strided loop with a fixed start is simpler to count by its iterations.
      if (std::abs(Step) == 1 || Atoms.getScope(Start)) {
        Index.Start = Step < 0 ? -Start : Start;
        Index.Step = std::abs(Step);
      }
      if (Index.Step != Step)
        Index.Name = (Index.Step == -Step ? "minus_" : "count_") + Index.Name;
      return;
    }
  Index.Name = getDefaultIndexName(L);
}

void Rebuilder::rewriteValues() {
  for (auto &[Handle, Operand, Last] : UsesAfterLoops)
    if (auto *User = cast_or_null<Instruction>(Handle)) {
      auto *Phi = dyn_cast<PHINode>(User);
      IRBuilder<> Builder(Phi ? Phi->getIncomingBlock(Operand)->getTerminator() : User);
      declareValues(Nest, Last.Value);
      Value *Closed = Writer.write(Last, User->getOperand(Operand)->getType(), Builder);
      if (Phi)
        Phi->setIncomingValueForBlock(Phi->getIncomingBlock(Operand), Closed);
      else
        User->setOperand(Operand, Closed);
    }
  for (auto &[Handle, Value] : Inductions)
    if (auto *Phi = cast_or_null<PHINode>(Handle)) {
      BasicBlock *Header = Phi->getParent();
      declareValues(Nest, Value.Value);
      IRBuilder<> Builder(Header, Header->getFirstInsertionPt());
      require(Nest, Header, Value.Needs);
      Phi->replaceAllUsesWith(Writer.write(Value, Phi->getType(), Builder));
    }
}

Error Rebuilder::checkResult() const {
  for (Instruction *Witness : Nest.Witnesses)
    for (const auto &[I, Access] : Nest.Accesses)
      if (isa<StoreInst>(I) && Access.Base == Nest.Accesses.lookup(Witness).Base)
        if (Nest.Aliases.mayOverlap(*Witness, *I))
          return Atoms.getScope(Nest.getAccess(Witness).Offset.value_or(0))
                     ? decline(
                           Reason::WrittenBound,
                           "it changes a table of rows that it reads; move that out of the nest",
                           Witness->getDebugLoc())
                     : writtenSize(Witness->getDebugLoc());

  unsigned Divisions = 0, Choices = 0, Parameters = 0;
  for (AtomId Id = 0; Id < Atoms.size(); ++Id) {
    auto Mentions = [&](const Polynomial &P) { return Atoms.mentions(P, Id); };
    if (none_of(Arrays.Tested, Mentions) && none_of(Nest.Accesses, [&](const auto &Entry) {
          return any_of(Entry.second.Subscripts, Mentions);
        }))
      continue;
    const Atom &A = Atoms[Id];
    Parameters += !A.Scope;
    Divisions += A.Scope && (A.Kind == Atom::Floor || A.Kind == Atom::Quotient);
    Choices +=
        A.Scope && is_contained({Atom::Min, Atom::Max, Atom::IfNonNegative, Atom::IfZero}, A.Kind);
  }
  if (Divisions > MaxDivisions || Choices > MaxChoices || Arrays.Tested.size() > MaxComparisons)
    return overBudget("its number of tests, divisions, minima and maxima");
  return Parameters > MaxParameters ? overBudget("its number of parameters") : Error::success();
}

Error Rebuilder::run() {
  // Dominators come first, so that their obligations cover later blocks.
  for (const DomTreeNode *Node : depth_first(Nest.DT.getNode(Nest.Root->getHeader()))) {
    if (!Nest.Root->contains(Node->getBlock()))
      continue;
    for (Instruction &I : *Node->getBlock()) {
      auto *Branch = dyn_cast<BranchInst>(&I);
      if (Error E = Branch && Branch->isConditional() ? analyzeBranch(*Branch)
                    : isa<LoadInst, StoreInst>(I)     ? analyzeAccess(I)
                    : isMarker(I, Marker::Require)    ? analyzeCheck(I)
                                                      : Error::success())
        return E;
      analyzeValue(I);
    }
  }
  for (const Loop *L : Nest.Root->getLoopsInPreorder())
    chooseIndex(*L);
  if (Error E = keepLookups())
    return E;
  if (Error E = screenDataChecks(Nest))
    return E;
  resolveOrigins(Nest, Arrays, Analysis);

  for (Instruction *Marker : Markers)
    Marker->eraseFromParent();

  for (auto &[Branch, Test] : Branches) {
    if (Test)
      declareValues(Nest, *Test);
    IRBuilder<> Builder(Branch);
    Branch->setCondition(Test ? Writer.write(*Test, Builder)
                              : Builder.CreateFreeze(Branch->getCondition()));
  }
  if (Error E = rebuildArrays(Nest, Arrays))
    return E;
  // Induction variables that only served tests and addresses need no closed form.
  removeUnusedCode(Nest);
  rewriteValues();
  removeUnusedCode(Nest);
  return checkResult();
}

Error rebuildIndices(NormalNest &Nest, Reading How, bool SplitsArrays) {
  return Rebuilder(Nest, How, SplitsArrays).run();
}

} // namespace motzkin
