#include "pass/isolate/NestCopy.h"
#include "pass/isolate/FailingPaths.h"
#include "pass/isolate/Neighbours.h"
#include "pass/isolate/Screen.h"
#include "pass/support/Decline.h"
#include "pass/support/Markers.h"
#include "llvm/ADT/DepthFirstIterator.h"
#include "llvm/Analysis/CFG.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/PatternMatch.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/Cloning.h"
#include "llvm/Transforms/Utils/PromoteMemToReg.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace motzkin {

static constexpr unsigned MaxPreludeDepth = 8;

Expected<std::unique_ptr<NestCopy>> NestCopy::create(ArrayRef<Loop *> Loops, const LoopInfo &LI,
                                                     const ErrorBlocks &Errors) {
  std::unique_ptr<NestCopy> Nest(new NestCopy(Loops, LI));
  Nest->Blocks.insert_range(listBlocks(Loops));
  if (Error E = Nest->findExit(Errors))
    return E;
  Nest->findOutputs();
  Nest->buildCopy();
  if (Nest->Copy->getArg(Nest->Inputs.size())->use_empty())
    return decline(Reason::Exit, "the loop never ends");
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

static Error leavesEarly(const BasicBlock *From) {
  return decline(
      Reason::Exit,
      "control can leave it early on a test of data; let the loop conditions alone end it",
      From->getTerminator()->getDebugLoc());
}

Error NestCopy::findExit(const ErrorBlocks &Errors) {
  using Edge = std::pair<BasicBlock *, BasicBlock *>;
  auto ListExits = [&] {
    SmallVector<Edge, 4> Exits;
    for (BasicBlock *Block : Blocks)
      for (BasicBlock *Successor : successors(Block))
        if (!Blocks.contains(Successor) && !isFailing(Block, Successor))
          Exits.emplace_back(Block, Successor);
    return Exits;
  };
  for (const BasicBlock *Block : Errors)
    for (const BasicBlock *Test : predecessors(Block))
      if (!Errors.contains(Test))
        Failing.insert({Test, Block});

  SmallVector<Edge, 4> Exits = ListExits();
  if (Exits.empty())
    return decline(Reason::Exit, "the loop never ends");
  auto Rank = [&](const Edge &E) {
    return std::tuple(LI.getLoopFor(E.first) != Loops.back(), neverReturns(E.second),
                      E.first != Root.getHeader(), !Root.isLoopLatch(E.first));
  };
  Edge Main = *min_element(Exits, [&](const Edge &A, const Edge &B) { return Rank(A) < Rank(B); });
  for (auto [From, To] : Exits)
    if (From != Main.first && (LI.getLoopFor(From) != &Root || neverReturns(To)) &&
        mayBeCheck(From, To, Root))
      Failing.insert({From, To});

  // A `break` leaves through an empty block of its own.
  for (Exit = Main.second; !all_equal(make_second_range(Exits = ListExits()));) {
    const auto *Empty = find_if(Exits, [&](const Edge &E) {
      return onlyForwards(*E.second) && E.second->getSingleSuccessor() != Root.getHeader() &&
             all_of(predecessors(E.second), [&](BasicBlock *From) {
               return Blocks.contains(From) && !isFailing(From, E.second);
             });
    });
    if (Empty != Exits.end()) {
      Blocks.insert(Empty->second);
      Exit = Exit == Empty->second ? Exit->getSingleSuccessor() : Exit;
      continue;
    }
    for (auto [From, To] : Exits)
      if (To != Exit && (!mayBeCheck(From, To, Root) || !Failing.insert({From, To}).second))
        return leavesEarly(From);
  }
  Exit = Exits.front().second;
  for (auto [From, To] : Failing)
    if (all_of(successors(From),
               [&, From = From](const BasicBlock *Next) { return isFailing(From, Next); }))
      return leavesEarly(From);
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

static bool reaches(BasicBlock *From, BasicBlock *To, BasicBlock *Avoiding) {
  df_iterator_default_set<BasicBlock *> Seen;
  Seen.insert(Avoiding);
  return is_contained(depth_first_ext(From, Seen), To);
}

void NestCopy::findOutputs() {
  for (PHINode &Phi : Exit->phis())
    if (!getCommonIncoming(Phi, [&](BasicBlock *Block) { return endsAt(Block); }))
      Outputs.push_back(&Phi);
  SmallVector<Instruction *, 4> Choices = Outputs;

  auto IsUsedAfter = [&](const Use &U) {
    auto *User = cast<Instruction>(U.getUser());
    auto *Phi = dyn_cast<PHINode>(User);
    BasicBlock *Place = Phi ? Phi->getIncomingBlock(U) : User->getParent();
    if (Blocks.contains(Place))
      return Phi && Phi->getParent() == Exit && endsAt(Place) && !is_contained(Choices, Phi);
    // A message about a failed check may use anything.
    return Failing.empty() || reaches(Exit, Place, Root.getHeader());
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

static void requireOtherWay(BasicBlock &Block, unsigned FailingSuccessor) {
  auto *Branch = cast<BranchInst>(Block.getTerminator());
  IRBuilder<> Builder(Branch);
  Value *Test = Branch->getCondition();
  createMarker(Builder, Marker::Require,
               {FailingSuccessor == 0 ? Builder.CreateNot(Test) : Test,
                Builder.getInt32(unsigned(Assumption::Check))});
  Builder.CreateBr(Branch->getSuccessor(1 - FailingSuccessor))
      ->copyMetadata(*Branch, LLVMContext::MD_loop);
  Branch->eraseFromParent();
}

static void removeFailingPaths(Function &Copy) {
  for (BasicBlock &Block : Copy)
    for (PHINode &Phi : Block.phis())
      Phi.removeIncomingValueIf(
          [&](unsigned I) { return !is_contained(predecessors(&Block), Phi.getIncomingBlock(I)); },
          false);
  EliminateUnreachableBlocks(Copy);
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
    Choice->removeIncomingValueIf([&](unsigned I) { return !endsAt(Choice->getIncomingBlock(I)); });
    Results.back() = Choice;
  }
  Builder.CreateCall(FunctionType::get(Builder.getVoidTy(), true), Copy->getArg(Inputs.size()),
                     Results);
  Builder.CreateRetVoid();

  for (BasicBlock *Block : Blocks)
    for (auto [Number, Successor] : enumerate(successors(Block)))
      if (isFailing(Block, Successor))
        requireOtherWay(*cast<BasicBlock>(Map[Block]), Number);
  for (BasicBlock &Block : *Copy)
    for (Instruction &I : Block)
      RemapInstruction(&I, Map, RF_NoModuleLevelChanges | RF_IgnoreMissingLocals);
  if (!Failing.empty())
    removeFailingPaths(*Copy);
  for (auto [Input, Address] : zip(Inputs, Copy->args()))
    if (auto *Local = dyn_cast<AllocaInst>(Input);
        Local && !Copy->getArg(Inputs.size())->use_empty())
      if (Local->getAllocatedType()->isSingleValueType() && !Local->isArrayAllocation() &&
          all_of(Local->users(),
                 [&](User *U) { return isPlainUse(*cast<Instruction>(U), *Local); }) &&
          isAllocaPromotable(Local))
        localize(*Local, Address, dyn_cast_or_null<Argument>(Map.lookup(getOnlyValue(*Local))));
}

} // namespace motzkin
