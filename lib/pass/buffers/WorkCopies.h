// The copies of a plan's work arrays, one for each iteration that it interleaves.
//
// If the innermost loop goes from copy to copy, their elements alternate in memory. Otherwise each
// is in one piece.
#ifndef MOTZKIN_PASS_BUFFERS_WORKCOPIES_H
#define MOTZKIN_PASS_BUFFERS_WORKCOPIES_H

#include "pass/assume/Ranges.h"
#include "pass/control/Scratch.h"
#include "pass/schedule/Planning.h"

namespace motzkin {

class WorkCopies {
public:
  WorkCopies(const NormalNest &Nest, const NestModel &Model, const mz_plan &Plan, ScratchPool &Pool,
             llvm::IRBuilderBase &Builder)
      : Nest(Nest), Model(Model), Plan(Plan), Pool(Pool), Builder(Builder) {}

  using Evaluator = llvm::function_ref<llvm::Expected<llvm::Value *>(const isl::ast_expr &)>;
  /// Reserves their room at the builder.
  llvm::Error reserve(const IndexSets &Sets, Evaluator Evaluate);

  /// The place in copy \p Number of what is \p Offset bytes from the array's pointer.
  llvm::Value *getAddress(const mz_cell &Cell, llvm::Value *Number, llvm::Value *Offset) const;
  /// By how many bytes that moves with these steps of the two, if that is a constant.
  std::optional<int64_t> getByteStep(const mz_cell &Cell, int64_t Number, int64_t Offset) const;

private:
  struct Copies {
    bool Alternate;
    /// Their place in the pool, the first byte of the array that they hold, and the bytes of each.
    llvm::Value *Place, *First, *Pitch;
  };
  bool runsAcrossCopies(int Array) const;

  const NormalNest &Nest;
  const NestModel &Model;
  const mz_plan &Plan;
  ScratchPool &Pool;
  llvm::IRBuilderBase &Builder;
  llvm::DenseMap<int, Copies> ByArray;
};

} // namespace motzkin

#endif
