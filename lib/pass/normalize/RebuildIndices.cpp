// Replaces a nest's tests, addresses and induction variables by their polynomials.
#include "pass/index/Delinearize.h"
#include "pass/normalize/IndexWriter.h"
#include "pass/normalize/Names.h"
#include "pass/normalize/Parameters.h"
#include "pass/normalize/Steps.h"
#include "pass/support/Decline.h"
#include "llvm/ADT/DepthFirstIterator.h"

using namespace llvm;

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
  Rebuilder(NormalNest &Nest, Reading How)
      : Nest(Nest), Atoms(Nest.Atoms), Analysis(*Nest.Root, Nest.LI, Nest.DT, Nest.Atoms),
        Writer(Nest), How(How) {}
  Error run();

private:
  struct Access {
    Instruction *I;
    std::optional<Form> Offset;
  };

  /// A loop's own variable, with an atom that stands for it.
  struct SourceVariable {
    const Loop *L;
    AtomId Placeholder;
    Polynomial Value;
    int64_t Step;
  };

  Polynomial toSourceVariables(Polynomial P);
  Polynomial toCounters(const Polynomial &P);
  Error analyzeBranch(BranchInst &Branch);
  Error analyzeAccess(Instruction &I);
  void analyzeValue(Instruction &I);
  void chooseIndex(const Loop &L);
  void noteTest(const Condition &Test);
  void require(BasicBlock *Block, const Obligations &Needs);
  void addAccess(Instruction &I, const ArrayAccess &Record, Obligations Needs);
  void rewriteArray(Value *Base, ArrayRef<Access> Accesses);
  void rewriteValues();
  Error checkResult() const;

  NormalNest &Nest;
  AtomTable &Atoms;
  IndexAnalysis Analysis;
  IndexWriter Writer;
  Reading How;

  std::vector<std::pair<BranchInst *, std::optional<Condition>>> Branches;
  std::vector<Polynomial> Tested;
  std::vector<SourceVariable> SourceVariables;
  MapVector<Value *, std::vector<Access>> Arrays;
  std::vector<std::pair<WeakVH, Form>> Inductions;
  std::vector<std::tuple<WeakVH, unsigned, Form>> UsesAfterLoops;
};

} // namespace

/// Whether \p A implies \p B, which differs from it by a constant at most.
static bool implies(const Obligation &A, const Obligation &B) {
  std::optional<int64_t> Gap = (B.Value - A.Value).asConstant();
  if (!Gap || A.IsSubscript != B.IsSubscript)
    return false;
  auto Slack = [&](int64_t Own, int64_t Wanted) { return Polynomial(Own) + *Gap - Wanted; };
  return (!B.Least || (A.Least && Slack(*A.Least, *B.Least).asConstant().value_or(-1) >= 0)) &&
         (!B.Most || (A.Most && Slack(*A.Most, *B.Most).asConstant().value_or(1) <= 0));
}

void Rebuilder::require(BasicBlock *Block, const Obligations &Needs) {
  for (Obligation Need : Needs) {
    Need.Value = Atoms.linearize(Need.Value);
    if (any_of(Nest.Needs, [&](const auto &Earlier) {
          return Nest.DT.dominates(Earlier.first, Block) && implies(Earlier.second, Need);
        }))
      continue;
    erase_if(Nest.Needs, [&](const auto &Earlier) {
      return Earlier.first == Block && implies(Need, Earlier.second);
    });
    Nest.Needs.emplace_back(Block, Need);
  }
}

void Rebuilder::noteTest(const Condition &Test) {
  if (Test.Operands.empty())
    Tested.push_back(Test.Value);
  for (const Condition &Operand : Test.Operands)
    noteTest(Operand);
}

static bool dependsOnMemory(Value *V, const Loop &Root) {
  SmallSetVector<Value *, 16> Slice;
  Slice.insert(V);
  for (unsigned Next = 0; Next < Slice.size(); ++Next)
    if (auto *I = dyn_cast<Instruction>(Slice[Next]); I && Root.contains(I)) {
      if (isa<LoadInst>(I))
        return true;
      Slice.insert_range(I->operand_values());
    }
  return false;
}

Error Rebuilder::analyzeBranch(BranchInst &Branch) {
  BasicBlock *Block = Branch.getParent();
  Obligations Needs;
  std::optional<Condition> Test = Analysis.evaluateBranch(Branch, Needs);
  const Loop *L = Nest.LI.getLoopFor(Block);
  if (Test) {
    Nest.Tests.try_emplace(Block, *Test);
    Nest.TestNeeds[Block] = Needs;
    require(Block, Needs);
    size_t Earlier = Tested.size();
    noteTest(*Test);
    if (!L->isLoopExiting(Block) && any_of(drop_begin(Tested, Earlier), [&](const Polynomial &P) {
          return Atoms.getScope(P) == L;
        }))
      Nest.Guards.push_back(Block);
  } else if (L->isLoopExiting(Block) || L->isLoopLatch(Block)) {
    const DebugLoc &Where = Branch.getDebugLoc();
    if (dependsOnMemory(Branch.getCondition(), *Nest.Root))
      return decline(Reason::DataExit,
                     "a loop's exit depends on data that varies in the nest; bound the loop by "
                     "its counters and by values fixed before the nest",
                     Where);
    return decline(Reason::NonAffineBound,
                   "a loop's bound is not affine; use a constant step, and bounds that are sums "
                   "of constant multiples of the counters",
                   Where);
  }
  Branches.emplace_back(&Branch, std::move(Test));
  return Error::success();
}

Error Rebuilder::analyzeAccess(Instruction &I) {
  Value *Pointer = getLoadStorePointerOperand(&I);
  std::optional<Form> Offset = Analysis.evaluate(Pointer, I.getParent());
  std::optional<Form> Start = Offset;
  while (!Start && isa<GetElementPtrInst>(Pointer)) {
    Pointer = cast<GetElementPtrInst>(Pointer)->getPointerOperand();
    Start = Analysis.evaluate(Pointer, I.getParent());
  }
  if (!Start)
    return decline(Reason::VariantBase,
                   "it accesses memory through a pointer that changes unpredictably, as a table "
                   "of rows does; index one contiguous array",
                   I.getDebugLoc());
  if (isa<UndefValue, ConstantPointerNull>(Start->Base))
    return decline(Reason::VariantBase, "it accesses memory through an invalid pointer",
                   I.getDebugLoc());
  Arrays[Start->Base].push_back({&I, Offset});
  return Error::success();
}

void Rebuilder::analyzeValue(Instruction &I) {
  const Loop *L = Nest.LI.getLoopFor(I.getParent());
  if (isa<PHINode>(I) && I.getParent() == L->getHeader())
    if (std::optional<Form> Value = Analysis.evaluate(&I, I.getParent()))
      Inductions.emplace_back(&I, *Value);
  for (Use &U : I.uses()) {
    auto *User = cast<Instruction>(U.getUser());
    auto *Phi = dyn_cast<PHINode>(User);
    BasicBlock *Block = Phi ? Phi->getIncomingBlock(U) : User->getParent();
    if (L->contains(Block))
      continue;
    if (std::optional<Form> Last = Analysis.evaluate(&I, Block); Last && Last->Needs.empty())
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
  for (bool MustBeTested : {true, false})
    for (PHINode &Phi : L.getHeader()->phis()) {
      std::optional<Form> Value = Analysis.evaluate(&Phi, L.getHeader());
      if (!Value || Value->Base || !Atoms.isAffine(Value->Value) ||
          (MustBeTested && !IsTested(&Phi) && none_of(Phi.users(), IsTested)))
        continue;
      int64_t Step = Atoms.getStep(Value->Value, &L).value_or(0);
      if (Step == 0)
        continue;
      Polynomial Start = Atoms.linearize(Value->Value - Atoms.counter(&L) * Step);
      SourceVariables.push_back(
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

/// Shapes are plainest in the programmer's terms: once j counts down from n - 1, the n of its
/// start looks like a row of `a[i][j]`.
Polynomial Rebuilder::toSourceVariables(Polynomial P) {
  for (const SourceVariable &Variable : reverse(SourceVariables)) {
    Polynomial Factor = P.divide(Atoms.counter(Variable.L) * Variable.Step).first;
    P = P + Factor * (Polynomial::atom(Variable.Placeholder) - Variable.Value);
  }
  return P;
}

Polynomial Rebuilder::toCounters(const Polynomial &P) {
  return P.substitute([&](AtomId Id) {
    auto Found =
        find_if(SourceVariables, [&](const SourceVariable &V) { return V.Placeholder == Id; });
    return Found == SourceVariables.end() ? Polynomial::atom(Id) : Found->Value;
  });
}

/// Hides an address's indices, so that Polly cannot take their wrapping arithmetic for affine.
static Value *hideIndices(Value *Pointer, const Loop &Root, IRBuilderBase &Builder) {
  auto *Address = dyn_cast<GetElementPtrInst>(Pointer);
  if (!Address || !Root.contains(Address))
    return Pointer;
  auto *Hidden = cast<GetElementPtrInst>(Address->clone());
  Hidden->setOperand(0, hideIndices(Address->getPointerOperand(), Root, Builder));
  for (Use &Index : Hidden->indices())
    if (!isa<Constant>(Index))
      Index = Builder.CreateFreeze(Index);
  return Builder.Insert(Hidden);
}

void Rebuilder::addAccess(Instruction &I, const ArrayAccess &Record, Obligations Needs) {
  describeAccess(Nest, I, Record);
  Polynomial Offset = Record.Offset.value_or(0);
  declareValues(Nest, Record.Subscripts.empty() ? Atoms.linearize(Offset) : Offset);
  for (const Polynomial &P : concat<const Polynomial>(Record.Subscripts, Record.Sizes))
    declareValues(Nest, P);
  for (auto [Inner, Size] : zip(drop_begin(Record.Subscripts, !Record.Sizes.empty()), Record.Sizes))
    for (const Polynomial &Room : {Inner, Size - 1 - Inner})
      if (!Atoms.isNonNegative(Room))
        Needs.push_back({Room, 0, std::nullopt, /*IsSubscript=*/true});
  require(I.getParent(), Needs);
  if (isa<StoreInst>(I))
    Nest.Stores.try_emplace(&I, SourceStore{I.getParent(), Record, getLoadStoreType(&I), Needs});
}

void Rebuilder::rewriteArray(Value *Base, ArrayRef<Access> Accesses) {
  const DataLayout &DL = Nest.F.getDataLayout();
  SmallVector<Form, 8> Offsets;
  SmallSetVector<int64_t, 2> Sizes;
  for (const Access &A : Accesses) {
    Sizes.insert(DL.getTypeAllocSize(getLoadStoreType(A.I)));
    if (A.Offset)
      Offsets.emplace_back(*A.Offset).Value = toSourceVariables(A.Offset->Value);
  }
  auto IsBound = [&](AtomId Id) {
    return any_of(Tested, [&](const Polynomial &P) { return Atoms.mentions(P, Id); });
  };
  std::optional<ArrayShape> Shape;
  if (Offsets.size() == Accesses.size() && Sizes.size() == 1 && Sizes[0] > 0)
    Shape = delinearize(Offsets, Sizes[0], Atoms, How, IsBound);
  Value *Origin = Base;
  if (Shape && !Shape->Origin.isZero()) {
    IRBuilder<> Builder(Nest.F.getEntryBlock().getTerminator());
    declareValues(Nest, Shape->Origin);
    Origin = Builder.CreateFreeze(Builder.CreatePtrAdd(Base, Writer.write(Shape->Origin, Builder)));
    Nest.Aliases.addDerivedBase(Origin, Base);
  }

  Nest.HasDoubtfulShape |= Shape && Shape->IsDoubtful;

  for (auto [Number, A] : enumerate(Accesses)) {
    Use &Pointer = A.I->getOperandUse(isa<StoreInst>(A.I));
    auto *Address = dyn_cast<Instruction>(Pointer);
    ArrayAccess Record{Origin, {}, {}, {}, Address ? Address->getDebugLoc() : A.I->getDebugLoc()};
    if (!A.Offset) {
      IRBuilder<> Builder(A.I);
      Pointer = hideIndices(Pointer, *Nest.Root, Builder);
      Nest.Accesses[A.I] = Record;
      continue;
    }
    Record.Offset = A.Offset->Value - (Shape ? Shape->Origin : 0);
    if (Shape) {
      for (const Polynomial &Size : Shape->Sizes)
        Record.Sizes.push_back(Atoms.linearize(Size));
      for (const Polynomial &Subscript : Shape->Subscripts[Number])
        Record.Subscripts.push_back(Atoms.linearize(toCounters(Subscript)));
    }
    addAccess(*A.I, Record, A.Offset->Needs);
  }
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
      require(Header, Value.Needs);
      Phi->replaceAllUsesWith(Writer.write(Value, Phi->getType(), Builder));
    }
}

Error Rebuilder::checkResult() const {
  for (Instruction *Witness : Nest.Witnesses)
    for (const auto &[I, Access] : Nest.Accesses)
      if (isa<StoreInst>(I) && Access.Base == Nest.Accesses.lookup(Witness).Base)
        if (Nest.Aliases.mayOverlap(*Witness, *I))
          return decline(Reason::WrittenBound,
                         "a size or pointer is read from memory that the nest writes; copy it to "
                         "a local variable first",
                         Witness->getDebugLoc());
  unsigned Divisions = 0, Choices = 0, Parameters = 0;
  for (AtomId Id = 0; Id < Atoms.size(); ++Id) {
    auto Mentions = [&](const Polynomial &P) { return Atoms.mentions(P, Id); };
    if (none_of(Tested, Mentions) && none_of(Nest.Accesses, [&](const auto &Entry) {
          return any_of(Entry.second.Subscripts, Mentions);
        }))
      continue;
    const Atom &A = Atoms[Id];
    Parameters += !A.Scope;
    Divisions += A.Scope && (A.Kind == Atom::Floor || A.Kind == Atom::Quotient);
    Choices += A.Scope && (A.Kind == Atom::Min || A.Kind == Atom::Max);
  }
  if (Divisions > MaxDivisions || Choices > MaxChoices || Tested.size() > MaxComparisons)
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
                                                      : Error::success())
        return E;
      analyzeValue(I);
    }
  }
  for (const Loop *L : Nest.Root->getLoopsInPreorder())
    chooseIndex(*L);

  for (auto &[Branch, Test] : Branches) {
    if (Test)
      declareValues(Nest, *Test);
    IRBuilder<> Builder(Branch);
    Branch->setCondition(Test ? Writer.write(*Test, Builder)
                              : Builder.CreateFreeze(Branch->getCondition()));
  }
  for (auto &[Base, Accesses] : Arrays)
    rewriteArray(Base, Accesses);
  // Induction variables that only served tests and addresses need no closed form.
  removeUnusedCode(Nest);
  rewriteValues();
  removeUnusedCode(Nest);
  return checkResult();
}

Error rebuildIndices(NormalNest &Nest, Reading How) { return Rebuilder(Nest, How).run(); }

} // namespace motzkin
