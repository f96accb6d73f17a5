#include "pass/model/NarrowProduct.h"
#include "pass/model/StatementCosts.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace motzkin {

std::optional<NarrowProduct> findNarrowProduct(const polly::ScopStmt &Stmt) {
  SmallVector<Instruction *, 16> Flow = getDataFlow(Stmt);
  if (!Stmt.isBlockStmt() || count_if(Flow, IsaPred<StoreInst>) != 1)
    return std::nullopt;
  auto *Store = cast<StoreInst>(*find_if(Flow, IsaPred<StoreInst>));
  Instruction *Sum = nullptr, *Product = nullptr;
  if (!Store->getValueOperand()->getType()->isIntegerTy(32) ||
      !match(Store->getValueOperand(),
             m_c_Add(m_CombineAnd(m_Load(m_Value()), m_Instruction(Sum)),
                     m_CombineAnd(m_Mul(m_Value(), m_Value()), m_Instruction(Product)))) ||
      !Sum->hasOneUse() || !is_contained(Flow, Sum) || !is_contained(Flow, Product))
    return std::nullopt;
  unsigned Bits = 8;
  for (Value *Factor : Product->operands()) {
    if (ComputeMaxSignificantBits(Factor, Store->getDataLayout()) > 16)
      return std::nullopt;
    if (!isa<SExtInst, ZExtInst>(Factor) || !cast<CastInst>(Factor)->getSrcTy()->isIntegerTy(8))
      Bits = 16;
  }
  return NarrowProduct{cast<LoadInst>(Sum), Product, Store, Bits};
}

} // namespace motzkin
