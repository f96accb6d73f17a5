#include "pass/splice/Splice.h"
#include "pass/splice/Dispatch.h"
#include "pass/splice/Lifetimes.h"
#include "pass/splice/Outline.h"
#include "pass/support/LoopHints.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Verifier.h"
#include "llvm/Support/TimeProfiler.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/Local.h"

using namespace llvm;

namespace motzkin {

/// For a value of a nest, the phi that later code reads in its place.
using MergedValues = DenseMap<Value *, Value *>;

static BasicBlock *splitEdges(BasicBlock *Target, function_ref<bool(BasicBlock *)> Filter,
                              const char *Suffix) {
  SmallSetVector<BasicBlock *, 4> Sources;
  for (BasicBlock *Predecessor : predecessors(Target))
    if (Filter(Predecessor))
      Sources.insert(Predecessor);
  return SplitBlockPredecessors(Target, Sources.getArrayRef(), Suffix);
}

/// Joins the end of the copy with the end of the original, in the block that it returns.
static BasicBlock *mergeResults(const NestCopy &Nest, MergedValues &Merged) {
  BasicBlock *Left = nullptr;
  auto IsInside = [&](BasicBlock *Block) { return Block == Left || Nest.Blocks.contains(Block); };
  Left = splitEdges(Nest.Exit, IsInside, ".left");
  BasicBlock *Merge = Left->splitBasicBlock(Left->getTerminator(), "motzkin.merge");

  CallInst &Results = Nest.getResults();
  BasicBlock *Done = Results.getParent();
  IRBuilder<> Builder(Merge, Merge->begin());
  for (auto [Output, Result] : zip(Nest.Outputs, Results.args())) {
    PHINode *Phi = Builder.CreatePHI(Output->getType(), 2, Output->getName());
    Value *Original = Output;
    if (Output->getParent() == Nest.Exit) {
      Original = cast<PHINode>(Output)->getIncomingValueForBlock(Merge);
      cast<PHINode>(Output)->setIncomingValueForBlock(Merge, Phi);
    } else {
      Output->replaceUsesWithIf(Phi, [&](Use &U) {
        auto *User = cast<Instruction>(U.getUser());
        auto *UserPhi = dyn_cast<PHINode>(User);
        return !IsInside(UserPhi ? UserPhi->getIncomingBlock(U) : User->getParent());
      });
      Merged[Output] = Phi;
    }
    Phi->addIncoming(Original, Left);
    Phi->addIncoming(Result, Done);
  }
  Results.eraseFromParent();
  ReplaceInstWithInst(Done->getTerminator(), BranchInst::Create(Merge));
  return Merge;
}

/// Returns the block that leads into the copy.
static BasicBlock *enterCopy(const NestCopy &Nest, BasicBlock *Fallback,
                             const MergedValues &Merged) {
  BasicBlock *Header = Nest.Root.getHeader();
  Function &F = *Header->getParent();
  auto IsOutside = [&](BasicBlock *Block) { return !Nest.Blocks.contains(Block); };
  BasicBlock *Before = splitEdges(Header, IsOutside, ".before");
  BasicBlock *Original = Before->splitBasicBlock(Before->getTerminator(), "motzkin.original");

  for (auto [Input, Argument] : zip(Nest.Inputs, Nest.Copy->args())) {
    auto *Phi = dyn_cast<PHINode>(Input);
    Value *Later = Merged.lookup(Input);
    if (Phi && Phi->getParent() == Header)
      Argument.replaceAllUsesWith(Phi->getIncomingValueForBlock(Original));
    else
      Argument.replaceAllUsesWith(Later ? Later : Input);
  }

  BasicBlock *Entry = &Nest.Copy->getEntryBlock();
  for (Instruction &I : make_early_inc_range(*Entry))
    if (isa<AllocaInst>(I))
      I.moveBefore(F.getEntryBlock().begin());
  F.splice(Original->getIterator(), Nest.Copy);
  Before->getTerminator()->setSuccessor(0, Entry);
  if (Fallback)
    ReplaceInstWithInst(Fallback->getTerminator(), BranchInst::Create(Original));
  return Before;
}

/// The new loops may read a cell in which they keep a sum, and the check compares addresses.
static void dropOutdatedFacts(Function &F) {
  if (F.hasFnAttribute(Attribute::Memory)) {
    MemoryEffects Effects = F.getMemoryEffects();
    for (IRMemLocation Place : {IRMemLocation::ArgMem, IRMemLocation::Other})
      if (isModSet(Effects.getModRef(Place)))
        Effects = Effects.getWithModRef(Place, ModRefInfo::ModRef);
    F.setMemoryEffects(Effects);
  }
  for (Argument &Parameter : F.args()) {
    Parameter.removeAttr(Attribute::WriteOnly);
    if (Parameter.hasAttribute(Attribute::Captures))
      Parameter.addAttr(Attribute::getWithCaptureInfo(F.getContext(),
                                                      Parameter.getAttributes().getCaptureInfo() |
                                                          CaptureInfo(CaptureComponents::Address)));
  }
}

void spliceNests(ArrayRef<RewrittenNest> Nests, bool Outline) {
  TimeTraceScope Scope("MotzkinSplice");
  struct Site {
    const NestCopy &Nest;
    BasicBlock *Fallback;
    InnerLocals Locals;
    std::optional<OutlineRegion> Region;
  };
  Function &F = *Nests.front().Copy->Root.getHeader()->getParent();
  std::vector<Site> Sites;
  for (const auto &[Copy, Code] : Nests) {
    MOTZKIN_ASSERT(Copy->Root.getHeader()->getParent() == &F, "the nests are in one function");
    Sites.push_back({*Copy, Code.Fallback, InnerLocals(*Copy, Code.AfterSizeTest),
                     Outline ? findOutlineRegion(*Copy, Code) : std::nullopt});
  }

  // One nest's result may be another's input, so all results are merged first.
  MergedValues Merged;
  for (Site &S : Sites) {
    for (Loop *L : S.Nest.Root.getLoopsInPreorder())
      markRewritten(*L);
    if (S.Fallback)
      S.Fallback = joinEnds(S.Nest, S.Fallback);
    S.Locals.end(*mergeResults(S.Nest, Merged));
  }
  for (const Site &S : Sites)
    S.Locals.start(*enterCopy(S.Nest, S.Fallback, Merged));
  EliminateUnreachableBlocks(F);
  dropOutdatedFacts(F);
  for (const Site &S : Sites)
    if (S.Region)
      outline(S.Nest, *S.Region);
  MOTZKIN_ASSERT(!verifyFunction(F, &errs()), "the spliced function is valid");
}

} // namespace motzkin
