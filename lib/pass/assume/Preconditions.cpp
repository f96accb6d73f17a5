#include "pass/assume/Preconditions.h"
#include "pass/assume/Shapes.h"
#include "pass/assume/Violations.h"
#include "pass/normalize/Parameters.h"
#include "pass/support/Decline.h"
#include "llvm/Support/TimeProfiler.h"
#include "isl/set.h"

using namespace llvm;

namespace motzkin {

static constexpr int MaxCheckPieces = 24, MaxMergedPieces = 6;
static constexpr unsigned MaxTests = 32;

static isl::set findKnown(const NormalNest &Nest, const IndexSets &Sets) {
  isl::space Space = isl::space(Sets.getContext(), 0, 0);
  isl::set Known = isl::set::universe(Space);
  for (auto [Id, Value] : Nest.Values) {
    const Atom &A = Nest.Atoms[Id];
    if (A.Scope)
      continue;
    isl::pw_aff Parameter = Sets.toFunction(Polynomial::atom(Id), Space);
    int64_t Limit = int64_t(1) << std::min(getMagnitudeBits(Value), ParameterBits);
    Known = Known.intersect(Parameter.le_set(Sets.toFunction(Limit - 1, Space)))
                .intersect(Parameter.ge_set(
                    Sets.toFunction(A.Kind == Atom::Unsigned ? 0 : -Limit, Space)));
  }
  return Known.params();
}

static bool isTooComplex(const isl::set &Valid) {
  return Valid.is_null() || isl_set_n_basic_set(Valid.get()) > MaxCheckPieces;
}

static void addOperandNeeds(Obligations &Needs, const Polynomial &P, const AtomTable &Atoms) {
  for (const Polynomial::Term &T : P.terms())
    for (AtomId Id : T.Atoms)
      if (Atoms[Id].Scope && !Atoms[Id].Left.isZero()) {
        Needs.push_back({Atoms[Id].Left, INT64_MIN, INT64_MAX});
        addOperandNeeds(Needs, Atoms[Id].Left, Atoms);
        addOperandNeeds(Needs, Atoms[Id].Right, Atoms);
      }
}

/// A test that is copied with its statement is computed in 64 bits, and as one difference.
static void addTestNeeds(Obligations &Needs, const Condition &Test, const AtomTable &Atoms) {
  for (const Condition &Operand : Test.Operands)
    addTestNeeds(Needs, Operand, Atoms);
  if (!Test.Value.asConstant())
    Needs.push_back({Test.Value - Test.getMovedConstant(), INT64_MIN, INT64_MAX});
  addOperandNeeds(Needs, Test.Value, Atoms);
}

static std::vector<std::pair<BasicBlock *, Obligation>> listObligations(const NormalNest &Nest,
                                                                        const PollyModel &Polly) {
  std::vector<std::pair<BasicBlock *, Obligation>> All = Nest.Needs;
  for (BasicBlock *Block : Nest.Root->blocks())
    if (auto Test = Nest.Tests.find(Block); Test != Nest.Tests.end() && Polly.keepsBranch(Block)) {
      Obligations Needs;
      addTestNeeds(Needs, Test->second, Nest.Atoms);
      for (const Obligation &Need : Needs)
        All.emplace_back(Block, Need);
    }
  return All;
}

namespace {

/// The parameters for which the affine conditions hold, as a conjunction of sets.
class ValidParameters {
public:
  ValidParameters(const IndexSets &Sets, const isl::set &Known) : Known(Known) {
    // With the original's narrower counters, an endless loop may wrap around and end.
    Valid.emplace_back(Assumption::Range, Sets.getTerminating());
  }

  /// Leaves out \p Failing, a part of \p Runs.
  Error exclude(Assumption Kind, isl::set Failing, function_ref<isl::set()> GetRuns,
                const DebugLoc &Where);

  isl::set Known;
  SmallVector<std::pair<Assumption, isl::set>, 4> Valid;
};

} // namespace

static Error neverValid(Assumption Kind, const DebugLoc &Where) {
  if (Kind == Assumption::Range)
    return decline(Reason::Wrap,
                   "an index wraps around the range of its type; use a wider, signed one", Where);
  return decline(Reason::NeverValid,
                 Kind == Assumption::Check ? "a branch that leaves it, or calls a function, is "
                                             "taken whenever it runs; move that out of the nest"
                                           : "its subscripts leave their rows",
                 Where);
}

Error ValidParameters::exclude(Assumption Kind, isl::set Failing, function_ref<isl::set()> GetRuns,
                               const DebugLoc &Where) {
  if (Failing.intersect(Known).is_empty().is_true())
    return Error::success();
  Failing = simplify(Failing);
  isl::set Runs = GetRuns(), Holds = Failing.complement();
  // Most assumptions are seldom false, so their test may as well apply where nothing runs. That
  // makes it one comparison.
  if (Kind != Assumption::Range && Kind != Assumption::Check)
    Holds = Failing.remove_divs().complement().gist(Runs.remove_divs());
  Holds = simplify(Holds);
  if (isTooComplex(Holds) || Valid.size() == MaxTests)
    return overBudget("its run-time check");

  // Conditions merge while that keeps them simple. Each union could double the pieces.
  auto Last = find_if(reverse(Valid), [&](const auto &Entry) { return Entry.first == Kind; });
  isl::set Both = Last == Valid.rend() ? isl::set() : simplify(Last->second.intersect(Holds));
  if (!Both.is_null() && isl_set_n_basic_set(Both.get()) <= MaxMergedPieces)
    Holds = Last->second = Both;
  else
    Valid.emplace_back(Kind, Holds);
  return Holds.intersect(Known).intersect(Runs).is_empty().is_true() ? neverValid(Kind, Where)
                                                                     : Error::success();
}

static Error addObligations(Preconditions &Result, ValidParameters &Valid, const NormalNest &Nest,
                            const IndexSets &Sets, const PollyModel &Polly) {
  for (const auto &[Block, Need] : listObligations(Nest, Polly)) {
    isl::set Domain = Sets.getDomain(Block);
    if (Nest.Atoms.isAffine(Need.Value)) {
      if (Error E = Valid.exclude(
              Need.Kind, findViolations(Sets, Domain, Need),
              [&] { return coverParameters(Domain); }, Block->getTerminator()->getDebugLoc()))
        return E;
    } else if (Nest.Atoms.getOpaquePart(Need.Value).isZero() && !Domain.is_empty().is_true()) {
      Result.Tests.push_back({Need.Kind, buildProductTest(Sets, Nest.Atoms, Domain, Need)});
    }
  }
  return inspectObligations(Nest, Sets, Valid.Known).moveInto(Result.Inspections);
}

static Error addShapes(Preconditions &Result, ValidParameters &Valid, const NormalNest &Nest,
                       const IndexSets &Sets) {
  for (const auto &[Base, Own] : Nest.Arrays) {
    const auto *Store = find_if(Nest.Accesses, [&, Base = Base](const auto &Entry) {
      return Entry.second.Base == Base && isa<StoreInst>(Entry.first);
    });
    if (Store == Nest.Accesses.end())
      continue;
    ShapeConditions Shape = findShapeConditions(Nest, Sets, Base);
    if (Own.IsUnordered)
      Result.Tests.push_back({Assumption::Shape, Shape.HasOrder});
    for (const auto &[Failing, Runs] : Shape.Overruns)
      if (Error E = Valid.exclude(
              Assumption::Shape, Failing, [&, &Runs = Runs] { return Runs; },
              Store->first->getDebugLoc()))
        return E;
  }
  return Error::success();
}

/// Whether the check can pass while one of the deepest statements repeats in each of its loops.
static bool allowsRealWork(const IndexSets &Sets, const PollyModel &Polly, const isl::set &Valid) {
  unsigned Depth = 0;
  for (const polly::ScopStmt *Statement : Polly.getStatements())
    if (!Sets.getDomain(Statement->getEntryBlock()).is_empty().is_true())
      Depth = std::max(Depth, Statement->getNumIterators());
  bool Possible = false;
  for (const polly::ScopStmt *Statement : Polly.getStatements()) {
    if (Statement->getNumIterators() != Depth)
      continue;
    isl::set Busy = Sets.getDomain(Statement->getEntryBlock());
    for (unsigned Loop = 0; Loop < Depth; ++Loop)
      Busy = Busy.lower_bound_si(isl::dim::set, Loop, 1);
    if (Busy.is_empty().is_true())
      continue;
    if (Busy.intersect_params(Valid).is_empty().is_false())
      return true;
    Possible = true;
  }
  return !Possible && Valid.is_empty().is_false();
}

/// Reordered loops may walk far to find that there is nothing to do, where the original ends at
/// once.
static isl::set findNonEmpty(const IndexSets &Sets, const PollyModel &Polly) {
  isl::set Runs = isl::set::empty(isl::space::params_alloc(Sets.getContext(), 0));
  for (const polly::ScopStmt *Statement : Polly.getStatements())
    Runs =
        Runs.unite(Sets.getDomain(Statement->getEntryBlock()).remove_divs().params().remove_divs());
  return isl::manage(isl_set_plain_unshifted_simple_hull(merge(Runs).release()));
}

static Error addAffineTests(Preconditions &Result, const ValidParameters &Valid,
                            const IndexSets &Sets, const PollyModel &Polly) {
  isl::set All = Valid.Known;
  for (auto [Kind, Own] : Valid.Valid) {
    if (isl_set_plain_is_universe(Own.get()) == isl_bool_true)
      continue;
    if (isl_set_n_basic_set(All.get()) * isl_set_n_basic_set(Own.get()) <= MaxCheckPieces)
      All = merge(All.intersect(Own));
    Own = merge(merge(Own.intersect(Valid.Known)).gist(Valid.Known));
    if (isTooComplex(Own))
      return overBudget("its run-time check");
    if (isl_set_plain_is_universe(Own.get()) != isl_bool_true)
      Result.Tests.push_back({Kind, toExpression(Own)});
  }
  if (allowsRealWork(Sets, Polly, All))
    return Error::success();
  return decline(Reason::NeverValid, "its subscripts leave their rows, its indices wrap around "
                                     "or a check in it fails, so the original would always run");
}

Expected<Preconditions> findPreconditions(const NormalNest &Nest, const IndexSets &Sets,
                                          const PollyModel &Polly, bool RequiresWork) {
  TimeTraceScope Scope("MotzkinPreconditions");
  Preconditions Result;
  ValidParameters Valid(Sets, findKnown(Nest, Sets));
  const std::function<Error()> Steps[] = {
      [&] { return addObligations(Result, Valid, Nest, Sets, Polly); },
      [&] { return addShapes(Result, Valid, Nest, Sets); },
      [&] { return findLoadGuards(Nest, Sets, Polly, Valid.Known).moveInto(Result.LoadGuards); },
      [&] { return findOverlaps(Nest, Sets).moveInto(Result.Arrays); },
      [&] {
        if (isl::set Runs = RequiresWork ? findNonEmpty(Sets, Polly) : isl::set();
            isl_set_plain_is_universe(Runs.get()) == isl_bool_false)
          Result.Tests.push_back({Assumption::Size, toExpression(Runs)});
        return addAffineTests(Result, Valid, Sets, Polly);
      }};
  for (const auto &Step : Steps) {
    polly::IslMaxOperationsGuard Quota = Sets.startQuota();
    Error Failure = Step();
    if (Quota.hasQuotaExceeded()) {
      consumeError(std::move(Failure));
      return overBudget("its run-time check");
    }
    if (Failure)
      return Failure;
  }
  return Result;
}

} // namespace motzkin
