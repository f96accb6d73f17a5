#include "pass/splice/LinkOutlined.h"
#include "pass/splice/IdleLanes.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/InstCombine/InstCombine.h"
#include "llvm/Transforms/Scalar/EarlyCSE.h"
#include "llvm/Transforms/Scalar/GVN.h"
#include "llvm/Transforms/Scalar/LICM.h"
#include "llvm/Transforms/Scalar/LoopDeletion.h"
#include "llvm/Transforms/Scalar/LoopIdiomRecognize.h"
#include "llvm/Transforms/Scalar/LoopPassManager.h"
#include "llvm/Transforms/Scalar/LoopUnrollPass.h"
#include "llvm/Transforms/Scalar/SROA.h"
#include "llvm/Transforms/Scalar/SimpleLoopUnswitch.h"
#include "llvm/Transforms/Scalar/SimplifyCFG.h"

using namespace llvm;

namespace motzkin {

/// On a body, the name of the declaration that is called in its place.
static constexpr StringLiteral OutlinedCallAttribute = "motzkin-outlined-call";

void callThroughDeclaration(Function &Body, bool MayKeepPointers) {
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

/// The part of the simplification pipeline that generated loops profit from.
static FunctionPassManager buildCleanUp(bool Unswitches) {
  FunctionPassManager Passes;
  Passes.addPass(EarlyCSEPass());
  Passes.addPass(SimplifyCFGPass());
  Passes.addPass(InstCombinePass());
  Passes.addPass(createFunctionToLoopPassAdaptor(LICMPass(LICMOptions()), /*UseMemorySSA=*/true));
  if (Unswitches) {
    Passes.addPass(createFunctionToLoopPassAdaptor(SimpleLoopUnswitchPass(/*NonTrivial=*/true),
                                                   /*UseMemorySSA=*/true));
    Passes.addPass(SimplifyCFGPass());
  }
  LoopPassManager Loops;
  if (Unswitches)
    Loops.addPass(LoopDeletionPass());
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
    if (F.hasFnAttribute(OutlinedCallAttribute))
      Bodies.push_back(&F);
  auto Erase = [&](Function &F) {
    FAM.clear(F, F.getName());
    F.eraseFromParent();
  };
  for (Function *Body : Bodies) {
    if (Function *Declaration =
            M.getFunction(Body->getFnAttribute(OutlinedCallAttribute).getValueAsString())) {
      Declaration->replaceAllUsesWith(Body);
      Erase(*Declaration);
    }
    Body->removeFnAttr(OutlinedCallAttribute);
    Body->addFnAttr(NewLoopsAttribute);
    Body->setLinkage(GlobalValue::InternalLinkage);
    if (Body->use_empty())
      Erase(*Body);
    else
      buildCleanUp(Body->hasFnAttribute(UnswitchAttribute)).run(*Body, FAM);
  }
  return Bodies.empty() ? PreservedAnalyses::all() : PreservedAnalyses::none();
}

} // namespace motzkin
