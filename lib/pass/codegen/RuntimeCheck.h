// The test that chooses between the generated loops and the original nest.
#ifndef MOTZKIN_PASS_CODEGEN_RUNTIMECHECK_H
#define MOTZKIN_PASS_CODEGEN_RUNTIMECHECK_H

#include "pass/assume/Preconditions.h"
#include "pass/codegen/PollyBuilder.h"
#include "pass/control/ControlWriter.h"

namespace motzkin {

/// The addresses from Start up to End, as 64-bit integers.
struct Bytes {
  llvm::Value *Start, *End;
};

/// Emits at the builder. The former entry block, the prelude, is drained on the way: its
/// instructions move here when they are needed.
///
/// Only loads can fault, so the tests are one conjunction without branches. A hoisted load runs
/// under its guard and all tests so far; otherwise it gives zero, and nothing relies on that. An
/// inspection likewise runs only for as long as all tests have passed.
class CheckEmitter {
public:
  /// Parameters must lie within 2^ParameterLimit of zero.
  CheckEmitter(const NormalNest &Nest, const IndexSets &Sets, const Preconditions &Conditions,
               unsigned ParameterLimit, llvm::BasicBlock &Prelude, PollyBuilder &Polly,
               polly::PollyIRBuilder &Builder, const Request &Wanted);

  /// Whether the parameters satisfy these inequalities. It moves no more than they need.
  llvm::Expected<llvm::Value *> emitSizeTest(llvm::ArrayRef<const int64_t *> Rows);
  /// Whether the product of these forms reaches \p Least.
  llvm::Expected<llvm::Value *> emitWorkTest(const mz_matrix &Extents, int64_t Least);
  /// Tests all assumptions.
  llvm::Error emitCheck(llvm::Value *IsLarge);
  void require(llvm::Value *Condition, Assumption Kind);
  /// The check fails if its arithmetic overflows.
  llvm::Expected<llvm::Value *> evaluate(const isl::ast_expr &Expression);
  /// Whether all tests so far have passed.
  llvm::Value *getResult() const { return Passes; }

  /// For a profile, the variable with the first Assumption that was false, or else null.
  llvm::AllocaInst *Failure = nullptr;
  bool UsesHeap = false;

private:
  // CheckLoads.cpp: moves the prelude here.
  llvm::Error place(llvm::Value *V);
  llvm::Error placeLoad(const HoistedLoad &Hoisted, const LoadGuard &Guard);
  llvm::Error requireLoadsUnchanged(llvm::ArrayRef<EarlyStore> Stores);
  Bytes getBytes(const HoistedLoad &Hoisted);

  // CheckValues.cpp: computes what the tests compare.

  llvm::Expected<llvm::Value *> evaluate(const isl::set &Holds);
  llvm::Expected<llvm::Value *> evaluate(AtomId Parameter);
  llvm::Expected<llvm::Value *> evaluateAddress(llvm::Value *Base, const isl::ast_expr &Offset);
  llvm::Expected<Bytes> evaluate(const Range &Touched);
  Bytes getBytes(llvm::Value *Pointer, uint64_t Size);
  llvm::Error requireInRange(AtomId Parameter);
  llvm::Error bindParameters(const isl::ast_expr &Expression);

  // CheckInspections.cpp: the loops.
  llvm::Error inspect(const Inspection &Loop, llvm::function_ref<llvm::Error()> AtPosition);
  llvm::Error emitNodes(const mz_node *Node, llvm::AllocaInst *Holds,
                        llvm::function_ref<llvm::Error()> AtPosition);
  llvm::Error forEachRange(const Overlaps::Suspect &Array,
                           llvm::function_ref<llvm::Error(Bytes)> Action);
  llvm::Error requireInTurn(llvm::ArrayRef<Test> Tests);
  llvm::Expected<Bytes> findHull(const Overlaps::Suspect &Array);
  llvm::Error requireRowsApart(llvm::ArrayRef<Bytes> Ranges);

  // RuntimeCheck.cpp: the conjunction.
  llvm::Expected<llvm::Value *> sumParameters(const int64_t *Row);
  llvm::Value *areApart(Bytes One, Bytes Other);
  llvm::Expected<llvm::Value *> areColumnsApart(const Range &One, const Range &Other);
  llvm::Error requireNoErrno(Bytes Range);
  llvm::Error require(llvm::ArrayRef<Test> Tests);
  llvm::Error require(const EarlyTests &Needs);
  llvm::Error requireDisjointArrays();

  const NormalNest &Nest;
  const IndexSets &Sets;
  const Preconditions &Conditions;
  unsigned ParameterLimit;
  llvm::BasicBlock &Prelude;
  PollyBuilder &Polly;
  polly::PollyIRBuilder &Builder;
  ControlWriter Control;
  uint64_t MaxHeap;

  llvm::Value *Passes;
  /// The coordinates of the point that is being inspected.
  llvm::SmallVector<llvm::Value *, 4> Position;
  llvm::SmallPtrSet<llvm::Value *, 8> InProgress;
  llvm::SmallVector<const HoistedLoad *, 8> Loaded;
  /// What is already tested. A null store stands for the maths calls that set errno.
  llvm::SmallDenseSet<AtomId, 8> InRange;
  llvm::SmallPtrSet<const isl_ast_expr *, 8> Tested;
  llvm::DenseSet<std::pair<const HoistedLoad *, const llvm::Instruction *>> Separated;
};

} // namespace motzkin

#endif
