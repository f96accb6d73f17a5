#include "pass/model/Permutability.h"
#include "pass/support/Decline.h"

using namespace llvm;

namespace motzkin {

namespace {

/// The pairs of one dependence that agree on the loops outside those that were tiled.
class Pairs {
public:
  Pairs(const NormalNest &Nest, const NestModel &Model, const mz_dependence &Edge, unsigned Outside)
      : Nest(Nest), Model(Model), Edge(Edge), Outside(Outside),
        Source(Model.getStatements()[Edge.source]), Target(Model.getStatements()[Edge.target]) {}

  /// Whether the counter of \p From at the source can exceed that of \p To at the target.
  bool mayGoBack(const Loop *From, const Loop *To) const { return mayExceed(From, To, 1); }
  bool mayDiffer(const Loop *L) const { return mayExceed(L, L, 1) || mayExceed(L, L, -1); }

private:
  bool mayExceed(const Loop *From, const Loop *To, int Sign) const;

  const NormalNest &Nest;
  const NestModel &Model;
  const mz_dependence &Edge;
  unsigned Outside;
  const NestModel::Statement &Source, &Target;
};

} // namespace

bool Pairs::mayExceed(const Loop *From, const Loop *To, int Sign) const {
  int Fixed = 1 + Edge.pairs.parameters, SourceDepth = Source.Loops.size();
  std::vector<int64_t> Gap(Fixed + Edge.pairs.dimensions);
  Gap[0] = -1;
  for (const auto &[S, L, Factor, Shift] :
       {std::tuple(&Source, From, Sign, 0), std::tuple(&Target, To, -Sign, SourceDepth)}) {
    std::optional<Polynomial> Counter = toIndices(Nest, Nest.Atoms.counter(L), S->Loops);
    Owned<mz_matrix, mz_matrix_clear> Row;
    mz_matrix_init(&Row, Fixed + S->Loops.size());
    if (!Counter || !Model.getTable().addRow(Row, *Counter))
      return true;
    for (int Column : seq(Row.columns))
      Gap[Column < Fixed ? Column : Column + Shift] += Factor * Row.entries[Column];
  }

  Owned<mz_set, mz_set_clear> System;
  if (mz_set_init_copy(&System, &Edge.pairs) != MZ_OK)
    return true;
  for (mz_polyhedron &Part : MutableArrayRef(System.parts, System.count))
    for (unsigned Level = 0; Level <= Outside; ++Level) {
      int64_t *Row = mz_matrix_push(Level < Outside ? &Part.equations : &Part.inequalities);
      if (!Row)
        return true;
      if (Level == Outside)
        copy(Gap, Row);
      else
        Row[Fixed + Level] = 1, Row[Fixed + SourceDepth + Level] = -1;
    }
  bool IsEmpty = false;
  uint64_t Work = 0;
  return mz_set_is_empty(&IsEmpty, &System, &Work) != MZ_OK || !IsEmpty;
}

static bool breaksBand(const NormalNest &Nest, const NestModel &Model, const mz_dependence &Edge,
                       const UntiledLoop &First, const UntiledLoop &Second) {
  ArrayRef<Loop *> From = Model.getStatements()[Edge.source].Loops,
                   To = Model.getStatements()[Edge.target].Loops;
  unsigned Outside =
      First.L->getLoopDepth() - 1 - std::min(First.Between, First.L->getLoopDepth() - 1);
  auto IsInTiles = [&](ArrayRef<Loop *> Loops, const UntiledLoop &Point) {
    return Loops.size() > Outside && Loops[Outside]->contains(Point.L);
  };
  if (!IsInTiles(From, First) || !IsInTiles(To, Second))
    return false;
  Pairs Candidates(Nest, Model, Edge, Outside);
  if (is_contained(From, First.L) && is_contained(To, Second.L))
    return Candidates.mayGoBack(First.L, Second.L);

  // A statement around the point loop ran once for each tile, so nothing else may touch its cells.
  auto IsInBand = [&](ArrayRef<Loop *> Loops) {
    return any_of(Nest.Untiled, [&](const UntiledLoop &Point) {
      return Point.Band == First.Band && is_contained(Loops, Point.L);
    });
  };
  for (unsigned Depth = Outside; !(IsInBand(From) && IsInBand(To)) && Depth < From.size() &&
                                 Depth < To.size() && From[Depth] == To[Depth];
       ++Depth)
    if (Candidates.mayDiffer(From[Depth]))
      return true;
  return false;
}

Error proveUntiling(const NormalNest &Nest, const NestModel &Model, const Dependences &Graph) {
  const mz_nest &Matrices = Graph.getMatrices();
  for (const mz_dependence &Edge : ArrayRef(Matrices.dependences, Matrices.dependence_count))
    for (const UntiledLoop &First : Nest.Untiled)
      for (const UntiledLoop &Second : Nest.Untiled)
        if (First.Band == Second.Band && breaksBand(Nest, Model, Edge, First, Second))
          return decline(Reason::Tiled,
                         "its tiles cannot be removed without reversing a dependence");
  return Error::success();
}

} // namespace motzkin
