#include "PollyModel.h"
#include "Decline.h"
#include "IndexWriter.h"
#include "polly/ScopBuilder.h"
#include "polly/ScopDetectionDiagnostic.h"
#include "isl/aff.h"
#include "isl/local_space.h"

using namespace llvm;

namespace motzkin {

isl::ast_build getExpressionBuilder(const isl::space &Space) {
  return isl::ast_build::from_context(isl::set::universe(Space.params()));
}

PollyModel::PollyModel(NormalNest &Nest)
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
      return decline("DataGuard",
                     "a test that is not affine decides whether a loop runs; move the test into "
                     "that loop",
                     Branch->getDebugLoc());
  }
  for (const Region *R = RI.getRegionFor(Nest.Root->getHeader()); R; R = R->getParent())
    if (const polly::RejectLog *Log = Detection.lookupRejectionLog(R); Log && Log->hasErrors())
      if (R->contains(Nest.Root) && !R->isTopLevelRegion())
        return decline("Polly", "Polly cannot model it: " + (*Log->begin())->getMessage(),
                       (*Log->begin())->getDebugLoc());
  return decline("Polly", "Polly cannot model it");
}

Expected<std::unique_ptr<PollyModel>> PollyModel::build(NormalNest &Nest) {
  std::unique_ptr<PollyModel> Model(new PollyModel(Nest));
  Model->Detection.detect(Nest.F);
  const auto *Found =
      find_if(Model->Detection, [&](const Region *R) { return R->contains(Nest.Root); });
  if (Found == Model->Detection.end())
    return Model->explainRejection();

  // ScopInfo::getScop would detect the region again.
  Model->Scop = polly::ScopBuilder(const_cast<Region *>(*Found), Model->AC,
                                   Nest.Aliases.getResults(), Nest.F.getDataLayout(), Nest.DT,
                                   Nest.LI, Model->Detection, Model->SE, Model->ORE)
                    .getScop();
  if (!Model->Scop)
    return decline("Polly", "it has no effect, or its conditions are too complex for Polly");
  for (const polly::ScopStmt &Statement : *Model->Scop)
    for (const polly::MemoryAccess *Access : Statement)
      if (!Access->isArrayKind())
        return decline("Polly", "Polly cannot model one of its scalars");
  return Model;
}

isl::id PollyModel::getParameterId(AtomId Parameter) {
  const SCEV *Value = SE.getSCEV(IndexWriter(Nest).getParameter(Parameter));
  polly::ParameterSetTy Added;
  Added.insert(Value);
  Scop->addParams(Added);
  return Scop->getIdForParam(Value);
}

isl::set PollyModel::getDomain(BasicBlock *Block) const {
  return Scop->getDomainConditions(Block).reset_tuple_id();
}

isl::map PollyModel::getCells(Instruction &I) {
  const ArrayAccess &Access = Nest.Accesses[&I];
  isl::set Domain = getDomain(I.getParent());
  isl::map Cells = isl::map::from_domain(Domain);
  if (!isAffine(Access, Nest.Atoms))
    return Cells.add_dims(isl::dim::out, 1);
  bool InBytes = Access.Subscripts.empty();
  for (const Polynomial &Subscript : InBytes ? ArrayRef(*Access.Offset) : Access.Subscripts)
    Cells =
        Cells.flat_range_product(isl::map::from_pw_aff(toFunction(Subscript, Domain.get_space())));
  if (!InBytes)
    return Cells;
  isl::space Line(Domain.ctx(), 0, 1);
  isl::pw_aff Byte = isl::pw_aff::var_on_domain(isl::local_space(Line), isl::dim::set, 0);
  int64_t Size = I.getDataLayout().getTypeStoreSize(getLoadStoreType(&I));
  isl::pw_aff End = Byte.add(toFunction(Size, Line));
  return Cells.apply_range(isl::manage(isl_pw_aff_le_map(Byte.copy(), Byte.copy()))
                               .intersect(isl::manage(isl_pw_aff_gt_map(End.copy(), Byte.copy()))));
}

bool PollyModel::dependsOnData(BasicBlock *Block) const {
  for (const Region *R = RI.getRegionFor(Block); R; R = R->getParent())
    if (Scop->isNonAffineSubRegion(R) && R->getEntry() != Block)
      return true;
  return false;
}

isl::pw_aff PollyModel::atomToFunction(AtomId Id, const isl::space &Space) {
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
  case Atom::Floor:
    return Left.div(Right).floor();
  default:
    return Left.tdiv_q(Right);
  }
}

isl::pw_aff PollyModel::toFunction(const Polynomial &P, const isl::space &Space) {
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

} // namespace motzkin
