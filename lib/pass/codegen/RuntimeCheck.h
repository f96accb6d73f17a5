// The test that chooses between the generated loops and the original nest.
#ifndef MOTZKIN_PASS_CODEGEN_RUNTIMECHECK_H
#define MOTZKIN_PASS_CODEGEN_RUNTIMECHECK_H

#include "pass/codegen/PollyBuilder.h"
#include "pass/model/Preconditions.h"

namespace motzkin {

/// Emits at the builder. The former entry block, the prelude, is drained on the way: its
/// instructions move here when they are needed.
///
/// Only loads can fault, so the tests are one conjunction without branches. A hoisted load runs
/// under its guard and all tests so far; otherwise it gives zero, and nothing relies on that.
class CheckEmitter {
public:
  /// Parameters must lie within 2^ParameterLimit of zero.
  CheckEmitter(const NormalNest &Nest, const IndexSets &Sets, const Preconditions &Conditions,
               unsigned ParameterLimit, llvm::BasicBlock &Prelude, PollyBuilder &Polly,
               polly::PollyIRBuilder &Builder);

  /// Whether the parameters satisfy these inequalities. It moves no more than they need.
  llvm::Expected<llvm::Value *> emitSizeTest(llvm::ArrayRef<const int64_t *> Rows);
  /// Whether the parameters are in range, the preconditions hold and the arrays are disjoint.
  llvm::Expected<llvm::Value *> emitCheck();

private:
  /// The addresses from Start up to End, as 64-bit integers.
  struct Bytes {
    llvm::Value *Start, *End;
  };

  // CheckLoads.cpp: moves the prelude here.
  llvm::Error place(llvm::Value *V);
  llvm::Error placeLoad(const HoistedLoad &Hoisted, const LoadGuard &Guard);
  llvm::Error requireLoadsUnchanged(llvm::ArrayRef<EarlyStore> Stores);
  Bytes getBytes(const HoistedLoad &Hoisted);

  // CheckValues.cpp: computes what the tests compare.
  llvm::Expected<llvm::Value *> evaluate(const isl::ast_expr &Expression);
  llvm::Expected<llvm::Value *> evaluate(const isl::set &Holds);
  llvm::Expected<Bytes> evaluate(const Overlaps::Range &Range);
  Bytes getBytes(llvm::Value *Pointer, uint64_t Size);
  llvm::Error requireInRange(AtomId Parameter);
  llvm::Error requireInRange(const isl::ast_expr &Expression);

  // RuntimeCheck.cpp: the conjunction.
  void require(llvm::Value *Condition);
  void requireApart(Bytes One, Bytes Other);
  llvm::Error requireNoErrno(Bytes Range);
  llvm::Error require(llvm::ArrayRef<isl::ast_expr> Tests);
  llvm::Error require(const EarlyTests &Needs);
  llvm::Error requireDisjointArrays();

  const NormalNest &Nest;
  const IndexSets &Sets;
  const Preconditions &Conditions;
  unsigned ParameterLimit;
  llvm::BasicBlock &Prelude;
  PollyBuilder &Polly;
  polly::PollyIRBuilder &Builder;

  llvm::Value *Passes;
  llvm::SmallPtrSet<llvm::Value *, 8> InProgress;
  llvm::SmallVector<const HoistedLoad *, 8> Loaded;
  /// What is already tested. A null store stands for the maths calls that set errno.
  llvm::SmallDenseSet<AtomId, 8> InRange;
  llvm::SmallPtrSet<const isl_ast_expr *, 8> Tested;
  llvm::DenseSet<std::pair<const HoistedLoad *, const llvm::Instruction *>> Separated;
};

} // namespace motzkin

#endif
