#include "pass/splice/OutlineRegion.h"
#include "pass/splice/OutlinedAttributes.h"
#include "llvm/IR/EHPersonalities.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace motzkin {

static bool mayKeepPointer(const Instruction &I) {
  auto IsPointer = [](const Value *V) { return V->getType()->isPtrOrPtrVectorTy(); };
  if (const auto *Store = dyn_cast<StoreInst>(&I))
    return IsPointer(Store->getValueOperand());
  return !isa<LoadInst, GetElementPtrInst, PHINode, SelectInst, ICmpInst, IntrinsicInst>(I) &&
         any_of(isa<CallInst>(I) ? cast<CallInst>(I).args() : I.operands(), IsPointer);
}

/// On Windows and WebAssembly, a call in a handler must name that handler.
static bool isInFunclet(BasicBlock *Block) {
  Function &F = *Block->getParent();
  return F.hasPersonalityFn() &&
         isScopedEHPersonality(classifyEHPersonality(F.getPersonalityFn())) &&
         any_of(colorEHFunclets(F).lookup(Block),
                [](const BasicBlock *Funclet) { return !Funclet->isEntryBlock(); });
}

std::vector<OutlineRegion> findOutlineRegions(const NestCopy &Nest, const GeneratedCode &Code) {
  BasicBlock *Header = Nest.Root.getHeader();
  if (Code.AfterSizeTests.empty() || !allowsOutlining(*Header->getParent()) || isInFunclet(Header))
    return {};
  bool MayKeepPointers =
      any_of(Nest.Outputs, [](Instruction *I) { return I->getType()->isPointerTy(); }) ||
      any_of(Nest.Blocks, [](BasicBlock *Block) { return any_of(*Block, mayKeepPointer); });
  std::vector<OutlineRegion> Regions;
  DominatorTree DT(*Nest.Copy);
  for (BasicBlock *Start : Code.AfterSizeTests) {
    if (!Regions.empty() && is_contained(Regions.back().Blocks, Start))
      continue;
    OutlineRegion &Region = Regions.emplace_back(
        OutlineRegion{{}, {}, MayKeepPointers, Code.NeedsGathers, Code.NeedsUnswitching});
    DT.getDescendants(Start, Region.Blocks);
    erase(Region.Blocks, Code.Fallback);
    for (Instruction &I : Nest.Copy->getEntryBlock())
      if (auto *Buffer = dyn_cast<AllocaInst>(&I);
          Buffer && all_of(I.users(), [&](User *U) {
            return is_contained(Region.Blocks, cast<Instruction>(U)->getParent());
          }))
        Region.Buffers.push_back(Buffer);
  }
  return Regions;
}

} // namespace motzkin
