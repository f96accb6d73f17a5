#include "pass/splice/LinkOutlined.h"
#include "pass/splice/IdleLanes.h"
#include "pass/splice/Outline.h"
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

using namespace llvm;

namespace motzkin {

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
      buildCleanUp().run(*Body, FAM);
  }
  return Bodies.empty() ? PreservedAnalyses::all() : PreservedAnalyses::none();
}

} // namespace motzkin
