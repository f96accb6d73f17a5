#include "pass/assume/LoadGuards.h"
#include "pass/assume/Violations.h"
#include "pass/support/Decline.h"
#include "isl/map.h"

using namespace llvm;

namespace motzkin {
namespace {

class GuardFinder {
public:
  GuardFinder(const NormalNest &Nest, const IndexSets &Sets, const PollyModel &Polly,
              const isl::set &Known);
  Expected<LoadGuard> findGuard(const HoistedLoad &Hoisted);

private:
  bool mayRunFirst(BasicBlock *Block, ArrayRef<LoadSite> Sites, const isl::set &Runs) const;
  bool mayBeFirst(const LoadSite &Site, const HoistedLoad &Hoisted, const isl::set &Runs) const;
  void addParameters(EarlyTests &Result, const Polynomial &P) const;
  void addParameters(EarlyTests &Result, const Condition &Test) const;
  void addObligations(EarlyTests &Result, BasicBlock *Block, const Obligations &Needs);
  void addTest(EarlyTests &Result, Assumption Kind, const isl::set &Holds) const;
  const EarlyTests &getBranchTests(BasicBlock *Block);
  Error addEarlyStores(LoadGuard &Guard, const HoistedLoad &Hoisted);
  Error addEarlyChecks(LoadGuard &Guard, const HoistedLoad &Hoisted);

  const NormalNest &Nest;
  const IndexSets &Sets;
  const PollyModel &Polly;
  const isl::set &Known;
  /// The stores that may change some hoisted load.
  SetVector<const Instruction *> Writers;
  DenseMap<const BasicBlock *, EarlyTests> BranchTests;
};

} // namespace

GuardFinder::GuardFinder(const NormalNest &Nest, const IndexSets &Sets, const PollyModel &Polly,
                         const isl::set &Known)
    : Nest(Nest), Sets(Sets), Polly(Polly), Known(Known) {
  for (const HoistedLoad &Hoisted : Nest.HoistedLoads)
    Writers.insert_range(Hoisted.Writers);
}

/// Whether \p To can follow \p From within one iteration of \p L.
static bool mayFollow(BasicBlock *From, BasicBlock *To, const Loop &L) {
  SmallSetVector<BasicBlock *, 16> Reached;
  Reached.insert(From);
  for (unsigned Next = 0; Next < Reached.size(); ++Next)
    for (BasicBlock *Successor : successors(Reached[Next]))
      if (Successor != L.getHeader() && L.contains(Successor))
        Reached.insert(Successor);
  return Reached.contains(To);
}

/// Whether the end of the block may be reached before any of the sites, though one is reached.
bool GuardFinder::mayRunFirst(BasicBlock *Block, ArrayRef<LoadSite> Sites,
                              const isl::set &Runs) const {
  if (any_of(Sites, [&](const LoadSite &Site) { return Nest.DT.dominates(Site.Block, Block); }))
    return false;
  if (all_of(Sites, [&](const LoadSite &Site) { return Nest.DT.dominates(Block, Site.Block); }))
    return true;
  isl::set Early = Sets.getDomain(Block).intersect_params(Runs);
  for (const LoadSite &Site : Sites) {
    const Loop *Common = Nest.LI.getLoopFor(Block);
    while (!Common->contains(Site.Block))
      Common = Common->getParentLoop();
    unsigned Depth = Common->getLoopDepth();
    isl::set Loads =
        Sets.getDomain(Site.Block)
            .project_out(isl::dim::set, Depth, Nest.LI.getLoopDepth(Site.Block) - Depth);
    auto Order = mayFollow(Block, Site.Block, *Common) ? isl_map_lex_lt : isl_map_lex_le;
    isl::set Later = Loads.apply(isl::manage(Order(Loads.get_space().release())));
    Early =
        Early.subtract(merge(Later).add_dims(isl::dim::set, Nest.LI.getLoopDepth(Block) - Depth));
  }
  return !Early.is_empty().is_true();
}

/// Whether the load may run there before it has run anywhere else.
bool GuardFinder::mayBeFirst(const LoadSite &Site, const HoistedLoad &Hoisted,
                             const isl::set &Runs) const {
  SmallVector<LoadSite, 2> Others;
  copy_if(Hoisted.Sites, std::back_inserter(Others),
          [&](const LoadSite &Other) { return &Other != &Site; });
  return Others.empty() || mayRunFirst(Site.Block, Others, Runs);
}

void GuardFinder::addParameters(EarlyTests &Result, const Polynomial &P) const {
  for (AtomId Id : make_first_range(Nest.Values))
    if (!Nest.Atoms[Id].Scope && Nest.Atoms.mentions(P, Id))
      Result.Parameters.insert(Id);
}

void GuardFinder::addParameters(EarlyTests &Result, const Condition &Test) const {
  addParameters(Result, Test.Value);
  for (const Condition &Operand : Test.Operands)
    addParameters(Result, Operand);
}

void GuardFinder::addTest(EarlyTests &Result, Assumption Kind, const isl::set &Holds) const {
  Result.Tests.push_back({Kind, toExpression(dropIrrelevantParameters(Holds))});
}

void GuardFinder::addObligations(EarlyTests &Result, BasicBlock *Block, const Obligations &Needs) {
  isl::set Domain = Sets.getDomain(Block);
  for (Obligation Need : Needs) {
    Need.Value = Nest.Atoms.linearize(Need.Value);
    if (Nest.Atoms.isAffine(Need.Value)) {
      isl::set Failing = findViolations(Sets, Domain, Need);
      if (!Failing.intersect(Known).is_empty().is_true())
        addTest(Result, Need.Kind, simplify(Failing).complement());
    } else if (!Domain.is_empty().is_true()) {
      Result.Tests.push_back({Need.Kind, buildProductTest(Sets, Nest.Atoms, Domain, Need)});
    }
    addParameters(Result, Need.Value);
  }
}

const EarlyTests &GuardFinder::getBranchTests(BasicBlock *Block) {
  auto [Entry, IsNew] = BranchTests.try_emplace(Block);
  if (IsNew) {
    addObligations(Entry->second, Block, Nest.TestNeeds.lookup(Block));
    addParameters(Entry->second, Nest.Tests.at(Block));
  }
  return Entry->second;
}

Error GuardFinder::addEarlyStores(LoadGuard &Guard, const HoistedLoad &Hoisted) {
  for (const Instruction *Writer : Writers) {
    auto Found = Nest.Stores.find(Writer);
    auto Follows = [&](const LoadSite &Site) {
      return is_contained(Site.EarlierStores, Writer) && mayBeFirst(Site, Hoisted, Guard.Runs);
    };
    if (Found != Nest.Stores.end() && none_of(Hoisted.Sites, Follows) &&
        !mayRunFirst(Found->second.Block, Hoisted.Sites, Guard.Runs))
      continue;
    if (Found == Nest.Stores.end() || !hasClosedRange(Found->second.Access, Nest.Atoms))
      return decline(Reason::WrittenBound,
                     "a size or pointer is read from memory that the nest may write; copy it to a "
                     "local variable first",
                     Hoisted.Load->getDebugLoc());
    const SourceStore &Store = Found->second;
    if (std::optional<Range> Written = findRange(
            Nest, Sets, Touch{Store.Access, Sets.getDomain(Store.Block), Store.Element})) {
      Guard.Stores.push_back({Writer, *Written, {}});
      addObligations(Guard.Stores.back().Needs, Store.Block, Store.Needs);
    }
  }
  return Error::success();
}

/// A check that fails ends the original before the load.
Error GuardFinder::addEarlyChecks(LoadGuard &Guard, const HoistedLoad &Hoisted) {
  for (const Check &Own : Nest.Checks) {
    auto Follows = [&](const LoadSite &Site) {
      return is_contained(Site.EarlierChecks, Own.Key) && mayBeFirst(Site, Hoisted, Guard.Runs);
    };
    if (none_of(Hoisted.Sites, Follows) && !mayRunFirst(Own.Block, Hoisted.Sites, Guard.Runs))
      continue;
    // The lengths of later array rows do not bear on the first iteration that loads anything.
    auto IsInspected = [&](const Obligation &Need) {
      return !Nest.Atoms.getOpaquePart(Need.Value).isZero();
    };
    if (any_of(Own.Needs, [](const Obligation &Need) { return Need.Kind == Assumption::Length; }))
      continue;
    if (any_of(Own.Needs, IsInspected))
      return decline(Reason::GuardedBound,
                     "a size or pointer is loaded only after a check on data; copy it to a local "
                     "variable first",
                     Hoisted.Load->getDebugLoc());
    addObligations(Guard.Control, Own.Block, Own.Needs);
  }
  return Error::success();
}

Expected<LoadGuard> GuardFinder::findGuard(const HoistedLoad &Hoisted) {
  LoadGuard Guard;
  for (const LoadSite &Site : Hoisted.Sites) {
    if (Polly.dependsOnData(Site.Block) && !Hoisted.IsSpeculatable)
      return decline(Reason::GuardedBound,
                     "a size or pointer is loaded only under a test on data; copy it to a local "
                     "variable first",
                     Hoisted.Load->getDebugLoc());
    isl::set Runs = Sets.getDomain(Site.Block).params();
    Guard.Runs = &Site == Hoisted.Sites.begin() ? Runs : Guard.Runs.unite(Runs);
  }
  Guard.Runs = dropIrrelevantParameters(Guard.Runs);
  if (Hoisted.IsSpeculatable)
    return Guard;

  if (!Known.is_subset(Sets.getTerminating()).is_true())
    addTest(Guard.Control, Assumption::Range, Sets.getTerminating());
  for (BasicBlock *Block : Nest.Root->blocks())
    if (Nest.Tests.contains(Block) && mayRunFirst(Block, Hoisted.Sites, Guard.Runs)) {
      const EarlyTests &Branch = getBranchTests(Block);
      append_range(Guard.Control.Tests, Branch.Tests);
      Guard.Control.Parameters.insert_range(Branch.Parameters);
    }
  if (Error E = addEarlyChecks(Guard, Hoisted))
    return E;
  if (Error E = addEarlyStores(Guard, Hoisted))
    return E;
  return Guard;
}

Expected<std::vector<LoadGuard>> findLoadGuards(const NormalNest &Nest, const IndexSets &Sets,
                                                const PollyModel &Polly, const isl::set &Known) {
  GuardFinder Finder(Nest, Sets, Polly, Known);
  std::vector<LoadGuard> Guards;
  for (const HoistedLoad &Hoisted : Nest.HoistedLoads)
    if (Error E = Finder.findGuard(Hoisted).moveInto(Guards.emplace_back()))
      return E;
  return Guards;
}

} // namespace motzkin
