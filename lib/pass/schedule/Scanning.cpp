#include "pass/schedule/Scanning.h"
#include "pass/schedule/TreeQueries.h"
#include "pass/support/Decline.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace motzkin {

/// The most instructions that the statement copies of one nest may add up to.
static constexpr uint64_t MaxGeneratedInstructions = 20000;
/// In libfme's units: about a fifth of a second.
static constexpr uint64_t MaxScanWork = 200000000;

static uint64_t countInstructions(const mz_node *Node, const NestModel &Model,
                                  const mz_plan &Plan) {
  uint64_t Count = 0;
  for (; Node; Node = Node->next) {
    Count = SaturatingMultiplyAdd<uint64_t>(countInstructions(Node->body, Model, Plan),
                                            countCopies(*Node, Plan), Count);
    Count = SaturatingAdd(Count, countInstructions(Node->otherwise, Model, Plan));
    if (Node->kind != MZ_NODE_CALL)
      continue;
    const polly::ScopStmt &Stmt = *Model.getStatements()[Plan.bodies[Node->statement]].Code;
    if (Stmt.isBlockStmt())
      Count = SaturatingAdd<uint64_t>(Count, Stmt.getInstructions().size());
    else
      for (const BasicBlock *Block : Stmt.getRegion()->blocks())
        Count = SaturatingAdd<uint64_t>(Count, Block->size());
  }
  return Count;
}

Expected<Tree> scanLoops(const NestModel &Model, const mz_plan &Plan) {
  TimeTraceScope Scope("MotzkinScan");
  // Separated copies give way to guards before the nest is declined.
  for (int MaxCalls : {32 + 6 * Plan.count, 1}) {
    mz_scan_options Options{MaxScanWork, MaxCalls};
    Tree Loops;
    mz_status Status = mz_scan(&Loops, Plan.statements, Plan.count, nullptr, &Options);
    if (Status == MZ_LIMIT && MaxCalls > 1)
      continue;
    if (Error E = check(Status, "generating its loops"))
      return E;
    if (countInstructions(Loops.root, Model, Plan) <= MaxGeneratedInstructions)
      return Loops;
  }
  return overBudget("the size of the generated code");
}

} // namespace motzkin
