#include "pass/splice/Splice.h"
#include "pass/splice/Dispatch.h"
#include "pass/splice/IdleLanes.h"
#include "pass/splice/Lifetimes.h"
#include "pass/splice/Outline.h"
#include "pass/splice/Profile.h"
#include "pass/support/LoopHints.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Verifier.h"
#include "llvm/Support/TimeProfiler.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/Local.h"
#include "llvm/Transforms/Utils/SSAUpdater.h"

using namespace llvm;

namespace motzkin {

namespace {

/// One nest on its way into the function.
struct Site {
  const NestCopy &Nest;
  BasicBlock *Fallback;
  InnerLocals Locals;
  std::vector<OutlineRegion> Regions;
  std::optional<NestProfile> Profile = {};
  /// Before the check and before the original; at the ends of the new loops, the original and both.
  BasicBlock *Before = nullptr, *Original = nullptr, *Done = nullptr, *Left = nullptr,
             *Merge = nullptr;
  /// Each value of the original that is used later, with the phi that joins it to the new one.
  SmallVector<std::pair<Instruction *, PHINode *>, 4> Merged = {};
};

} // namespace

static BasicBlock *splitEdges(BasicBlock *Target, function_ref<bool(BasicBlock *)> Filter,
                              const char *Suffix) {
  SmallSetVector<BasicBlock *, 4> Sources;
  for (BasicBlock *Predecessor : predecessors(Target))
    if (Filter(Predecessor))
      Sources.insert(Predecessor);
  return SplitBlockPredecessors(Target, Sources.getArrayRef(), Suffix);
}

/// Joins the end of the copy with the end of the original.
static void mergeResults(Site &S) {
  const NestCopy &Nest = S.Nest;
  if (S.Fallback)
    S.Fallback = joinEnds(Nest, S.Fallback);
  S.Left = splitEdges(Nest.Exit, [&](BasicBlock *Block) { return Nest.endsAt(Block); }, ".left");
  S.Merge = S.Left->splitBasicBlock(S.Left->getTerminator(), "motzkin.merge");

  CallInst &Results = Nest.getResults();
  S.Done = Results.getParent();
  IRBuilder<> Builder(S.Merge, S.Merge->begin());
  for (auto [Output, Result] : zip(Nest.Outputs, Results.args())) {
    PHINode *Phi = Builder.CreatePHI(Output->getType(), 2, Output->getName());
    Value *Original = Output;
    if (Output->getParent() == Nest.Exit) {
      Original = cast<PHINode>(Output)->getIncomingValueForBlock(S.Merge);
      cast<PHINode>(Output)->setIncomingValueForBlock(S.Merge, Phi);
    } else {
      S.Merged.emplace_back(Output, Phi);
    }
    Phi->addIncoming(Original, S.Left);
    Phi->addIncoming(Result, S.Done);
  }
  Results.eraseFromParent();
  ReplaceInstWithInst(S.Done->getTerminator(), BranchInst::Create(S.Merge));
}

/// After a failed check of the program's own, later code still reads the original's values.
static void useMergedResults(const Site &S) {
  for (auto [Output, Phi] : S.Merged) {
    SSAUpdater Updater;
    Updater.Initialize(Output->getType(), Output->getName());
    Updater.AddAvailableValue(Output->getParent(), Output);
    Updater.AddAvailableValue(S.Merge, Phi);
    for (Use *U : to_vector(make_pointer_range(Output->uses()))) {
      auto *User = cast<Instruction>(U->getUser());
      BasicBlock *Place =
          isa<PHINode>(User) ? cast<PHINode>(User)->getIncomingBlock(*U) : User->getParent();
      if (Place != S.Left && !S.Nest.Blocks.contains(Place))
        Updater.RewriteUseAfterInsertions(*U);
    }
  }
}

static void enterCopy(Site &S) {
  const NestCopy &Nest = S.Nest;
  BasicBlock *Header = Nest.Root.getHeader();
  Function &F = *Header->getParent();
  S.Before = splitEdges(
      Header, [&](BasicBlock *Block) { return !Nest.Blocks.contains(Block); }, ".before");
  S.Original = S.Before->splitBasicBlock(S.Before->getTerminator(), "motzkin.original");

  for (auto [Input, Argument] : zip(Nest.Inputs, Nest.Copy->args())) {
    auto *Phi = dyn_cast<PHINode>(Input);
    Argument.replaceAllUsesWith(
        Phi && Phi->getParent() == Header ? Phi->getIncomingValueForBlock(S.Original) : Input);
  }
  BasicBlock *Entry = &Nest.Copy->getEntryBlock();
  for (Instruction &I : make_early_inc_range(*Entry))
    if (isa<AllocaInst>(I))
      I.moveBefore(F.getEntryBlock().begin());
  F.splice(S.Original->getIterator(), Nest.Copy);
  S.Before->getTerminator()->setSuccessor(0, Entry);
  if (S.Fallback)
    ReplaceInstWithInst(S.Fallback->getTerminator(), BranchInst::Create(S.Original));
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

void spliceNests(ArrayRef<RewrittenNest> Nests, bool Outline, bool Profiles) {
  TimeTraceScope Scope("MotzkinSplice");
  Function &F = *Nests.front().Copy->Root.getHeader()->getParent();
  std::vector<Site> Sites;
  for (const auto &[Copy, Code] : Nests) {
    MOTZKIN_ASSERT(Copy->Root.getHeader()->getParent() == &F, "the nests are in one function");
    Site &S = Sites.emplace_back(Site{
        *Copy, Code.Fallback,
        InnerLocals(*Copy, Code.AfterSizeTests.size() == 1 ? Code.AfterSizeTests.front() : nullptr),
        Outline ? findOutlineRegions(*Copy, Code) : std::vector<OutlineRegion>()});
    if (Profiles)
      S.Profile.emplace(*Copy);
    if (S.Regions.empty() && Outline)
      F.addFnAttr(NewLoopsAttribute);
    if (Code.UsesHeap)
      F.removeFnAttr(Attribute::Memory);
  }

  for (Site &S : Sites) {
    for (Loop *Root : S.Nest.Loops)
      for (Loop *L : Root->getLoopsInPreorder())
        markRewritten(*L);
    mergeResults(S);
    S.Locals.end(*S.Merge);
  }
  for (Site &S : Sites) {
    enterCopy(S);
    S.Locals.start(*S.Before);
  }
  // One nest's result may be another's input, so this waits until all are in place.
  for (const Site &S : Sites) {
    useMergedResults(S);
    if (S.Profile)
      S.Profile->instrument(*S.Before, *S.Original, *S.Done, *S.Left);
  }
  EliminateUnreachableBlocks(F);
  dropOutdatedFacts(F);
  for (const Site &S : Sites)
    for (const OutlineRegion &Region : S.Regions)
      outline(S.Nest, Region);
  MOTZKIN_ASSERT(!verifyFunction(F, &errs()), "the spliced function is valid");
}

} // namespace motzkin
