// Subscripts that are chosen by branches, as in a function that mirrors an index at the edges.
#include "pass/recover/Steps.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Dominators.h"
#include "llvm/Transforms/Utils/Local.h"

using namespace llvm;

namespace motzkin {

static constexpr unsigned MaxBlocks = 6;

/// The blocks between \p Join and its dominator, if they only compute numbers and test indices.
static std::optional<SmallVector<BasicBlock *, MaxBlocks>> findArms(Survey &Nest, BasicBlock *Top,
                                                                    BasicBlock *Join) {
  SmallSetVector<BasicBlock *, MaxBlocks> Reached;
  Reached.insert(Top);
  for (unsigned Next = 0; Next < Reached.size(); ++Next) {
    BasicBlock *Block = Reached[Next];
    auto *Branch = cast<BranchInst>(Block->getTerminator());
    auto IsArithmetic = [](Instruction &I) {
      return !isa<PHINode>(I) && I.getType()->isIntOrPtrTy() && isSafeToSpeculativelyExecute(&I);
    };
    if (Next > MaxBlocks || Nest.LI.getLoopFor(Block) != Nest.LI.getLoopFor(Join) ||
        (Block != Top &&
         (!Block->getSinglePredecessor() || !all_of(drop_end(*Block), IsArithmetic))) ||
        (Branch->isConditional() && !Nest.isAffineTest(*Branch)))
      return std::nullopt;
    for (BasicBlock *Successor : Branch->successors())
      if (Successor == Top)
        return std::nullopt;
      else if (Successor != Join)
        Reached.insert(Successor);
  }
  return SmallVector<BasicBlock *, MaxBlocks>(drop_begin(Reached));
}

/// The value of \p Phi once control has reached \p Block.
static Value *choose(PHINode &Phi, BasicBlock *Block, IRBuilderBase &Builder) {
  auto *Branch = cast<BranchInst>(Block->getTerminator());
  SmallVector<Value *, 2> Arms;
  for (unsigned Way : seq(Branch->getNumSuccessors())) {
    BasicBlock *Next = Branch->getSuccessor(Way);
    Arms.push_back(Next == Phi.getParent() ? Phi.getIncomingValueForBlock(Block)
                                           : choose(Phi, Next, Builder));
  }
  return Branch->isConditional() ? Builder.CreateSelect(Branch->getCondition(), Arms[0], Arms[1])
                                 : Arms[0];
}

bool flattenChoices(Survey &Nest) {
  SmallVector<std::tuple<BasicBlock *, BasicBlock *, SmallVector<BasicBlock *, MaxBlocks>>, 4>
      Choices;
  for (BasicBlock *Join : Nest.Root.blocks()) {
    auto IsSubscript = [&](PHINode &Phi) {
      return Phi.getType()->isIntegerTy() && Nest.AddressSlice.contains(&Phi);
    };
    if (Nest.LI.isLoopHeader(Join) || Join->phis().empty() || !all_of(Join->phis(), IsSubscript))
      continue;
    BasicBlock *Top = Nest.DT.getNode(Join)->getIDom()->getBlock();
    if (auto Arms = findArms(Nest, Top, Join))
      Choices.emplace_back(Top, Join, *Arms);
  }
  for (auto &[Top, Join, Arms] : Choices) {
    Instruction *End = Top->getTerminator();
    for (BasicBlock *Arm : Arms)
      for (Instruction &I : make_early_inc_range(drop_end(*Arm))) {
        I.dropUBImplyingAttrsAndUnknownMetadata({LLVMContext::MD_tbaa});
        I.moveBefore(End->getIterator());
      }
    IRBuilder<> Builder(End);
    for (PHINode &Phi : make_early_inc_range(Join->phis())) {
      Phi.replaceAllUsesWith(choose(Phi, Top, Builder));
      Phi.eraseFromParent();
    }
  }
  return !Choices.empty();
}

} // namespace motzkin
