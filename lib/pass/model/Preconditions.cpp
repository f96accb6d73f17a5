#include "pass/model/Preconditions.h"
#include "pass/model/Violations.h"
#include "pass/normalize/Parameters.h"
#include "pass/support/Decline.h"
#include "llvm/Support/TimeProfiler.h"
#include "isl/set.h"

using namespace llvm;

namespace motzkin {

static constexpr int MaxCheckPieces = 24;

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

static Error addObligations(Preconditions &Result, const NormalNest &Nest, const IndexSets &Sets,
                            const PollyModel &Polly) {
  for (const auto &[Block, Need] : listObligations(Nest, Polly)) {
    isl::set Domain = Sets.getDomain(Block);
    if (!Nest.Atoms.isAffine(Need.Value)) {
      if (Domain.is_empty().is_true())
        continue;
      Result.ProductTests.push_back(buildProductTest(Sets, Nest.Atoms, Domain, Need));
      if (isl_ctx_last_error(Sets.getContext().get()) == isl_error_quota)
        return overBudget("its run-time check");
      if (Result.ProductTests.back().is_null())
        return decline(Reason::Wrap,
                       "a product of loop counters may wrap around; use a signed type",
                       Block->getTerminator()->getDebugLoc());
      continue;
    }
    isl::set Failing = findViolations(Sets, Domain, Need);
    if (Failing.intersect(Result.Known).is_empty().is_true())
      continue;
    Failing = simplify(Failing);
    isl::set Runs = coverParameters(Domain);
    // Rows are seldom too short, so their test may as well apply where the block does not run.
    // That makes it one comparison.
    Result.Valid =
        Need.IsSubscript
            ? Result.Valid.intersect(Failing.remove_divs().complement().gist(Runs.remove_divs()))
            : Result.Valid.subtract(Failing);
    Result.Valid = simplify(Result.Valid);
    if (isTooComplex(Result.Valid))
      return overBudget("its run-time check");
    if (Result.Valid.intersect(Result.Known).intersect(Runs).is_empty().is_true())
      return decline(Need.IsSubscript ? Reason::NeverValid : Reason::Wrap,
                     Need.IsSubscript
                         ? "its subscripts leave their rows"
                         : "an index wraps around the range of its type; use a wider, signed one",
                     Block->getTerminator()->getDebugLoc());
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

Expected<Preconditions> findPreconditions(const NormalNest &Nest, const IndexSets &Sets,
                                          const PollyModel &Polly) {
  TimeTraceScope Scope("MotzkinPreconditions");
  polly::IslMaxOperationsGuard Quota = Sets.startQuota();
  Preconditions Result;
  Result.Known = findKnown(Nest, Sets);
  // With the original's narrower counters, an endless loop may wrap around and end.
  Result.Valid = Sets.getTerminating();
  if (Error E = addObligations(Result, Nest, Sets, Polly))
    return E;
  if (Error E = findLoadGuards(Nest, Sets, Polly, Result.Known).moveInto(Result.LoadGuards))
    return E;
  if (Error E = findOverlaps(Nest, Sets).moveInto(Result.Arrays))
    return E;
  Result.Valid = merge(Result.Valid.intersect(Result.Known));
  bool Useful = allowsRealWork(Sets, Polly, Result.Valid);
  Result.Valid = merge(Result.Valid.gist(Result.Known));
  if (Quota.hasQuotaExceeded() || isTooComplex(Result.Valid))
    return overBudget("its run-time check");
  if (!Useful)
    return decline(Reason::NeverValid,
                   "its subscripts leave their rows or its indices wrap around, so "
                   "a run-time check would never pass");
  return Result;
}

} // namespace motzkin
