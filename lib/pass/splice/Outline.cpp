#include "pass/splice/Outline.h"
#include "pass/splice/OutlinedAttributes.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/EHPersonalities.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/CodeExtractor.h"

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

bool mayOutline(const NestCopy &Nest) {
  BasicBlock *Header = Nest.Root.getHeader();
  return Nest.AfterSizeTest && allowsOutlining(*Header->getParent()) && !isInFunclet(Header);
}

OutlinedCode findCodeToOutline(const NestCopy &Nest) {
  OutlinedCode Code;
  DominatorTree DT(*Nest.Copy);
  DT.getDescendants(Nest.AfterSizeTest, Code.Blocks);
  erase(Code.Blocks, Nest.Fallback);
  for (Instruction &I : Nest.Copy->getEntryBlock())
    if (auto *Buffer = dyn_cast<AllocaInst>(&I))
      Code.Buffers.push_back(Buffer);
  Code.MayKeepPointers =
      any_of(Nest.Outputs, [](Instruction *I) { return I->getType()->isPointerTy(); }) ||
      any_of(Nest.Blocks, [](BasicBlock *Block) { return any_of(*Block, mayKeepPointer); });
  return Code;
}

static void callThroughStandIn(Function &Body, bool MayKeepPointers) {
  auto &Call = *cast<CallInst>(Body.user_back());
  Function *Declaration =
      Function::Create(Body.getFunctionType(), GlobalValue::ExternalLinkage, Body.getAddressSpace(),
                       Body.getName() + ".call", Body.getParent());
  for (Attribute::AttrKind Kind : {Attribute::NoUnwind, Attribute::WillReturn, Attribute::NoFree,
                                   Attribute::NoSync, Attribute::NoRecurse})
    Declaration->addFnAttr(Kind);
  for (const Use &Argument : Call.args())
    if (Argument->getType()->isPointerTy() && !MayKeepPointers)
      Call.addParamAttr(Argument.getOperandNo(),
                        Attribute::getWithCaptureInfo(Body.getContext(),
                                                      CaptureInfo(CaptureComponents::Address)));
  Call.setCalledFunction(Declaration);
  // The original may follow the call, and should find its values in their registers.
  if (const Triple &Target = Body.getParent()->getTargetTriple();
      Target.isX86_64() && Target.isOSBinFormatELF()) {
    Call.setCallingConv(CallingConv::PreserveMost);
    Body.setCallingConv(CallingConv::PreserveMost);
    Declaration->setCallingConv(CallingConv::PreserveMost);
  }

  // External linkage keeps the body, and all that it refers to, until it is linked.
  Body.setLinkage(GlobalValue::ExternalLinkage);
  Body.addFnAttr(OutlinedCallAttribute, Declaration->getName());
}

/// The vectorisers take gathers for cheap, and would turn jammed rows into slower code with them.
static void avoidGathers(Function &Body) {
  if (!Body.getParent()->getTargetTriple().isX86())
    return;
  StringRef Features = Body.getFnAttribute("target-features").getValueAsString();
  Body.addFnAttr(
      "target-features",
      (Features + (Features.empty() ? "" : ",") + "+prefer-no-gather,+prefer-no-scatter").str());
}

/// How a vector or a struct is passed depends on the caller's features, which inlining may change.
static bool hasFixedConvention(const Type *Ty) {
  return Ty->isPointerTy() || Ty->isFloatTy() || Ty->isDoubleTy() ||
         (Ty->isIntegerTy() && Ty->getIntegerBitWidth() <= 64);
}

void outline(const NestCopy &Nest, const OutlinedCode &Code) {
  BasicBlock *First = Code.Blocks.front();
  Function &F = *First->getParent();
  for (AllocaInst *Buffer : Code.Buffers)
    Buffer->moveBefore(First->getFirstInsertionPt());
  CodeExtractor Extractor(Code.Blocks, nullptr, /*AggregateArgs=*/true, nullptr, nullptr, nullptr,
                          false, /*AllowAlloca=*/true, nullptr, "motzkin");
  SetVector<Value *> Inputs, Outputs;
  Extractor.findInputsOutputs(Inputs, Outputs, {});
  for (Value *Argument : concat<Value *const>(Inputs, Outputs))
    if (hasFixedConvention(Argument->getType()))
      Extractor.excludeArgFromAggregate(Argument);
  // The extractor would move the locals in its cache that only the new loops use, though they may
  // carry values from one run of the nest to the next. The drained copy has none.
  Function *Body = Extractor.extractCodeRegion(CodeExtractorAnalysisCache(*Nest.Copy));
  for (AllocaInst *Buffer : Code.Buffers)
    Buffer->moveBefore((Body ? *Body : F).getEntryBlock().begin());
  if (!Body)
    return;
  Body->setAttributes(getOutlinedAttributes(F));
  Body->setPersonalityFn(nullptr);
  callThroughStandIn(*Body, Code.MayKeepPointers);
  if (!Nest.NeedsGathers)
    avoidGathers(*Body);
}

} // namespace motzkin
