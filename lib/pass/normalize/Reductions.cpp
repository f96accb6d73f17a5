// Finds the reductions whose order is free: those of integers, and those that the flags allow.
#include "pass/normalize/Steps.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;

namespace motzkin {

/// Stands for an operation that is associative and commutative: its opcode, or past those its
/// intrinsic. It is 0 unless \p I applies one to \p Partial, which may be its first operand only.
static unsigned getOperation(Instruction &I, Value *Partial) {
  if (count(I.operands(), Partial) != 1 || (isa<FPMathOperator>(I) && !I.hasAllowReassoc()))
    return 0;
  if (auto *Call = dyn_cast<IntrinsicInst>(&I)) {
    if (Call->getIntrinsicID() == Intrinsic::fmuladd)
      return I.getOperand(2) == Partial ? Instruction::FAdd : 0;
    bool IsExtreme =
        isa<MinMaxIntrinsic>(I) ||
        (is_contained({Intrinsic::minnum, Intrinsic::maxnum}, Call->getIntrinsicID()) &&
         I.hasNoNaNs() && I.hasNoSignedZeros());
    return IsExtreme ? Instruction::OtherOpsEnd + Call->getIntrinsicID() : 0;
  }
  if (I.getOpcode() == Instruction::Sub || I.getOpcode() == Instruction::FSub)
    return I.getOperand(0) != Partial          ? 0
           : I.getOpcode() == Instruction::Sub ? Instruction::Add
                                               : Instruction::FAdd;
  return is_contained({Instruction::Add, Instruction::Mul, Instruction::And, Instruction::Or,
                       Instruction::Xor, Instruction::FAdd, Instruction::FMul},
                      I.getOpcode())
             ? I.getOpcode()
             : 0;
}

static Value *getBase(const NormalNest &Nest, Instruction *I) {
  const ArrayAccess *Access = Nest.findAccess(I);
  return Access ? Access->Base : getLoadStorePointerOperand(I);
}

namespace {

struct Update {
  SmallVector<LoadInst *, 2> Loads;
  StoreInst *Store;
  SmallVector<Instruction *, 2> Steps;
  unsigned Operation = 0;
};

} // namespace

/// Whether \p V is the cell's old value with one operation applied to it, perhaps under a choice.
static bool follow(Value *V, Update &Found, const NormalNest &Nest, unsigned Depth) {
  auto *I = dyn_cast<Instruction>(V);
  if (!I || I->getParent() != Found.Store->getParent() || Depth == 0)
    return false;
  if (auto *Load = dyn_cast<LoadInst>(I)) {
    const ArrayAccess *Own = Nest.findAccess(Load), *Cell = Nest.findAccess(Found.Store);
    if (getBase(Nest, Load) != getBase(Nest, Found.Store) ||
        (Own && (!Own->Offset || !(Own->Offset == Cell->Offset) || Own->Pointer != Cell->Pointer)))
      return false;
    Found.Loads.push_back(Load);
    return true;
  }
  Update Before = Found;
  if (auto *Choice = dyn_cast<SelectInst>(I)) {
    Found.Steps.push_back(I);
    if (follow(Choice->getTrueValue(), Found, Nest, Depth - 1) &&
        follow(Choice->getFalseValue(), Found, Nest, Depth - 1))
      return true;
  }
  for (Value *Operand : I->operands()) {
    Found = Before;
    unsigned Operation = getOperation(*I, Operand);
    if (Operation == 0 || (Found.Operation != 0 && Found.Operation != Operation))
      continue;
    Found.Operation = Operation;
    Found.Steps.push_back(I);
    if (follow(Operand, Found, Nest, Depth - 1))
      return true;
  }
  Found = Before;
  return false;
}

static std::optional<Update> findUpdate(StoreInst &Store, const NormalNest &Nest) {
  Update Found{{}, &Store, {}};
  if (!follow(Store.getValueOperand(), Found, Nest, 12) || Found.Operation == 0)
    return std::nullopt;
  // No partial result may be seen, or enter twice.
  auto IsPartial = [&](Value *V) {
    return is_contained(Found.Steps, V) || is_contained(Found.Loads, V);
  };
  for (Instruction *Step : Found.Steps)
    if (isa<SelectInst>(Step) ? IsPartial(Step->getOperand(0))
                              : count_if(Step->operands(), IsPartial) != 1)
      return std::nullopt;
  auto StaysInside = [&](Instruction *I) {
    return all_of(I->users(), [&](User *U) { return U == &Store || is_contained(Found.Steps, U); });
  };
  bool IsAlone = all_of(Found.Loads, [&](LoadInst *Load) {
    return std::none_of(Load->getIterator(), Store.getIterator(), [&](Instruction &I) {
      return isa<StoreInst>(I) && getBase(Nest, &I) == getBase(Nest, &Store);
    });
  });
  return IsAlone && all_of(Found.Steps, StaysInside) && all_of(Found.Loads, StaysInside)
             ? std::optional(Found)
             : std::nullopt;
}

/// Only in two loops or more is there an order to choose.
static bool staysInTwoLoops(StoreInst &Store, const NormalNest &Nest) {
  unsigned Depth = Nest.LI.getLoopDepth(Store.getParent());
  if (const ArrayAccess *Cell = Nest.findAccess(&Store))
    return Cell->Offset && Depth >= Nest.Atoms.getLoops(*Cell->Offset).size() + 2;
  const auto *Scalar = find_if(
      Nest.Variables, [&](const Variable &V) { return V.Slot == Store.getPointerOperand(); });
  return Depth >= (Scalar->PrivateTo ? Scalar->PrivateTo->getLoopDepth() : 0) + 2;
}

/// Whether an outer update of the same cell could run on the other side of this one's loop.
static bool hasOuterUpdate(const Update &Inner, ArrayRef<Update> All, const NormalNest &Nest) {
  const ArrayAccess *Cell = Nest.findAccess(Inner.Store);
  return Cell && any_of(All, [&](const Update &Outer) {
           return Nest.LI.getLoopDepth(Outer.Store->getParent()) <
                      Nest.LI.getLoopDepth(Inner.Store->getParent()) &&
                  Nest.getAccess(Outer.Store).Offset == Cell->Offset;
         });
}

void findReductions(NormalNest &Nest) {
  MapVector<Value *, SmallVector<Update, 2>> ByBase;
  for (BasicBlock *Block : Nest.Root->blocks())
    for (Instruction &I : *Block)
      if (auto *Store = dyn_cast<StoreInst>(&I))
        if (std::optional<Update> Found = findUpdate(*Store, Nest)) {
          Nest.Updates.insert(Store);
          ByBase[getBase(Nest, Store)].push_back(*Found);
        }

  for (ArrayRef<Update> Updates : make_second_range(ByBase)) {
    const Update *Lead = find_if(Updates, [&](const Update &U) {
      return staysInTwoLoops(*U.Store, Nest) || hasOuterUpdate(U, Updates, Nest);
    });
    for (const Update &U : Updates) {
      if (Lead == Updates.end() || U.Operation != Lead->Operation ||
          getLoadStoreType(U.Store) != getLoadStoreType(Lead->Store))
        continue;
      Nest.Reductions.insert(U.Store);
      Nest.Reductions.insert_range(U.Loads);
      // In another order, a partial result may overflow.
      for (Instruction *Step : U.Steps)
        if (!isa<FPMathOperator>(Step))
          Step->dropPoisonGeneratingAnnotations();
    }
  }
}

} // namespace motzkin
