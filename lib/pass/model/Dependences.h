// The pairs of statement instances whose order a plan must keep.
#ifndef MOTZKIN_PASS_MODEL_DEPENDENCES_H
#define MOTZKIN_PASS_MODEL_DEPENDENCES_H

#include "pass/model/NestModel.h"
#include <deque>

namespace motzkin {

class Dependences {
public:
  static llvm::Expected<std::unique_ptr<Dependences>>
  find(const NormalNest &Nest, const NestModel &Model, const IndexSets &Sets);
  ~Dependences() { mz_nest_clear_dependences(&Matrices); }

  /// The model's nest, with its dependences.
  const mz_nest &getMatrices() const { return Matrices; }
  /// Lets the checker ask isl where libfme's emptiness test cannot tell.
  mz_oracle getOracle() const;

private:
  Dependences(const NestModel &Model, const IndexSets &Sets);
  llvm::Error addFootprint(mz_access &Access, const NestModel::Statement &S, size_t Number);

  const IndexSets &Sets;
  /// Shallow copies of the model's, so that accesses can be given footprints.
  std::vector<mz_body> Bodies;
  std::vector<std::vector<mz_access>> Accesses;
  std::deque<Owned<mz_set, mz_set_clear>> Footprints;
  mz_nest Matrices;
};

} // namespace motzkin

#endif
