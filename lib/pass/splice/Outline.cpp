#include "pass/splice/Outline.h"
#include "pass/splice/LinkOutlined.h"
#include "pass/splice/OutlinedAttributes.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/CodeExtractor.h"

using namespace llvm;

namespace motzkin {

/// How a vector or a struct is passed depends on the caller's features, which inlining may change.
static bool hasFixedConvention(const Type *Ty) {
  return Ty->isPointerTy() || Ty->isFloatTy() || Ty->isDoubleTy() ||
         (Ty->isIntegerTy() && Ty->getIntegerBitWidth() <= 64);
}

void outline(const NestCopy &Nest, const OutlineRegion &Region) {
  BasicBlock *First = Region.Blocks.front();
  Function &F = *First->getParent();
  for (AllocaInst *Buffer : Region.Buffers)
    Buffer->moveBefore(First->getFirstInsertionPt());
  CodeExtractor Extractor(Region.Blocks, nullptr, /*AggregateArgs=*/true, nullptr, nullptr, nullptr,
                          false, /*AllowAlloca=*/true, nullptr, "motzkin");
  SetVector<Value *> Inputs, Outputs;
  Extractor.findInputsOutputs(Inputs, Outputs, {});
  for (Value *Argument : concat<Value *const>(Inputs, Outputs))
    if (hasFixedConvention(Argument->getType()))
      Extractor.excludeArgFromAggregate(Argument);
  // The extractor would move the locals in its cache that only the new loops use, though they may
  // carry values from one run of the nest to the next. The drained copy has none.
  Function *Body = Extractor.extractCodeRegion(CodeExtractorAnalysisCache(*Nest.Copy));
  for (AllocaInst *Buffer : Region.Buffers)
    Buffer->moveBefore((Body ? *Body : F).getEntryBlock().begin());
  if (!Body)
    return;
  Body->setAttributes(getOutlinedAttributes(F));
  Body->setPersonalityFn(nullptr);
  callThroughDeclaration(*Body, Region.MayKeepPointers);
  if (Region.NeedsUnswitching)
    Body->addFnAttr(UnswitchAttribute);
  if (!Region.NeedsGathers)
    avoidGathers(*Body);
}

} // namespace motzkin
