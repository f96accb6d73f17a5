#include "PollyModel.h"
#include "Decline.h"
#include "IndexWriter.h"
#include "Names.h"
#include "polly/ScopBuilder.h"
#include "polly/ScopDetectionDiagnostic.h"
#include "isl/aff.h"
#include "isl/local_space.h"

using namespace llvm;

namespace motzkin {

PollyModel::PollyModel(NormalNest &Nest)
    : Nest(Nest), AC(Nest.F), SE(Nest.F, Nest.TLI, AC, Nest.DT, Nest.LI), PDT(Nest.F),
      ORE(&Nest.F, nullptr), Detection(Nest.DT, SE, Nest.LI, RI, Nest.Aliases.getResults(), ORE) {
  DF.analyze(Nest.DT);
  RI.recalculate(Nest.F, &Nest.DT, &PDT, &DF);
}

/// An access that is not affine may touch any element, so no run-time check can separate it.
Error PollyModel::checkAccesses() const {
  for (const auto &[I, Access] : Nest.Accesses) {
    if (!Access.Subscripts.empty() || (Access.Offset && Nest.Atoms.isAffine(*Access.Offset)))
      continue;
    for (const auto &[Other, OtherAccess] : Nest.Accesses)
      if (OtherAccess.Base != Access.Base && (isa<StoreInst>(I) || isa<StoreInst>(Other)) &&
          Nest.Aliases.mayOverlap(*I, *Other))
        return decline("NonAffineAccess",
                       "a subscript of " + describeArray(Nest, Access.Base) +
                           " is not affine, and it may overlap " +
                           describeArray(Nest, OtherAccess.Base) +
                           "; declare the pointers restrict",
                       I->getDebugLoc());
  }
  return Error::success();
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

/// Polly's own recovery of subscripts misses divisions, constant rows and sizes like `n + 2`.
void PollyModel::supplyShapes(polly::MapInsnToMemAcc &Shapes) {
  IndexWriter Writer(Nest);
  for (const auto &[I, Access] : Nest.Accesses) {
    if (Access.Sizes.empty())
      continue;
    IRBuilder<> Builder(I);
    auto Read = [&](const Polynomial &P) { return SE.getSCEV(Writer.write(P, Builder)); };
    auto Shape = std::make_shared<polly::ArrayShape>(cast<SCEVUnknown>(SE.getUnknown(Access.Base)));
    append_range(Shape->DelinearizedSizes, map_range(Access.Sizes, Read));
    Shape->DelinearizedSizes.push_back(SE.getElementSize(I));
    polly::MemAcc Described(I, Shape);
    append_range(Described.DelinearizedSubscripts, map_range(Access.Subscripts, Read));
    Shapes.emplace(I, Described);
  }
  polly::PollyDelinearize = true;
}

Expected<std::unique_ptr<PollyModel>> PollyModel::build(NormalNest &Nest) {
  std::unique_ptr<PollyModel> Model(new PollyModel(Nest));
  if (Error E = Model->checkAccesses())
    return E;
  Model->Detection.detect(Nest.F);
  const auto *Found =
      find_if(Model->Detection, [&](const Region *R) { return R->contains(Nest.Root); });
  if (Found == Model->Detection.end())
    return Model->explainRejection();

  Model->supplyShapes(Model->Detection.getDetectionContext(*Found)->InsnToMemAcc);
  // ScopInfo::getScop would detect the region again, and forget the shapes.
  Model->Scop = polly::ScopBuilder(const_cast<Region *>(*Found), Model->AC,
                                   Nest.Aliases.getResults(), Nest.F.getDataLayout(), Nest.DT,
                                   Nest.LI, Model->Detection, Model->SE, Model->ORE)
                    .getScop();
  if (!Model->Scop)
    return decline("NeverValid", "its subscripts leave their rows, or its conditions are too "
                                 "complex for a run-time check");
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
