#include "pass/isolate/NestCopy.h"
#include "pass/isolate/Screen.h"
#include "pass/support/Decline.h"
#include "llvm/Analysis/CFG.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/PatternMatch.h"
#include "llvm/Transforms/Utils/Cloning.h"
#include "llvm/Transforms/Utils/PromoteMemToReg.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace motzkin {

static constexpr unsigned MaxPreludeDepth = 8;

Expected<std::unique_ptr<NestCopy>> NestCopy::create(Loop &Root, const LoopInfo &LI) {
  std::unique_ptr<NestCopy> Nest(new NestCopy(Root, LI));
  Nest->Blocks.insert_range(Root.blocks());
  if (Error E = Nest->findExit())
    return E;
  Nest->findOutputs();
  Nest->buildCopy();
  return Nest;
}

NestCopy::~NestCopy() {
  if (Copy)
    Copy->eraseFromParent();
}

Value *NestCopy::getOriginal(Value *V) const {
  if (auto *Input = dyn_cast<Argument>(V))
    return Input->getArgNo() < Inputs.size() ? Inputs[Input->getArgNo()] : nullptr;
  return isa<Constant>(V) ? V : nullptr;
}

CallInst &NestCopy::getResults() const {
  return *cast<CallInst>(Copy->getArg(Inputs.size())->user_back());
}

static bool onlyForwards(const BasicBlock &Block) {
  return Block.getSingleSuccessor() && isa<BranchInst>(Block.getTerminator()) &&
         all_of(drop_end(Block), [](const Instruction &I) {
           return isa<PHINode>(I) || (isDroppableHint(I) && !I.isLifetimeStartOrEnd());
         });
}

Error NestCopy::findExit() {
  auto IsInside = [&](BasicBlock *Block) { return Blocks.contains(Block); };
  while (true) {
    SmallSetVector<BasicBlock *, 4> Exits;
    const Instruction *LastBranch = nullptr;
    for (BasicBlock *Block : Blocks)
      for (BasicBlock *Successor : successors(Block))
        if (!IsInside(Successor) && Exits.insert(Successor) &&
            (!LastBranch || Block != Root.getHeader()))
          LastBranch = Block->getTerminator();
    if (Exits.empty())
      return decline(Reason::Exit, "the loop never ends");
    if (Exits.size() == 1) {
      Exit = Exits.front();
      break;
    }
    // A `break` leaves through an empty block of its own.
    const auto *Empty = find_if(Exits, [&](BasicBlock *Block) {
      return onlyForwards(*Block) && all_of(predecessors(Block), IsInside) &&
             Block->getSingleSuccessor() != Root.getHeader();
    });
    if (Empty == Exits.end())
      return decline(Reason::Exit,
                     "control can leave it early for another place; let the loop conditions alone "
                     "end it",
                     LastBranch->getDebugLoc());
    Blocks.insert(*Empty);
  }
  for (BasicBlock *Predecessor : predecessors(Root.getHeader()))
    if (isa<IndirectBrInst, CallBrInst>(Predecessor->getTerminator()))
      return decline(Reason::Exit, "a computed goto enters it");
  return Error::success();
}

/// The value that \p Phi takes on all edges from blocks that \p Filter accepts, or null.
static Value *getCommonIncoming(const PHINode &Phi, function_ref<bool(BasicBlock *)> Filter) {
  Value *Common = nullptr;
  for (auto [Incoming, Block] : zip(Phi.incoming_values(), Phi.blocks()))
    if (Filter(Block)) {
      if (Common && Common != Incoming)
        return nullptr;
      Common = Incoming;
    }
  return Common;
}

void NestCopy::findOutputs() {
  auto IsInside = [&](BasicBlock *Block) { return Blocks.contains(Block); };
  for (PHINode &Phi : Exit->phis())
    if (!getCommonIncoming(Phi, IsInside))
      Outputs.push_back(&Phi);
  SmallVector<Instruction *, 4> Choices = Outputs;

  auto IsUsedAfter = [&](const Use &U) {
    auto *User = cast<Instruction>(U.getUser());
    if (auto *Phi = dyn_cast<PHINode>(User)) {
      bool FromInside = IsInside(Phi->getIncomingBlock(U));
      if (!FromInside || is_contained(Choices, Phi))
        return !FromInside;
    }
    return !IsInside(User->getParent());
  };
  for (BasicBlock *Block : Blocks)
    for (Instruction &I : *Block)
      if (any_of(I.uses(), IsUsedAfter))
        Outputs.push_back(&I);
}

static bool belongsInPrelude(const Instruction &I) {
  switch (I.getOpcode()) {
  case Instruction::Add:
  case Instruction::Sub:
  case Instruction::Mul:
  case Instruction::Shl:
  case Instruction::SExt:
  case Instruction::ZExt:
  case Instruction::GetElementPtr:
    return I.getType()->isIntOrPtrTy();
  default:
    return false;
  }
}

void NestCopy::addInput(Value *V, unsigned Depth) {
  auto *I = dyn_cast<Instruction>(V);
  if (!isa<Instruction, Argument>(V) || (I && Blocks.contains(I->getParent())) ||
      !Seen.insert(V).second)
    return;
  // An earlier nest may be rewritten too, and then only its results are still there.
  const Loop *Around = I ? LI.getLoopFor(I->getParent()) : nullptr;
  if (!I || Depth == 0 || !belongsInPrelude(*I) || (Around && !Around->contains(&Root))) {
    Inputs.push_back(V);
    return;
  }
  for (Value *Operand : I->operands())
    addInput(Operand, Depth - 1);
  Prelude.push_back(I);
}

static void describeArgument(Argument &Copy, const Value &Original, const DataLayout &DL) {
  Copy.setName(Original.getName());
  if (!Original.getType()->isPointerTy())
    return;
  bool CanBeNull = false, CanBeFreed = false;
  uint64_t Bytes = Original.getPointerDereferenceableBytes(DL, CanBeNull, CanBeFreed);
  if (Bytes > 0 && !CanBeNull && !CanBeFreed)
    Copy.addAttr(Attribute::getWithDereferenceableBytes(Copy.getContext(), Bytes));
  Copy.addAttr(Attribute::getWithAlignment(Copy.getContext(), Original.getPointerAlignment(DL)));
}

/// Scopes that are declared inside the nest hold for one iteration only.
static bool declaresAliasScope(ArrayRef<BasicBlock *> Blocks) {
  return any_of(Blocks, [](BasicBlock *Block) {
    return any_of(*Block, [](Instruction &I) { return isa<NoAliasScopeDeclInst>(I); });
  });
}

static void dropHints(BasicBlock &Block, bool DropScopes) {
  for (Instruction &I : make_early_inc_range(Block)) {
    I.dropDbgRecords();
    I.setMetadata(LLVMContext::MD_DIAssignID, nullptr);
    I.setMetadata(LLVMContext::MD_access_group, nullptr);
    if (DropScopes) {
      I.setMetadata(LLVMContext::MD_alias_scope, nullptr);
      I.setMetadata(LLVMContext::MD_noalias, nullptr);
    }
    if (isDroppableHint(I))
      I.eraseFromParent();
  }
}

static bool isPlainUse(const Instruction &User, const AllocaInst &Local) {
  return User.isLifetimeStartOrEnd() ||
         (isa<LoadInst, StoreInst>(User) && getLoadStoreType(&User) == Local.getAllocatedType());
}

/// The one value that is ever stored in a local, if the store follows each computation of it.
static Value *getOnlyValue(AllocaInst &Local) {
  if (count_if(Local.users(), IsaPred<StoreInst>) != 1)
    return nullptr;
  auto *Store = cast<StoreInst>(*find_if(Local.users(), IsaPred<StoreInst>));
  auto *Computed = dyn_cast<Instruction>(Store->getValueOperand());
  return !Computed || Computed->getParent() == Store->getParent() ? Store->getValueOperand()
                                                                  : nullptr;
}

/// Gives the copy a variable of its own for a local that SROA has yet to promote, as happens to a
/// counter that `std::min` took by reference. \p Known is the copy's argument for its only value.
void NestCopy::localize(AllocaInst &Local, Argument &Address, Value *Known) {
  bool IsWritten = false, IsReadOutside = false, StartsInside = false;
  for (User *U : Local.users()) {
    auto *I = cast<Instruction>(U);
    bool IsInside = Blocks.contains(I->getParent());
    IsWritten |= IsInside && isa<StoreInst>(I);
    IsReadOutside |= !IsInside && isa<LoadInst>(I);
    StartsInside |= IsInside && match(I, m_Intrinsic<Intrinsic::lifetime_start>());
  }
  IRBuilder<> Builder(&Copy->getEntryBlock(), Copy->getEntryBlock().begin());
  Type *Ty = Local.getAllocatedType();
  AllocaInst *Own = Builder.CreateAlloca(Ty, nullptr, Local.getName());
  Address.replaceAllUsesWith(Own);
  Builder.CreateStore(Known ? Known : Builder.CreateAlignedLoad(Ty, &Address, Local.getAlign()),
                      Own);
  if (IsWritten &&
      (IsReadOutside || (!StartsInside && isPotentiallyReachable(Exit, Root.getHeader())))) {
    Builder.SetInsertPoint(&getResults());
    Builder.CreateAlignedStore(Builder.CreateLoad(Ty, Own), &Address, Local.getAlign());
  }
}

/// Sanitizers forbid loads that the program does not perform.
static bool limitsSimplification(Attribute::AttrKind Kind) {
  return is_contained({Attribute::NullPointerIsValid, Attribute::NoImplicitFloat,
                       Attribute::SanitizeAddress, Attribute::SanitizeHWAddress,
                       Attribute::SanitizeThread, Attribute::SanitizeMemory},
                      Kind);
}

void NestCopy::buildCopy() {
  BasicBlock *Header = Root.getHeader();
  Function &F = *Header->getParent();
  auto IsOutside = [&](BasicBlock *Block) { return !Blocks.contains(Block); };
  auto IsInside = [&](BasicBlock *Block) { return Blocks.contains(Block); };

  for (PHINode &Phi : Header->phis())
    if (!getCommonIncoming(Phi, IsOutside))
      Inputs.push_back(&Phi);
  unsigned FirstValues = Inputs.size();
  for (BasicBlock *Block : Blocks)
    for (Instruction &I : *Block)
      if (!isDroppableHint(I) && !is_contained(ArrayRef(Inputs).take_front(FirstValues), &I))
        for (Value *Operand : I.operands())
          addInput(Operand, MaxPreludeDepth);
  auto AddIncoming = [&](PHINode &Phi) {
    for (auto [Incoming, Block] : zip(Phi.incoming_values(), Phi.blocks()))
      if (IsInside(Block))
        addInput(Incoming, 0);
  };
  for (unsigned Index = 0; Index < FirstValues; ++Index)
    AddIncoming(*cast<PHINode>(Inputs[Index]));
  for (Instruction *Output : Outputs)
    if (Output->getParent() == Exit)
      AddIncoming(*cast<PHINode>(Output));

  IRBuilder<> Builder(F.getContext());
  SmallVector<Type *, 16> Types;
  for (Value *Input : Inputs)
    Types.push_back(Input->getType());
  Types.push_back(Builder.getPtrTy(F.getAddressSpace()));
  Copy = Function::Create(FunctionType::get(Builder.getVoidTy(), Types, false),
                          GlobalValue::ExternalLinkage, F.getAddressSpace(),
                          "motzkin.nest.of." + F.getName(), F.getParent());
  for (const Attribute &Attribute : F.getAttributes().getFnAttrs())
    if (Attribute.isStringAttribute() || limitsSimplification(Attribute.getKindAsEnum()))
      Copy->addFnAttr(Attribute);

  ValueToValueMapTy Map;
  for (auto [Index, Input] : enumerate(Inputs))
    if (Index >= FirstValues) {
      describeArgument(*Copy->getArg(Index), *Input, F.getDataLayout());
      Map[Input] = Copy->getArg(Index);
    }
  BasicBlock *Entry = BasicBlock::Create(F.getContext(), "motzkin.entry", Copy);
  Builder.SetInsertPoint(Entry);
  for (Instruction *I : Prelude)
    Map[I] = Builder.Insert(I->clone(), I->getName());
  bool DropScopes = declaresAliasScope(Blocks.getArrayRef());
  for (BasicBlock *Block : Blocks) {
    BasicBlock *Clone = CloneBasicBlock(Block, Map, "", Copy);
    Map[Block] = Clone;
    dropHints(*Clone, DropScopes);
  }
  Builder.CreateBr(cast<BasicBlock>(Map[Header]));

  for (PHINode &Phi : Header->phis()) {
    auto &Clone = *cast<PHINode>(Map[&Phi]);
    Value *First = getCommonIncoming(Phi, IsOutside);
    Clone.removeIncomingValueIf([&](unsigned I) { return IsOutside(Clone.getIncomingBlock(I)); });
    Clone.addIncoming(First ? First : Copy->getArg(find(Inputs, &Phi) - Inputs.begin()), Entry);
  }

  BasicBlock *Done = BasicBlock::Create(F.getContext(), "motzkin.done", Copy);
  Map[Exit] = Done;
  Builder.SetInsertPoint(Done);
  SmallVector<Value *, 4> Results;
  for (Instruction *Output : Outputs) {
    Results.push_back(Output);
    if (Output->getParent() != Exit)
      continue;
    auto *Choice = Builder.Insert(cast<PHINode>(Output->clone()));
    Choice->removeIncomingValueIf(
        [&](unsigned I) { return IsOutside(Choice->getIncomingBlock(I)); });
    Results.back() = Choice;
  }
  Builder.CreateCall(FunctionType::get(Builder.getVoidTy(), true), Copy->getArg(Inputs.size()),
                     Results);
  Builder.CreateRetVoid();

  for (BasicBlock &Block : *Copy)
    for (Instruction &I : Block)
      RemapInstruction(&I, Map, RF_NoModuleLevelChanges | RF_IgnoreMissingLocals);
  for (auto [Input, Address] : zip(Inputs, Copy->args()))
    if (auto *Local = dyn_cast<AllocaInst>(Input))
      if (Local->getAllocatedType()->isSingleValueType() && !Local->isArrayAllocation() &&
          all_of(Local->users(),
                 [&](User *U) { return isPlainUse(*cast<Instruction>(U), *Local); }) &&
          isAllocaPromotable(Local))
        localize(*Local, Address, dyn_cast_or_null<Argument>(Map.lookup(getOnlyValue(*Local))));
}

} // namespace motzkin
