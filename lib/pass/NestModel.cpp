#include "NestModel.h"
#include "Decline.h"
#include "StatementCosts.h"
#include "polly/DependenceInfo.h"
#include "polly/Support/GICHelper.h"
#include "polly/Support/ISLTools.h"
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
  for (mz_dependence &Dependence : Dependences)
    mz_set_clear(&Dependence.pairs);
}

/// Puts the parameters in column order, and projects out row lengths and Polly's own.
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
    if (!Index.Start.isZero())
      Result = Normal.Atoms.replace(Result, Counter, Polynomial::atom(Counter) - Index.Start);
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
    else if (A && A->Kind == Atom::Counter)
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

  mz_access Result{int(find(Bases, Base) - Bases.begin()), Access.isWrite(), true, {}};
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

Expected<std::unique_ptr<NestModel>> NestModel::build(PollyModel &Polly,
                                                      const Preconditions &Conditions) {
  std::unique_ptr<NestModel> Model(new NestModel(Polly, Conditions));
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
    const Atom &A = Normal.Atoms[Id];
    if (A.Scope || (A.Kind == Atom::Alias && !A.Right.isZero()))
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

Error NestModel::addDependence(isl::map Pairs) {
  auto Find = [&](const isl::id &Tuple) {
    return find_if(Statements, [&](const Statement &S) { return S.Polly == Tuple.get_user(); });
  };
  auto Source = Find(Pairs.domain_tuple_id()), Target = Find(Pairs.range_tuple_id());
  Pairs = isl::manage(
      isl_map_reset_tuple_id(isl_map_reset_tuple_id(Pairs.release(), isl_dim_in), isl_dim_out));
  if (!Source->ToIndices.is_null())
    Pairs = Pairs.apply_domain(Source->ToIndices);
  if (!Target->ToIndices.is_null())
    Pairs = Pairs.apply_range(Target->ToIndices);
  isl::set Set = Pairs.wrap().flatten().align_params(ParameterSpace);
  // A row length that a dependence mentions says more as what it stands for.
  int Foreign = isl_set_dim(Set.get(), isl_dim_param) - int(Parameters.size());
  if (Foreign > 0 && Set.involves_dims(isl::dim::param, Parameters.size(), Foreign).is_true())
    Set = Set.intersect_params(Conditions.Known.intersect(Conditions.Valid));

  mz_dependence &Dependence = Dependences.emplace_back();
  Dependence.source = Source - Statements.begin();
  Dependence.target = Target - Statements.begin();
  return check(toMatrices(Dependence.pairs, alignParameters(Set).coalesce()),
               "finding its dependences");
}

Error NestModel::addDependences(int MaxOperations) {
  TimeTraceScope Scope("MotzkinDependences");
  Polly.Options.limitDependenceAnalysis(MaxOperations);
  using polly::Dependences;
  for (Statement &S : Statements)
    for (auto [Access, Origin] : zip(S.Accesses, S.Origins))
      if (unsigned Depth = Arrays[Access.array].private_depth) {
        isl::map Cell = isl::map::identity(S.Polly->getDomainSpace().map_from_set());
        Cell = Cell.project_out(isl::dim::out, Depth, S.Loops.size() - Depth);
        Origin->setNewAccessRelation(Cell.set_tuple_id(isl::dim::out, Origin->getArrayId()));
      }
  polly::DependenceAnalysis::Result Analysis{Polly.getScop(), {}};
  const Dependences &Found = Analysis.getDependences(Dependences::AL_Statement);
  if (!Found.hasValidDependences())
    return overBudget("finding its dependences");

  polly::IslMaxOperationsGuard Quota(Polly.getScop().getIslCtx().get(), MaxOperations / 2);
  isl::map_list Maps =
      Found.getDependences(Dependences::TYPE_RAW | Dependences::TYPE_WAR | Dependences::TYPE_WAW)
          .get_map_list();
  if (Maps.is_null())
    return overBudget("finding its dependences");
  for (const isl::map &Pairs : Maps)
    if (Error E = Pairs.is_null() ? overBudget("finding its dependences") : addDependence(Pairs))
      return E;
  // isl lists them in the order of a hash table.
  sort(this->Dependences, [](const mz_dependence &A, const mz_dependence &B) {
    return std::tie(A.source, A.target) < std::tie(B.source, B.target);
  });
  Nest.dependence_count = this->Dependences.size();
  Nest.dependences = this->Dependences.data();
  return Error::success();
}

mz_oracle NestModel::getOracle() {
  auto IsEmpty = [](const mz_set *Set, void *Context) {
    polly::IslMaxOperationsGuard Quota(static_cast<isl_ctx *>(Context), MaxOracleOperations);
    return fromMatrices(static_cast<isl_ctx *>(Context), *Set).is_empty().is_true();
  };
  return {IsEmpty, Polly.getScop().getIslCtx().get()};
}

} // namespace motzkin
