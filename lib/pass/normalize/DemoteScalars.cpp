// Gives each scalar that passes between blocks one variable, as the source had before mem2reg.
// Polly would model a phi as two arrays and a statement that copies between them, which ties the
// loops together.
#include "pass/normalize/Steps.h"
#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/IntEqClasses.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/IR/IRBuilder.h"

using namespace llvm;

namespace motzkin {

/// How many loads and operations on data are repeated to spare a variable.
static constexpr int MaxRepeated = 12;

namespace {

class Demoter {
public:
  explicit Demoter(NormalNest &Nest) : Nest(Nest) {}
  void run();

private:
  bool isAvailableEverywhere(Value *V, const BasicBlock *Block) const;
  bool canRepeat(Value *V, const BasicBlock *Block, int &Budget) const;
  Value *repeat(Value *V, Instruction *Before);
  StoreInst *findHolder(Instruction &I, Instruction &User) const;
  AllocaInst *addSlot(Value &For);
  void demotePhi(PHINode &Phi);
  void demoteUses(Instruction &I);

  std::optional<unsigned> getSlot(const Instruction &I) const;
  BitVector walkBackwards(BasicBlock &Block,
                          function_ref<void(StoreInst &, const BitVector &)> OnStore);
  void computeLiveness();
  void coalesce();
  void tidy(AllocaInst &Slot);
  const Loop *findPrivateLoop(unsigned Slot) const;

  NormalNest &Nest;
  SmallPtrSet<Value *, 8> Counters, WrittenArrays;
  SmallVector<AllocaInst *, 16> Slots;
  DenseMap<const Value *, unsigned> SlotNumbers;
  DenseMap<const BasicBlock *, BitVector> LiveIn;
};

} // namespace

bool Demoter::isAvailableEverywhere(Value *V, const BasicBlock *Block) const {
  return Nest.Root->isLoopInvariant(V) ||
         (Counters.contains(V) &&
          Nest.LI.getLoopFor(cast<Instruction>(V)->getParent())->contains(Block));
}

bool Demoter::canRepeat(Value *V, const BasicBlock *Block, int &Budget) const {
  if (isAvailableEverywhere(V, Block))
    return true;
  auto *I = cast<Instruction>(V);
  if (isa<PHINode, FreezeInst>(I) || I->mayHaveSideEffects() || !Nest.Root->contains(Block) ||
      !Nest.LI.getLoopFor(I->getParent())->contains(Block))
    return false;
  if (I->mayReadFromMemory()) {
    auto *Access = Nest.Accesses.find(I);
    if (Access == Nest.Accesses.end() || WrittenArrays.contains(Access->second.Base))
      return false;
    if (Access->second.Offset)
      return (Budget -= 8) >= 0;
  }
  // Index arithmetic is nearly free: it is hoisted and shared again later.
  Budget -= I->getType()->isIntOrPtrTy() ? 1 : 8;
  return Budget >= 0 &&
         all_of(I->operands(), [&](Value *Operand) { return canRepeat(Operand, Block, Budget); });
}

Value *Demoter::repeat(Value *V, Instruction *Before) {
  if (isAvailableEverywhere(V, Before->getParent()))
    return V;
  Instruction *Clone = cast<Instruction>(V)->clone();
  Clone->insertBefore(Before->getIterator());
  for (Use &Operand : Clone->operands())
    Operand = repeat(Operand, Clone);
  if (auto *Access = Nest.Accesses.find(cast<Instruction>(V)); Access != Nest.Accesses.end())
    Nest.Accesses.insert({Clone, ArrayAccess(Access->second)});
  return Clone;
}

/// A store of \p I to a cell that still holds it at \p User, in a later block. LLVM forwards such
/// values where the source read the cell again.
StoreInst *Demoter::findHolder(Instruction &I, Instruction &User) const {
  auto Users = I.users();
  auto Found = find_if(Users, [&](llvm::User *U) {
    auto *Store = dyn_cast<StoreInst>(U);
    const ArrayAccess *Cell = Store ? Nest.findAccess(Store) : nullptr;
    return Cell && Cell->Offset && hasClosedRange(*Cell, Nest.Atoms) &&
           Store->getValueOperand() == &I && Store->getParent() == I.getParent();
  });
  if (Found == Users.end() || !Nest.LI.getLoopFor(I.getParent())->contains(&User))
    return nullptr;
  auto *Store = cast<StoreInst>(*Found);
  auto MayOverwrite = [&](Instruction &Other) {
    const ArrayAccess *Cell = isa<StoreInst>(Other) ? Nest.findAccess(&Other) : nullptr;
    return Cell && Cell->Base == Nest.getAccess(Store).Base;
  };
  SmallSetVector<BasicBlock *, 8> Between;
  Between.insert_range(predecessors(User.getParent()));
  for (unsigned Next = 0; Next < Between.size(); ++Next) {
    BasicBlock *Block = Between[Next];
    bool IsFirst = Block == Store->getParent();
    if (std::any_of(IsFirst ? std::next(Store->getIterator()) : Block->begin(), Block->end(),
                    MayOverwrite))
      return nullptr;
    if (!IsFirst)
      Between.insert_range(predecessors(Block));
  }
  return std::none_of(User.getParent()->begin(), User.getIterator(), MayOverwrite) ? Store
                                                                                   : nullptr;
}

AllocaInst *Demoter::addSlot(Value &For) {
  BasicBlock &Entry = Nest.F.getEntryBlock();
  auto *Slot =
      IRBuilder<>(&Entry, Entry.begin()).CreateAlloca(For.getType(), nullptr, For.getName());
  SlotNumbers[Slot] = Slots.size();
  Slots.push_back(Slot);
  return Slot;
}

void Demoter::demotePhi(PHINode &Phi) {
  AllocaInst *Slot = addSlot(Phi);
  SmallPtrSet<BasicBlock *, 4> Done;
  for (auto [Incoming, Block] : zip(Phi.incoming_values(), Phi.blocks()))
    if (Done.insert(Block).second)
      IRBuilder<>(Block->getTerminator()).CreateStore(Incoming, Slot);
  IRBuilder<> Builder(Phi.getParent(), Phi.getParent()->getFirstInsertionPt());
  Phi.replaceAllUsesWith(Builder.CreateLoad(Phi.getType(), Slot, Phi.getName()));
  Phi.eraseFromParent();
}

void Demoter::demoteUses(Instruction &I) {
  auto IsElsewhere = [&](Use &U) {
    auto *User = cast<Instruction>(U.getUser());
    return User->getParent() != I.getParent() && !isa<PHINode>(User) &&
           !isAvailableEverywhere(&I, User->getParent());
  };
  for (Use &U : make_early_inc_range(I.uses())) {
    auto *User = cast<Instruction>(U.getUser());
    int Budget = MaxRepeated * 8;
    if (!IsElsewhere(U))
      continue;
    if (canRepeat(&I, User->getParent(), Budget)) {
      U = repeat(&I, User);
    } else if (StoreInst *Holder = findHolder(I, *User)) {
      LoadInst *Load = IRBuilder<>(User).CreateAlignedLoad(I.getType(), Holder->getPointerOperand(),
                                                           Holder->getAlign());
      Load->copyMetadata(*Holder, LLVMContext::MD_tbaa);
      describeAccess(Nest, *Load, ArrayAccess(Nest.getAccess(Holder)));
      U = Load;
    }
  }
  if (none_of(I.uses(), IsElsewhere))
    return;

  // Stores to phis' variables become copies, which coalescing then removes.
  SmallVector<Use *, 4> Uses;
  for (Use &U : I.uses())
    if (IsElsewhere(U) || (isa<StoreInst>(U.getUser()) && getSlot(*cast<StoreInst>(U.getUser()))))
      Uses.push_back(&U);
  AllocaInst *Slot = addSlot(I);
  IRBuilder<> Builder(I.getParent(), isa<PHINode>(I) ? I.getParent()->getFirstInsertionPt()
                                                     : std::next(I.getIterator()));
  Builder.SetCurrentDebugLocation(I.getDebugLoc());
  Builder.CreateStore(&I, Slot);
  for (Use *U : Uses) {
    // Phis take their values at once, so one that hands its own to another is read before any
    // changes.
    auto *User = cast<Instruction>(U->getUser());
    bool IsRotated = getSlot(I) && getSlot(*User) && User->getParent() != I.getParent();
    Builder.SetInsertPoint(IsRotated ? User->getParent()->getFirstInsertionPt()
                                     : User->getIterator());
    *U = Builder.CreateLoad(I.getType(), Slot);
  }
}

std::optional<unsigned> Demoter::getSlot(const Instruction &I) const {
  auto Found = SlotNumbers.find(getLoadStorePointerOperand(&I));
  return Found == SlotNumbers.end() ? std::nullopt : std::optional(Found->second);
}

/// Returns the variables that are live at the block's start, and shows those live after each store.
BitVector Demoter::walkBackwards(BasicBlock &Block,
                                 function_ref<void(StoreInst &, const BitVector &)> OnStore) {
  BitVector Live(Slots.size());
  for (BasicBlock *Successor : successors(&Block))
    Live |= LiveIn[Successor];
  for (Instruction &I : reverse(Block))
    if (std::optional<unsigned> Slot = getSlot(I)) {
      if (OnStore && isa<StoreInst>(I))
        OnStore(cast<StoreInst>(I), Live);
      Live[*Slot] = isa<LoadInst>(I);
    }
  return Live;
}

void Demoter::computeLiveness() {
  LiveIn.clear();
  for (bool Changed = true; Changed;) {
    Changed = false;
    for (BasicBlock *Block : post_order(&Nest.F)) {
      BitVector Live = walkBackwards(*Block, nullptr);
      Changed |= LiveIn[Block] != Live;
      LiveIn[Block] = std::move(Live);
    }
  }
}

/// Chaitin's coalescing: variables joined by a copy merge unless one is written while the other
/// is live.
void Demoter::coalesce() {
  computeLiveness();
  std::vector<BitVector> Conflicts(Slots.size(), BitVector(Slots.size()));
  SmallVector<std::tuple<unsigned, unsigned, unsigned>, 16> Copies;
  for (BasicBlock &Block : Nest.F)
    walkBackwards(Block, [&](StoreInst &Store, const BitVector &Live) {
      unsigned Target = SlotNumbers[Store.getPointerOperand()];
      auto *Load = dyn_cast<LoadInst>(Store.getValueOperand());
      std::optional<unsigned> Source =
          Load && Load->getParent() == &Block ? getSlot(*Load) : std::nullopt;
      if (Source)
        Copies.emplace_back(Nest.LI.getLoopDepth(&Block), Target, *Source);
      bool IsCurrent =
          Source && std::none_of(Load->getIterator(), Store.getIterator(), [&](Instruction &I) {
            return isa<StoreInst>(I) && getSlot(I) == Source;
          });
      for (unsigned Other : Live.set_bits())
        if (Other != Source || !IsCurrent)
          Conflicts[Target].set(Other), Conflicts[Other].set(Target);
    });

  sort(Copies, std::greater<>());
  IntEqClasses Classes(Slots.size());
  for (auto [Depth, Target, Source] : Copies) {
    unsigned A = Classes.findLeader(Target), B = Classes.findLeader(Source);
    if (A == B || any_of(Conflicts[A].set_bits(),
                         [&](unsigned Other) { return Classes.findLeader(Other) == B; }))
      continue;
    unsigned Leader = Classes.join(A, B), Merged = A + B - Leader;
    Conflicts[Leader] |= Conflicts[Merged];
    Slots[Merged]->replaceAllUsesWith(Slots[Leader]);
  }
}

/// Removes copies of a variable to itself, and moves its loads down to their uses.
void Demoter::tidy(AllocaInst &Slot) {
  for (BasicBlock &Block : Nest.F) {
    SmallVector<LoadInst *, 4> Unchanged;
    for (Instruction &I : make_early_inc_range(Block)) {
      auto *Store = dyn_cast<StoreInst>(&I);
      bool Writes = Store && Store->getPointerOperand() == &Slot;
      if (Writes && is_contained(Unchanged, Store->getValueOperand())) {
        Store->eraseFromParent();
        continue;
      }
      for (Use &Operand : I.operands())
        if (is_contained(Unchanged, Operand))
          Operand = IRBuilder<>(&I).CreateLoad(Operand->getType(), &Slot);
      if (Writes)
        Unchanged.clear();
      else if (isa<LoadInst>(I) && I.getOperand(0) == &Slot)
        Unchanged.push_back(cast<LoadInst>(&I));
    }
  }
}

const Loop *Demoter::findPrivateLoop(unsigned Slot) const {
  auto IsPrivate = [&](const Loop *L) {
    return !LiveIn.lookup(L->getHeader()).test(Slot) &&
           all_of(Slots[Slot]->users(), [&](User *U) { return L->contains(cast<Instruction>(U)); });
  };
  const Loop *L = Nest.LI.getLoopFor(cast<Instruction>(Slots[Slot]->user_back())->getParent());
  while (L && !IsPrivate(L))
    L = L->getParentLoop();
  return L;
}

void Demoter::run() {
  Counters.insert_range(make_second_range(Nest.Values));
  for (const auto &[I, Access] : Nest.Accesses)
    if (isa<StoreInst>(I))
      WrittenArrays.insert(Access.Base);
  for (BasicBlock &Block : Nest.F)
    for (PHINode &Phi : make_early_inc_range(Block.phis()))
      if (!Counters.contains(&Phi))
        demotePhi(Phi);

  SmallVector<Instruction *, 64> Body;
  for (BasicBlock *Block : Nest.Root->blocks())
    append_range(Body, make_pointer_range(*Block));
  for (Instruction *I : Body)
    demoteUses(*I);
  removeUnusedCode(Nest);
  coalesce();
  for (AllocaInst *Slot : Slots)
    if (!Slot->use_empty())
      tidy(*Slot);
  removeUnusedCode(Nest);

  computeLiveness();
  for (auto [Number, Slot] : enumerate(Slots))
    if (!Slot->use_empty())
      Nest.Variables.push_back({Slot, findPrivateLoop(Number)});
}

void demoteScalars(NormalNest &Nest) { Demoter(Nest).run(); }

} // namespace motzkin
