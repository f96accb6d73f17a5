#include "pass/model/IndexSets.h"
#include "pass/support/Decline.h"
#include "llvm/Support/TimeProfiler.h"
#include "isl/aff.h"
#include "isl/map.h"
#include "isl/options.h"
#include "isl/set.h"

using namespace llvm;

namespace motzkin {

static constexpr unsigned long MaxOperations = 300000;
static constexpr int MaxPieces = 64;

isl::ast_build getExpressionBuilder(const isl::space &Space) {
  return isl::ast_build::from_context(isl::set::universe(Space.params()));
}

isl::set merge(const isl::set &Set) {
  // With quotients isl can add points: it makes 0..5 of {0, 1} and {0, 2, 4}.
  isl::set Merged = Set.coalesce();
  bool IsSafe = Set.involves_locals().is_false() || Merged.is_subset(Set).is_true();
  return IsSafe ? Merged : Set;
}

isl::set simplify(const isl::set &Set) {
  // Merging compares all pairs of pieces.
  isl::set Merged = isl_set_n_basic_set(Set.get()) > 2 * MaxPieces ? isl::set() : merge(Set);
  return isl_set_n_basic_set(Merged.get()) > MaxPieces ? isl::set() : Merged;
}

IndexSets::IndexSets(const NormalNest &Nest) : Nest(Nest), Context(isl_ctx_alloc(), isl_ctx_free) {
  isl_options_set_on_error(Context.get(), ISL_ON_ERROR_CONTINUE);
  ParameterSpace = isl::space::params_alloc(getContext(), 0);
  for (AtomId Id : Nest.Parameters)
    ParameterSpace = ParameterSpace.add_param(getParameterId(Id));
}

Expected<std::unique_ptr<IndexSets>> IndexSets::build(const NormalNest &Nest) {
  TimeTraceScope Scope("MotzkinDomains");
  std::unique_ptr<IndexSets> Sets(new IndexSets(Nest));
  if (Error E = Sets->findDomains())
    return E;
  return Sets;
}

isl::set IndexSets::alignParameters(isl::set Set) const {
  Set = Set.align_params(ParameterSpace);
  int Columns = Nest.Parameters.size(), Extra = isl_set_dim(Set.get(), isl_dim_param) - Columns;
  return Extra > 0 ? Set.project_out(isl::dim::param, Columns, Extra) : Set;
}

polly::IslMaxOperationsGuard IndexSets::startQuota() const {
  return {Context.get(), MaxOperations};
}

isl::id IndexSets::getParameterId(isl::ctx Context, AtomId Parameter) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): isl keeps a pointer, and never follows it.
  void *Tag = reinterpret_cast<void *>(uintptr_t(Parameter));
  return isl::id::alloc(Context, "p" + std::to_string(Parameter), Tag);
}

isl::pw_aff IndexSets::atomToFunction(AtomId Id, const isl::space &Space) const {
  const Atom &A = Nest.Atoms[Id];
  if (!A.Scope)
    return isl::manage(isl_pw_aff_param_on_domain_id(isl::set::universe(Space).release(),
                                                     getParameterId(Id).release()));
  if (A.Kind == Atom::Counter)
    return isl::pw_aff::var_on_domain(isl::local_space(Space), isl::dim::set,
                                      A.Scope->getLoopDepth() - 1);
  isl::pw_aff Left = toFunction(A.Left, Space), Right = toFunction(A.Right, Space);
  switch (A.Kind) {
  case Atom::Min:
    return Left.min(Right);
  case Atom::Max:
    return Left.max(Right);
  case Atom::IfNonNegative:
  case Atom::IfZero: {
    isl::set Edge = isl::manage(
        (A.Kind == Atom::IfZero ? isl_pw_aff_zero_set : isl_pw_aff_nonneg_set)(Left.copy()));
    return Right.intersect_domain(Edge).union_add(toFunction(0, Space));
  }
  case Atom::Floor:
    return Left.div(Right).floor();
  default:
    return Left.tdiv_q(Right);
  }
}

isl::pw_aff IndexSets::toFunction(const Polynomial &P, const isl::space &Space) const {
  auto Number = [&](int64_t Value) {
    return isl::manage(isl_val_int_from_si(Space.ctx().get(), Value));
  };
  isl::pw_aff Sum = isl::aff(isl::local_space(Space), Number(P.coefficient({})));
  Polynomial Linear = Nest.Atoms.linearize(P);
  for (const Polynomial::Term &T : Linear.terms())
    if (!T.Atoms.empty())
      Sum = Sum.add(atomToFunction(T.Atoms.front(), Space).scale(Number(T.Coefficient)));
  return Sum;
}

isl::set IndexSets::toSet(const Condition &Test, const isl::space &Space) const {
  if (Test.Kind == Condition::And || Test.Kind == Condition::Or) {
    isl::set Left = toSet(Test.Operands[0], Space), Right = toSet(Test.Operands[1], Space);
    return simplify(Test.Kind == Condition::And ? Left.intersect(Right) : Left.unite(Right));
  }
  auto Compare = Test.Kind == Condition::NonNegative ? isl_pw_aff_nonneg_set
                 : Test.Kind == Condition::Zero      ? isl_pw_aff_zero_set
                                                     : isl_pw_aff_non_zero_set;
  return simplify(isl::manage(Compare(toFunction(Test.Value, Space).release())));
}

/// Whether every way from \p From leads to \p To before this iteration of \p L ends.
static bool alwaysLeadsTo(BasicBlock *From, BasicBlock *To, const Loop &L) {
  SmallSetVector<BasicBlock *, 16> Reached;
  Reached.insert(From);
  for (unsigned Next = 0; Next < Reached.size(); ++Next)
    for (BasicBlock *Successor : successors(Reached[Next])) {
      if (Successor == L.getHeader() || !L.contains(Successor))
        return false;
      if (Successor != To)
        Reached.insert(Successor);
    }
  return true;
}

/// The first block of the same loop that runs in just the same iterations.
BasicBlock *IndexSets::findFirstTwin(BasicBlock *Block) const {
  const Loop *L = Nest.LI.getLoopFor(Block);
  while (Block != L->getHeader()) {
    BasicBlock *Before = Nest.DT.getNode(Block)->getIDom()->getBlock();
    while (Nest.LI.getLoopFor(Before) != L)
      Before = Nest.LI.getLoopFor(Before)->getLoopPreheader();
    if (!alwaysLeadsTo(Before, Block, *L))
      break;
    Block = Before;
  }
  return Block;
}

/// Where an iteration that has begun gets to the block, whatever the outer loops' bounds.
isl::set IndexSets::getPath(BasicBlock *Block) {
  Block = findFirstTwin(Block);
  if (auto Known = Paths.find(Block); Known != Paths.end())
    return Known->second;
  isl::space Space(getContext(), 0, Nest.LI.getLoopDepth(Block));
  if (Nest.LI.isLoopHeader(Block))
    return isl::set::universe(Space);
  isl::set Path = isl::set::empty(Space);
  for (BasicBlock *Predecessor : predecessors(Block))
    Path = simplify(Path.unite(getPath(Predecessor, Block)));
  return Paths[Block] = Path;
}

isl::set IndexSets::getPath(BasicBlock *From, BasicBlock *To) {
  isl::set Path = getPath(From);
  auto *Branch = cast<BranchInst>(From->getTerminator());
  auto Test = Nest.Tests.find(From);
  if (Test == Nest.Tests.end() || all_equal(Branch->successors()))
    return Path;
  return simplify(Path.intersect(
      toSet(Branch->getSuccessor(0) == To ? Test->second : !Test->second, Path.get_space())));
}

isl::set IndexSets::getDomain(BasicBlock *Block) const {
  return Nest.Root->contains(Block) ? Domains.lookup(findFirstTwin(Block))
                                    : isl::set::universe(isl::space(getContext(), 0, 0));
}

/// From each point to those that are greater in the last dimension and equal in the others.
static isl::map getLaterIterations(const isl::space &Space, unsigned Last) {
  isl::map Later = isl::map::universe(Space.map_from_set());
  for (unsigned Outer = 0; Outer < Last; ++Outer)
    Later = Later.equate(isl::dim::in, Outer, isl::dim::out, Outer);
  return Later.order_lt(isl::dim::in, Last, isl::dim::out, Last);
}

Error IndexSets::findDomains() {
  polly::IslMaxOperationsGuard Quota = startQuota();
  Terminating = isl::set::universe(isl::space::params_alloc(getContext(), 0));
  for (Loop *L : Nest.Root->getLoopsInPreorder()) {
    unsigned Own = L->getLoopDepth() - 1;
    isl::space Space(getContext(), 0, Own + 1);
    isl::set Counted = isl::set::universe(Space).lower_bound_si(isl::dim::set, Own, 0);
    isl::set Exits = simplify(Counted.subtract(getPath(L->getLoopLatch(), L->getHeader())));
    isl::set Starts = getDomain(L->getLoopPreheader());
    isl::set Endless = Starts.subtract(Exits.project_out(isl::dim::set, Own, 1));
    if (!Endless.is_empty().is_true()) {
      Terminating = simplify(Terminating.subtract(Endless.params()));
      Starts = Starts.subtract(Endless);
    }
    isl::set Begun = Starts.add_dims(isl::dim::set, 1);
    isl::set AfterExit = simplify(Exits.apply(getLaterIterations(Space, Own)));
    for (BasicBlock *Block : L->blocks()) {
      if (Nest.LI.getLoopFor(Block) != L || findFirstTwin(Block) != Block)
        continue;
      isl::set Reached = simplify(getPath(Block).intersect(Counted).subtract(AfterExit));
      Domains[Block] = simplify(Begun.intersect(Reached));
      if (Domains[Block].is_null() || Terminating.is_null())
        return overBudget("modelling its bounds");
      MOTZKIN_ASSERT(isl_set_dim(Domains[Block].get(), isl_dim_param) <=
                         int(Nest.Parameters.size()),
                     "domains mention only the planner's parameters");
    }
  }
  return Error::success();
}

isl::map IndexSets::getCells(const ArrayAccess &Access, const isl::set &Domain,
                             Type *Element) const {
  isl::map Cells = isl::map::from_domain(Domain);
  auto GetMap = [&](const std::optional<Polynomial> &P) {
    return P && Nest.Atoms.isAffine(*P) ? isl::map::from_pw_aff(toFunction(*P, Domain.get_space()))
                                        : isl::map::from_domain(Domain).add_dims(isl::dim::out, 1);
  };
  for (const Polynomial &Subscript :
       concat<const Polynomial>(Access.Coordinates, Access.Subscripts))
    Cells = Cells.flat_range_product(GetMap(Subscript));
  if (!Access.Subscripts.empty())
    return Cells;

  isl::space Line(Domain.ctx(), 0, 1);
  isl::pw_aff Byte = isl::pw_aff::var_on_domain(isl::local_space(Line), isl::dim::set, 0);
  int64_t Size = Nest.F.getDataLayout().getTypeStoreSize(Element);
  isl::pw_aff End = Byte.add(toFunction(Size, Line));
  isl::map Bytes = isl::manage(isl_pw_aff_le_map(Byte.copy(), Byte.copy()))
                       .intersect(isl::manage(isl_pw_aff_gt_map(End.copy(), Byte.copy())));
  return Cells.flat_range_product(
      GetMap(Access.Offset ? std::optional(*Access.Offset - Access.RowStart) : std::nullopt)
          .apply_range(Bytes));
}

} // namespace motzkin
