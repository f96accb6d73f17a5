// Moves what is fixed during the nest to the entry block.
#include "pass/normalize/Steps.h"
#include "pass/support/Markers.h"
#include "llvm/Analysis/Loads.h"
#include "llvm/Analysis/LoopIterator.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IRBuilder.h"

using namespace llvm;

namespace motzkin {
namespace {

class Hoister {
public:
  explicit Hoister(NormalNest &Nest) : Nest(Nest), Entry(Nest.F.getEntryBlock()) {}
  void run();

private:
  bool mayBeFixed(Instruction &I);
  void markNeededLoads(Value *Root, bool OnlyIfAffine);
  void hoistLoad(LoadInst &Load);
  void hoistArithmetic(Instruction &I);

  NormalNest &Nest;
  BasicBlock &Entry;
  SmallVector<Instruction *, 64> Body;
  SmallVector<StoreInst *, 8> Stores;
  SmallPtrSet<Value *, 32> Fixed, Needed;
};

} // namespace

/// A load counts unless the nest plainly writes its array; other overlaps are tested at run time.
bool Hoister::mayBeFixed(Instruction &I) {
  if (isa<PHINode>(I) || !all_of(I.operands(), [&](Value *Operand) {
        return Nest.Root->isLoopInvariant(Operand) || Fixed.contains(Operand);
      }))
    return false;
  auto *Load = dyn_cast<LoadInst>(&I);
  if (!Load)
    return I.isIntDivRem() || isSafeToSpeculativelyExecute(&I);
  Value *Base = getArrayBase(Load->getPointerOperand());
  return none_of(Stores, [&](StoreInst *Store) {
    return getArrayBase(Store->getPointerOperand()) == Base &&
           Nest.Aliases.mayOverlap(*Load, *Store);
  });
}

/// Only loads that addresses and affine tests depend on are worth a guard and an alias check.
void Hoister::markNeededLoads(Value *Root, bool OnlyIfAffine) {
  SmallSetVector<Value *, 16> Slice;
  Slice.insert(Root);
  for (unsigned Next = 0; Next < Slice.size(); ++Next) {
    auto *I = dyn_cast<Instruction>(Slice[Next]);
    if (!I || !Nest.Root->contains(I))
      continue;
    if (OnlyIfAffine && I->mayReadFromMemory() && !Fixed.contains(I))
      return;
    Slice.insert_range(I->operand_values());
  }
  Needed.insert_range(Slice);
}

void Hoister::hoistLoad(LoadInst &Load) {
  auto *Hoisted = find_if(Nest.HoistedLoads, [&](const HoistedLoad &Other) {
    return Other.Load->getPointerOperand() == Load.getPointerOperand() &&
           Other.Load->getType() == Load.getType();
  });
  if (Hoisted == Nest.HoistedLoads.end()) {
    IRBuilder<> Builder(Entry.getTerminator());
    auto *Clone = Builder.Insert(cast<LoadInst>(Load.clone()), Load.getName());
    Clone->setDebugLoc(Load.getDebugLoc());
    Clone->dropUBImplyingAttrsAndUnknownMetadata({LLVMContext::MD_tbaa});
    Builder.CreateFreeze(Clone, Load.getName());
    Hoisted = &Nest.HoistedLoads.emplace_back(HoistedLoad{Clone});
    Hoisted->IsSpeculatable = isSafeToSpeculativelyExecute(Clone) && !mustSuppressSpeculation(Load);
  } else {
    Hoisted->Load->setAAMetadata(Hoisted->Load->getAAMetadata().merge(Load.getAAMetadata()));
    Hoisted->Load->setAlignment(std::min(Hoisted->Load->getAlign(), Load.getAlign()));
  }
  BasicBlock *Block = Load.getParent();
  if (none_of(Hoisted->Sites,
              [&](const LoadSite &Site) { return Nest.DT.dominates(Site.Block, Block); })) {
    LoadSite &Site = Hoisted->Sites.emplace_back(LoadSite{Block, {}});
    copy_if(Stores, std::back_inserter(Site.EarlierStores), [&](StoreInst *Store) {
      return Store->getParent() == Block && Store->comesBefore(&Load);
    });
    for (Instruction &Earlier : make_range(Block->begin(), Load.getIterator()))
      if (isMarker(Earlier, Marker::Require))
        Site.EarlierChecks.push_back(&Earlier);
  }
  Hoisted->MayBeErrno |= Nest.SetsErrno && Nest.Aliases.mayBeErrno(Load);

  Load.replaceAllUsesWith(Hoisted->Load->user_back());
  auto Writers = to_vector(make_filter_range(
      Stores, [&](StoreInst *Store) { return Nest.Aliases.mayOverlap(Load, *Store); }));
  Hoisted->Writers.insert_range(Writers);
  if (Writers.empty())
    Load.eraseFromParent();
  else
    Nest.Witnesses.push_back(&Load);
}

/// Where the division would trap, the nest cannot have performed it, so any result will do.
static void makeDivisorSafe(Instruction &Division, IRBuilder<> &Builder) {
  Value *Dividend = Builder.CreateFreeze(Division.getOperand(0));
  Value *Divisor = Builder.CreateFreeze(Division.getOperand(1));
  Type *Ty = Division.getType();
  Value *Traps = Builder.CreateIsNull(Divisor);
  if (Division.getOpcode() == Instruction::SDiv || Division.getOpcode() == Instruction::SRem) {
    Value *Least = ConstantInt::get(Ty, APInt::getSignedMinValue(Ty->getScalarSizeInBits()));
    Traps = Builder.CreateOr(
        Traps, Builder.CreateAnd(Builder.CreateICmpEQ(Dividend, Least),
                                 Builder.CreateICmpEQ(Divisor, Constant::getAllOnesValue(Ty))));
  }
  Division.setOperand(0, Dividend);
  Division.setOperand(1, Builder.CreateSelect(Traps, ConstantInt::get(Ty, 1), Divisor));
}

void Hoister::hoistArithmetic(Instruction &I) {
  if (!isSafeToSpeculativelyExecute(&I)) {
    if (!Needed.contains(&I))
      return;
    IRBuilder<> Builder(Entry.getTerminator());
    makeDivisorSafe(I, Builder);
  }
  for (Instruction &Earlier : Entry)
    if (Earlier.isIdenticalToWhenDefined(&I)) {
      Earlier.andIRFlags(&I);
      I.replaceAllUsesWith(&Earlier);
      I.eraseFromParent();
      return;
    }
  I.dropUBImplyingAttrsAndMetadata();
  I.moveBefore(Entry.getTerminator()->getIterator());
}

void Hoister::run() {
  for (Instruction &I : Entry)
    if (isa<GetElementPtrInst>(I))
      Nest.PointersBefore.insert(&I);
  LoopBlocksRPO Order(Nest.Root);
  Order.perform(&Nest.LI);
  for (BasicBlock *Block : Order)
    for (Instruction &I : *Block) {
      Body.push_back(&I);
      if (auto *Store = dyn_cast<StoreInst>(&I))
        Stores.push_back(Store);
    }
  for (Instruction *I : Body)
    if (mayBeFixed(*I))
      Fixed.insert(I);
  for (Instruction *I : Body)
    if (Value *Pointer = getLoadStorePointerOperand(I))
      markNeededLoads(Pointer, false);
    else if (isMarker(*I, Marker::Require))
      markNeededLoads(I->getOperand(0), false);
    else if (auto *Branch = dyn_cast<BranchInst>(I); Branch && Branch->isConditional())
      markNeededLoads(Branch->getCondition(), true);

  for (Instruction *I : Body) {
    if (!Fixed.contains(I) || !Nest.Root->hasLoopInvariantOperands(I))
      continue;
    if (!isa<LoadInst>(I))
      hoistArithmetic(*I);
    else if (Needed.contains(I))
      hoistLoad(*cast<LoadInst>(I));
  }
}

void hoistInvariants(NormalNest &Nest) { Hoister(Nest).run(); }

} // namespace motzkin
