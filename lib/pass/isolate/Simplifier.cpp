#include "pass/isolate/Simplifier.h"
#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/Analysis/AssumptionCache.h"
#include "llvm/Analysis/BlockFrequencyInfo.h"
#include "llvm/Analysis/BranchProbabilityInfo.h"
#include "llvm/Analysis/LastRunTrackingAnalysis.h"
#include "llvm/Analysis/LazyValueInfo.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/OptimizationRemarkEmitter.h"
#include "llvm/Analysis/PostDominators.h"
#include "llvm/Analysis/ProfileSummaryInfo.h"
#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/Analysis/TargetTransformInfo.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/PassInstrumentation.h"
#include "llvm/Transforms/InstCombine/InstCombine.h"
#include "llvm/Transforms/Scalar/EarlyCSE.h"
#include "llvm/Transforms/Scalar/SCCP.h"
#include "llvm/Transforms/Scalar/SimplifyCFG.h"
#include "llvm/Transforms/Utils/Local.h"
#include "llvm/Transforms/Utils/LowerSwitch.h"
#include "llvm/Transforms/Utils/Mem2Reg.h"

using namespace llvm;

namespace motzkin {

template <typename... Analyses, typename Manager> static void registerAnalyses(Manager &AM) {
  (AM.registerPass([] { return Analyses(); }), ...);
}

void simplifyCopy(Function &Copy, bool PropagatesConstants) {
  ModuleAnalysisManager MAM;
  FunctionAnalysisManager FAM;
  registerAnalyses<PassInstrumentationAnalysis, ProfileSummaryAnalysis>(MAM);
  registerAnalyses<AAManager, AssumptionAnalysis, BlockFrequencyAnalysis, BranchProbabilityAnalysis,
                   DominatorTreeAnalysis, LastRunTrackingAnalysis, LazyValueAnalysis, LoopAnalysis,
                   OptimizationRemarkEmitterAnalysis, PassInstrumentationAnalysis,
                   PostDominatorTreeAnalysis, TargetIRAnalysis, TargetLibraryAnalysis>(FAM);
  FAM.registerPass([&] { return ModuleAnalysisManagerFunctionProxy(MAM); });

  FunctionPassManager Passes;
  Passes.addPass(PromotePass());
  if (PropagatesConstants)
    Passes.addPass(SCCPPass());
  Passes.addPass(SimplifyCFGPass());
  Passes.addPass(EarlyCSEPass());
  Passes.addPass(InstCombinePass());
  Passes.addPass(SimplifyCFGPass());
  Passes.addPass(InstCombinePass());
  Passes.addPass(LowerSwitchPass());
  Passes.run(Copy, FAM);
}

void removeDeadCode(Function &F, ArrayRef<Instruction *> Kept) {
  SetVector<Instruction *> Live(Kept.begin(), Kept.end());
  for (Instruction &I : instructions(F))
    if (!wouldInstructionBeTriviallyDead(&I))
      Live.insert(&I);
  for (unsigned Next = 0; Next < Live.size(); ++Next)
    for (Value *Operand : Live[Next]->operands())
      if (auto *I = dyn_cast<Instruction>(Operand))
        Live.insert(I);

  SmallVector<Instruction *, 32> Dead;
  for (Instruction &I : instructions(F))
    if (!Live.contains(&I)) {
      I.dropAllReferences();
      Dead.push_back(&I);
    }
  for (Instruction *I : Dead)
    I->eraseFromParent();
}

} // namespace motzkin
