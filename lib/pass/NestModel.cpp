#include "NestModel.h"
#include "Decline.h"
#include "StatementCosts.h"
#include "polly/Support/GICHelper.h"
#include "polly/Support/ISLTools.h"
#include "llvm/ADT/SmallBitVector.h"
#include "llvm/Support/TimeProfiler.h"
#include "isl/map.h"
#include "isl/schedule_node.h"
#include "isl/set.h"

using namespace llvm;

namespace motzkin {

static constexpr unsigned long MaxOracleOperations = 200000;

NestModel::~NestModel() {
  for (mz_body &Body : Bodies)
    mz_set_clear(&Body.domain);
  for (Statement &S : Statements)
    for (mz_access &Access : S.Accesses)
      mz_matrix_clear(&Access.subscripts);
  mz_nest_clear_dependences(&Nest);
}

/// Puts the parameters in column order, and projects out those that only checks use.
isl::set NestModel::alignParameters(isl::set Set) const {
  Set = Set.align_params(ParameterSpace);
  int Extra = isl_set_dim(Set.get(), isl_dim_param) - int(Parameters.size());
  return Extra > 0 ? Set.project_out(isl::dim::param, Parameters.size(), Extra) : Set;
}

std::optional<Polynomial> NestModel::toIndices(const Polynomial &P, unsigned Body) {
  NormalNest &Normal = Polly.Nest;
  Polynomial Result = P;
  // Inner loops go first, since their starts are in terms of the outer counters.
  for (const Loop *L : reverse(Statements[Body].Loops)) {
    const LoopIndex &Index = Normal.Indices[L];
    AtomId Counter = Normal.Atoms.intern({Atom::Counter, nullptr, nullptr, L});
    if (Index.Step != 1 && Normal.Atoms.mentions(Result, Counter))
      return std::nullopt;
    if (Index.Start.isZero())
      continue;
    AtomId Own = Normal.Atoms.intern({Atom::Index, nullptr, nullptr, L});
    Result = Normal.Atoms.replace(Result, Counter, Polynomial::atom(Own) - Index.Start);
  }
  return Result.isValid() ? std::optional(Result) : std::nullopt;
}

/// Appends the terms that have a column, and returns whether all did.
bool NestModel::addRow(mz_matrix &Matrix, const Polynomial &P) const {
  int64_t *Row = mz_matrix_push(&Matrix);
  bool Complete = Row != nullptr;
  for (const Polynomial::Term &T : Row ? P.terms() : ArrayRef<Polynomial::Term>()) {
    const Atom *A = T.Atoms.size() == 1 ? &Polly.Nest.Atoms[T.Atoms[0]] : nullptr;
    if (T.Atoms.empty())
      Row[0] = T.Coefficient;
    else if (A && (A->Kind == Atom::Counter || A->Kind == Atom::Index))
      Row[Parameters.size() + A->Scope->getLoopDepth()] = T.Coefficient;
    else if (A && is_contained(Parameters, T.Atoms[0]))
      Row[1 + (find(Parameters, T.Atoms[0]) - Parameters.begin())] = T.Coefficient;
    else
      Complete = false;
  }
  return Complete;
}

void NestModel::addAccess(polly::MemoryAccess &Access, unsigned Body) {
  NormalNest &Normal = Polly.Nest;
  Statement &S = Statements[Body];
  Instruction *I = Access.getAccessInstruction();
  Value *Base = Access.getOriginalBaseAddr();
  const auto *Scalar = find_if(Normal.Variables, [&](const Variable &V) { return V.Slot == Base; });
  const Loop *Private = Scalar != Normal.Variables.end() ? Scalar->PrivateTo : nullptr;
  if (Bases.insert(Base))
    Arrays.push_back({int(I->getDataLayout().getTypeAllocSize(getLoadStoreType(I))),
                      Private ? int(Private->getLoopDepth()) : 0});

  mz_access Result{int(find(Bases, Base) - Bases.begin()), Access.isWrite(), true, {}, nullptr};
  mz_matrix_init(&Result.subscripts, 1 + Parameters.size() + S.Loops.size());
  if (Scalar != Normal.Variables.end()) {
    for (const Loop *L : ArrayRef(S.Loops).take_front(Arrays[Result.array].private_depth))
      Result.is_exact &= addRow(Result.subscripts, Normal.Atoms.counter(L));
  } else {
    const ArrayAccess &Record = Normal.Accesses[I];
    Result.is_exact = !Record.Subscripts.empty();
    for (const Polynomial &Subscript : Record.Subscripts) {
      std::optional<Polynomial> OnIndices = toIndices(Subscript, Body);
      Result.is_exact &= addRow(Result.subscripts, OnIndices.value_or(Subscript)) && OnIndices;
    }
  }
  S.Accesses.push_back(Result);
  S.Origins.push_back(&Access);
}

Error NestModel::addStatement(polly::ScopStmt &Stmt) {
  if (Stmt.getNumIterators() > MZ_MAX_DEPTH)
    return overBudget("its depth");
  Statement &S = Statements.emplace_back(Statement{&Stmt, {}, {}, {}, {}});
  mz_body &Body = Bodies.emplace_back();
  isl::set Domain = Stmt.getDomain().reset_tuple_id();
  isl::map ToIndices = isl::map::from_domain(Domain);
  bool IsIdentity = true;
  for (unsigned Depth = 0; Depth < Stmt.getNumIterators(); ++Depth) {
    Loop *L = S.Loops.emplace_back(Stmt.getLoopForDimension(Depth));
    LoopNumbers.insert(L);
    Body.loops[Depth] = find(LoopNumbers, L) - LoopNumbers.begin();
    const LoopIndex &Index = Polly.Nest.Indices[L];
    IsIdentity &= Index.Start.isZero() && Index.Step == 1;
    Polynomial Value = Index.Start + Polly.Nest.Atoms.counter(L) * Index.Step;
    ToIndices = ToIndices.flat_range_product(
        isl::map::from_pw_aff(Polly.toFunction(Value, Domain.get_space())));
  }
  if (!IsIdentity) {
    S.ToIndices = ToIndices;
    Domain = ToIndices.range();
  }
  Domain = Domain.detect_equalities().coalesce().align_params(ParameterSpace);
  int Foreign = isl_set_dim(Domain.get(), isl_dim_param) - int(Parameters.size());
  if (Foreign > 0 && Domain.involves_dims(isl::dim::param, Parameters.size(), Foreign).is_true())
    return decline("Polly", "Polly's model of it has an unknown parameter");

  for (polly::MemoryAccess *Access : Stmt)
    addAccess(*Access, Statements.size() - 1);
  Body.access_count = S.Accesses.size();
  Body.accesses = S.Accesses.data();
  estimateCosts(Body, Stmt, Polly.Nest);
  Body.fits_lanes &= all_of(S.Accesses, [](const mz_access &Access) { return Access.is_exact; });
  return check(toMatrices(Body.domain, alignParameters(Domain)), "modelling it");
}

/// The leaves of Polly's schedule come in the order of execution; its list of statements does not.
static void listStatements(const isl::schedule_node &Node, SetVector<polly::ScopStmt *> &List) {
  if (Node.isa<isl::schedule_node_leaf>().is_true())
    for (const isl::set &Domain : Node.get_universe_domain().get_set_list())
      List.insert(static_cast<polly::ScopStmt *>(Domain.get_tuple_id().get_user()));
  for (unsigned Child : seq(unsignedFromIslSize(Node.n_children())))
    listStatements(Node.child(Child), List);
}

Expected<std::unique_ptr<NestModel>> NestModel::build(PollyModel &Polly) {
  std::unique_ptr<NestModel> Model(new NestModel(Polly));
  polly::Scop &Scop = Polly.getScop();
  NormalNest &Normal = Polly.Nest;
  SetVector<polly::ScopStmt *> Scheduled;
  listStatements(Scop.getScheduleTree().get_root(), Scheduled);
  // Polly drops statements that never run or write nothing, but leaves them in its schedule.
  Scheduled.remove_if([&](polly::ScopStmt *Listed) {
    return none_of(Scop, [&](polly::ScopStmt &Stmt) { return &Stmt == Listed; });
  });

  Model->ParameterSpace = isl::space::params_alloc(Scop.getIslCtx(), 0);
  for (auto [Id, Value] : Normal.Values) {
    if (Normal.Atoms[Id].Scope)
      continue;
    Model->Parameters.push_back(Id);
    Model->ParameterSpace = Model->ParameterSpace.add_param(Polly.getParameterId(Id));
  }

  polly::IslMaxOperationsGuard Quota(Scop.getIslCtx().get(), MaxIslOperations);
  Model->Statements.reserve(Scheduled.size());
  for (polly::ScopStmt *Stmt : Scheduled)
    if (Error E = Model->addStatement(*Stmt))
      return E;
  Model->Nest = {int(Model->Parameters.size()),
                 int(Model->Bodies.size()),
                 Model->Bodies.data(),
                 int(Model->Arrays.size()),
                 Model->Arrays.data(),
                 0,
                 nullptr};
  return Model;
}

/// Says exactly what a subscript with a division or a minimum touches.
Error NestModel::addFootprint(mz_access &Access, const Statement &S, polly::MemoryAccess &Origin) {
  polly::IslMaxOperationsGuard Quota(Polly.getScop().getIslCtx().get(), MaxIslOperations);
  isl::map Cells = Polly.getCells(*Origin.getAccessInstruction());
  if (!S.ToIndices.is_null())
    Cells = Cells.apply_domain(S.ToIndices);
  Access.footprint = &Footprints.emplace_back();
  return check(toMatrices(Footprints.back(), alignParameters(Cells.wrap().flatten()).coalesce()),
               "finding its dependences");
}

Error NestModel::addDependences() {
  TimeTraceScope Scope("MotzkinDependences");
  SmallBitVector IsWritten(Arrays.size()), IsInexact(Arrays.size());
  for (const Statement &S : Statements)
    for (const mz_access &Access : S.Accesses) {
      IsWritten[Access.array] = IsWritten[Access.array] || Access.writes;
      IsInexact[Access.array] = IsInexact[Access.array] || !Access.is_exact;
    }
  for (Statement &S : Statements)
    for (auto [Access, Origin] : zip(S.Accesses, S.Origins))
      if (IsWritten[Access.array] && IsInexact[Access.array] &&
          !isa<AllocaInst>(Bases[Access.array]))
        if (Error E = addFootprint(Access, S, *Origin))
          return E;
  return check(mz_nest_find_dependences(&Nest), "finding its dependences");
}

mz_oracle NestModel::getOracle() {
  auto IsEmpty = [](const mz_set *Set, void *Context) {
    polly::IslMaxOperationsGuard Quota(static_cast<isl_ctx *>(Context), MaxOracleOperations);
    return fromMatrices(static_cast<isl_ctx *>(Context), *Set).is_empty().is_true();
  };
  return {IsEmpty, Polly.getScop().getIslCtx().get()};
}

} // namespace motzkin
