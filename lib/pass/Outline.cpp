#include "Outline.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/InstCombine/InstCombine.h"
#include "llvm/Transforms/Scalar/EarlyCSE.h"
#include "llvm/Transforms/Scalar/GVN.h"
#include "llvm/Transforms/Scalar/LICM.h"
#include "llvm/Transforms/Scalar/LoopIdiomRecognize.h"
#include "llvm/Transforms/Scalar/LoopPassManager.h"
#include "llvm/Transforms/Scalar/LoopUnrollPass.h"
#include "llvm/Transforms/Scalar/SROA.h"
#include "llvm/Transforms/Scalar/SimplifyCFG.h"
#include "llvm/Transforms/Utils/CodeExtractor.h"

using namespace llvm;

namespace motzkin {

/// On a body, the name of the declaration that stands for it.
static constexpr StringLiteral StandIn = "motzkin-stand-in";

static bool mayKeepPointer(const Instruction &I) {
  auto IsPointer = [](const Value *V) { return V->getType()->isPtrOrPtrVectorTy(); };
  if (const auto *Store = dyn_cast<StoreInst>(&I))
    return IsPointer(Store->getValueOperand());
  return !isa<LoadInst, GetElementPtrInst, PHINode, SelectInst, ICmpInst, IntrinsicInst>(I) &&
         any_of(isa<CallInst>(I) ? cast<CallInst>(I).args() : I.operands(), IsPointer);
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
  for (Argument &Parameter : Declaration->args())
    if (Parameter.getType()->isPointerTy() && !MayKeepPointers)
      Parameter.addAttr(Attribute::getWithCaptureInfo(Body.getContext(),
                                                      CaptureInfo(CaptureComponents::Address)));
  Call.setCalledFunction(Declaration);

  // External linkage keeps the body, and all that it refers to, until it is linked.
  Body.setLinkage(GlobalValue::ExternalLinkage);
  Body.removeFnAttr(Attribute::AlwaysInline);
  Body.removeFnAttr(Attribute::InlineHint);
  Body.addFnAttr(Attribute::NoInline);
  Body.addFnAttr(StandIn, Declaration->getName());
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

void outline(Function &F, ArrayRef<OutlinedCode> Pieces) {
  if (Pieces.empty())
    return;
  CodeExtractorAnalysisCache Cache(F);
  for (const OutlinedCode &Code : Pieces) {
    BasicBlock *First = Code.Blocks.front();
    for (AllocaInst *Buffer : Code.Buffers)
      Buffer->moveBefore(First->getFirstInsertionPt());
    Function *Body = CodeExtractor(Code.Blocks, nullptr, false, nullptr, nullptr, nullptr, false,
                                   /*AllowAlloca=*/true, nullptr, "motzkin")
                         .extractCodeRegion(Cache);
    for (AllocaInst *Buffer : Code.Buffers)
      Buffer->moveBefore((Body ? *Body : F).getEntryBlock().begin());
    if (Body) {
      callThroughStandIn(*Body, Code.MayKeepPointers);
      avoidGathers(*Body);
    }
  }
}

/// The part of the simplification pipeline that generated loops profit from.
static FunctionPassManager buildCleanUp() {
  FunctionPassManager Passes;
  Passes.addPass(EarlyCSEPass());
  Passes.addPass(SimplifyCFGPass());
  Passes.addPass(InstCombinePass());
  Passes.addPass(createFunctionToLoopPassAdaptor(LICMPass(LICMOptions()), /*UseMemorySSA=*/true));
  LoopPassManager Loops;
  Loops.addPass(LoopIdiomRecognizePass());
  Loops.addPass(LoopFullUnrollPass());
  Passes.addPass(createFunctionToLoopPassAdaptor(std::move(Loops)));
  Passes.addPass(SROAPass(SROAOptions::ModifyCFG));
  Passes.addPass(GVNPass());
  Passes.addPass(InstCombinePass());
  return Passes;
}

PreservedAnalyses LinkOutlinedPass::run(Module &M, ModuleAnalysisManager &MAM) {
  auto &FAM = MAM.getResult<FunctionAnalysisManagerModuleProxy>(M).getManager();
  SmallVector<Function *, 4> Bodies;
  for (Function &F : M)
    if (F.hasFnAttribute(StandIn))
      Bodies.push_back(&F);
  auto Erase = [&](Function &F) {
    FAM.clear(F, F.getName());
    F.eraseFromParent();
  };
  for (Function *Body : Bodies) {
    if (Function *Declaration = M.getFunction(Body->getFnAttribute(StandIn).getValueAsString())) {
      Declaration->replaceAllUsesWith(Body);
      Erase(*Declaration);
    }
    Body->removeFnAttr(StandIn);
    Body->setLinkage(GlobalValue::InternalLinkage);
    if (Body->use_empty())
      Erase(*Body);
    else
      buildCleanUp().run(*Body, FAM);
  }
  return Bodies.empty() ? PreservedAnalyses::all() : PreservedAnalyses::none();
}

} // namespace motzkin
