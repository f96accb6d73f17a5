#include "pass/codegen/PollyBuilder.h"
#include "polly/ScopInfo.h"
#include "isl/id_to_ast_expr.h"

using namespace llvm;

namespace motzkin {

void PollyBuilder::substitute(Value *Old, Value *New) {
  if (New)
    ValueMap[Old] = New;
  else
    ValueMap.erase(Old);
}

void PollyBuilder::copyStatement(polly::ScopStmt &Stmt, polly::LoopToScevMapT &Counters) {
  isl::id_to_ast_expr NoNewAccesses = isl::id_to_ast_expr::alloc(S.getIslCtx(), 0);
  if (Stmt.isBlockStmt())
    BlockGen.copyStmt(Stmt, Counters, NoNewAccesses.get());
  else
    RegionGen.copyStmt(Stmt, Counters, NoNewAccesses.get());
}

} // namespace motzkin
