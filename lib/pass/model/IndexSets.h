// The integer sets of a nest in normal form: where each block runs, and what each access touches.
//
// Polly could find them too, but it cannot be stopped, and a few divisions keep it busy for
// minutes. All of this runs under a quota, past which the results are null.
#ifndef MOTZKIN_PASS_MODEL_INDEXSETS_H
#define MOTZKIN_PASS_MODEL_INDEXSETS_H

#include "pass/normalize/NormalNest.h"
#include "polly/Support/GICHelper.h"

namespace motzkin {

/// For expressions of something in \p Space. isl needs its parameters in the very same order.
isl::ast_build getExpressionBuilder(const isl::space &Space);

/// The same points in fewer convex pieces. Use it in place of isl's `coalesce`, which can be wrong.
isl::set merge(const isl::set &Set);
/// The same, or null if there are too many pieces.
isl::set simplify(const isl::set &Set);

class IndexSets {
public:
  static llvm::Expected<std::unique_ptr<IndexSets>> build(const NormalNest &Nest);

  isl::ctx getContext() const { return Context.get(); }
  /// Limits isl's operations for as long as it lives. Quotas do not nest.
  polly::IslMaxOperationsGuard startQuota() const;

  /// The parameter values for which every loop ends. Domains hold only there.
  isl::set getTerminating() const { return Terminating; }

  /// The points at which a block may run, on the counters of the loops around it. A test on data
  /// may go either way.
  isl::set getDomain(llvm::BasicBlock *Block) const;
  /// From those points to the cells that a load or store may touch: its coordinates, and then its
  /// subscripts or else its bytes. What is not affine may have any value.
  isl::map getCells(const ArrayAccess &Access, const isl::set &Domain, llvm::Type *Element) const;

  static isl::id getParameterId(isl::ctx Context, AtomId Parameter);
  isl::id getParameterId(AtomId Parameter) const { return getParameterId(getContext(), Parameter); }
  static AtomId getParameter(const isl::id &Id) {
    return reinterpret_cast<uintptr_t>(Id.get_user());
  }
  /// An affine polynomial as a function on the space of a domain.
  isl::pw_aff toFunction(const Polynomial &P, const isl::space &Space) const;

  isl::set toSet(const Condition &Test, const isl::space &Space) const;

  /// Puts the parameters in the order of the planner's columns, and projects the others out.
  isl::set alignParameters(isl::set Set) const;

private:
  explicit IndexSets(const NormalNest &Nest);
  llvm::Error findDomains();
  isl::pw_aff atomToFunction(AtomId Id, const isl::space &Space) const;

  llvm::BasicBlock *findFirstTwin(llvm::BasicBlock *Block) const;
  isl::set getPath(llvm::BasicBlock *Block);
  isl::set getPath(llvm::BasicBlock *From, llvm::BasicBlock *To);

  const NormalNest &Nest;
  std::unique_ptr<isl_ctx, void (*)(isl_ctx *)> Context;
  isl::space ParameterSpace;
  isl::set Terminating;
  llvm::DenseMap<const llvm::BasicBlock *, isl::set> Paths, Domains;
};

} // namespace motzkin

#endif
