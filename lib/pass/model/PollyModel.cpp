#include "pass/model/PollyModel.h"
#include "pass/normalize/IndexWriter.h"
#include "pass/support/Decline.h"
#include "polly/ScopBuilder.h"
#include "polly/ScopDetectionDiagnostic.h"
#include "polly/Support/ISLTools.h"
#include "llvm/ADT/ScopeExit.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace motzkin {

PollyModel::PollyModel(const NormalNest &Nest)
    : Nest(Nest), AC(Nest.F), SE(Nest.F, Nest.TLI, AC, Nest.DT, Nest.LI), PDT(Nest.F),
      ORE(&Nest.F, nullptr), Detection(Nest.DT, SE, Nest.LI, RI, Nest.Aliases.getResults(), ORE) {
  DF.analyze(Nest.DT);
  RI.recalculate(Nest.F, &Nest.DT, &PDT, &DF);
}

Error PollyModel::explainRejection() const {
  for (BasicBlock *Block : Nest.Root->blocks()) {
    auto *Branch = cast<BranchInst>(Block->getTerminator());
    if (!Branch->isConditional() || !isa<FreezeInst>(Branch->getCondition()))
      continue;
    const Region *Guarded = RI.getRegionFor(Block);
    if (any_of(Guarded->blocks(), [&](const BasicBlock *Inner) {
          return Guarded->contains(Nest.LI.getLoopFor(Inner));
        }))
      return decline(Reason::DataGuard,
                     "a test that is not affine decides whether a loop runs; move the test into "
                     "that loop",
                     Branch->getDebugLoc());
  }
  for (const Region *R = RI.getRegionFor(Nest.Root->getHeader()); R; R = R->getParent())
    if (const polly::RejectLog *Log = Detection.lookupRejectionLog(R); Log && Log->hasErrors())
      if (R->contains(Nest.Root) && !R->isTopLevelRegion())
        return decline(Reason::Polly, "Polly cannot model it: " + (*Log->begin())->getMessage(),
                       (*Log->begin())->getDebugLoc());
  return decline(Reason::Polly, "Polly cannot model it");
}

static unsigned countStores(const Loop &L) {
  unsigned Count = 0;
  for (BasicBlock *Block : L.blocks())
    Count += count_if(*Block, IsaPred<StoreInst>);
  return Count;
}

/// A simple test that may go either way. ScalarEvolution remembers what it learns from it, so
/// it must claim nothing false: each loop ends at a count that no real one reaches, and each other
/// branch tests an unknown of its own.
static Value *createPlaceholder(BranchInst &Branch, const NormalNest &Nest) {
  const Loop *L = Nest.LI.getLoopFor(Branch.getParent());
  IRBuilder<> Builder(&Branch);
  if (L->isLoopExiting(Branch.getParent()))
    return Builder.CreateICmp(L->contains(Branch.getSuccessor(0)) ? CmpInst::ICMP_SLT
                                                                  : CmpInst::ICMP_SGE,
                              IndexWriter(Nest).write(Nest.Atoms.counter(L), Builder),
                              Builder.getInt64(int64_t(1) << 62));
  Builder.SetInsertPoint(Nest.F.getEntryBlock().getTerminator());
  return Builder.CreateIsNeg(Builder.CreateFreeze(PoisonValue::get(Builder.getInt64Ty())));
}

/// With placeholder conditions for the affine tests, Polly's work depends on the nest's size alone.
Error PollyModel::buildScop(bool WithPlaceholders) {
  SmallVector<std::pair<BranchInst *, Value *>, 8> Real;
  for (BasicBlock *Block : Nest.Root->blocks())
    if (WithPlaceholders && Nest.Tests.contains(Block)) {
      auto *Branch = cast<BranchInst>(Block->getTerminator());
      Real.emplace_back(Branch, Branch->getCondition());
      Branch->setCondition(createPlaceholder(*Branch, Nest));
    }
  scope_exit Restore([&] {
    for (auto [Branch, Test] : Real)
      Branch->setCondition(Test);
  });

  Detection.detect(Nest.F);
  const auto *Found = find_if(Detection, [&](const Region *R) { return R->contains(Nest.Root); });
  if (Found == Detection.end())
    return explainRejection();
  // ScopInfo::getScop would detect the region again.
  Scop = polly::ScopBuilder(const_cast<Region *>(*Found), AC, Nest.Aliases.getResults(),
                            Nest.F.getDataLayout(), Nest.DT, Nest.LI, Detection, SE, ORE)
             .getScop();
  if (!Scop)
    return overBudget("its number of branches");
  unsigned Stores = 0;
  for (const polly::ScopStmt &Statement : *Scop)
    for (const polly::MemoryAccess *Access : Statement) {
      if (!Access->isArrayKind())
        return decline(Reason::Polly, "Polly cannot model one of its scalars");
      Stores += Access->isWrite();
    }
  // Polly drops the statements on a way round a loop that it takes to be endless.
  if (Stores != countStores(*Nest.Root))
    return decline(Reason::Exit,
                   "a loop's exit is tested only in some of its iterations; let the loop "
                   "conditions alone end it");
  return Error::success();
}

/// The leaves of Polly's schedule come in the order of execution; its list of statements does not.
static void listLeaves(const isl::schedule_node &Node, SetVector<polly::ScopStmt *> &List) {
  if (Node.isa<isl::schedule_node_leaf>().is_true())
    for (const isl::set &Domain : Node.get_universe_domain().get_set_list())
      List.insert(static_cast<polly::ScopStmt *>(Domain.get_tuple_id().get_user()));
  for (unsigned Child : seq(unsignedFromIslSize(Node.n_children())))
    listLeaves(Node.child(Child), List);
}

void PollyModel::listStatements() {
  SetVector<polly::ScopStmt *> Scheduled;
  listLeaves(Scop->getScheduleTree().get_root(), Scheduled);
  // Polly drops statements that write nothing, but leaves them in its schedule.
  for (polly::ScopStmt *Listed : Scheduled)
    if (any_of(*Scop, [&](polly::ScopStmt &Statement) { return &Statement == Listed; }))
      Statements.push_back(Listed);
}

/// Whether it only adds and subtracts counters and parameters, which is cheap for isl.
static bool isPlain(const Condition &Test, const AtomTable &Atoms) {
  auto IsPlainTerm = [&](const Polynomial::Term &T) {
    return !Atoms.varies(T) || (Atoms[T.Atoms.front()].Kind == Atom::Counter &&
                                (T.Coefficient == 1 || T.Coefficient == -1));
  };
  return all_of(Test.Value.terms(), IsPlainTerm) &&
         all_of(Test.Operands, [&](const Condition &Operand) { return isPlain(Operand, Atoms); });
}

Expected<std::unique_ptr<PollyModel>> PollyModel::build(const NormalNest &Nest) {
  TimeTraceScope Scope("MotzkinModel");
  if (countStores(*Nest.Root) == 0)
    return noEffect();
  std::unique_ptr<PollyModel> Model(new PollyModel(Nest));
  Error Failure = Model->buildScop(/*WithPlaceholders=*/true);
  // Placeholder conditions are unrelated to each other, so they can make more cases than the real
  // tests do, or make a loop look endless.
  if (Failure && all_of(make_second_range(Nest.Tests),
                        [&](const Condition &Test) { return isPlain(Test, Nest.Atoms); })) {
    consumeError(std::move(Failure));
    Model.reset();
    Model.reset(new PollyModel(Nest));
    Failure = Model->buildScop(/*WithPlaceholders=*/false);
  }
  if (Failure)
    return Failure;
  Model->listStatements();
  return Model;
}

/// The largest statement with branches that holds the block, or null.
static const Region *findBranchingStatement(BasicBlock *Block, const RegionInfo &RI,
                                            polly::Scop &Scop) {
  const Region *Found = nullptr;
  for (const Region *R = RI.getRegionFor(Block); R; R = R->getParent())
    if (Scop.isNonAffineSubRegion(R))
      Found = R;
  return Found;
}

bool PollyModel::dependsOnData(BasicBlock *Block) const {
  const Region *Statement = findBranchingStatement(Block, RI, *Scop);
  return Statement && Statement->getEntry() != Block;
}

bool PollyModel::keepsBranch(BasicBlock *Block) const {
  return findBranchingStatement(Block, RI, *Scop);
}

} // namespace motzkin
