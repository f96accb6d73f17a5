// The part of CheckEmitter that performs hoisted loads, each behind what makes it safe.
#include "pass/codegen/RuntimeCheck.h"
#include "pass/support/Decline.h"
#include "llvm/ADT/ScopeExit.h"
#include "llvm/Analysis/DomTreeUpdater.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"

using namespace llvm;

namespace motzkin {

Bytes CheckEmitter::getBytes(const HoistedLoad &Hoisted) {
  return getBytes(Hoisted.Load->getPointerOperand(),
                  Nest.F.getDataLayout().getTypeStoreSize(Hoisted.Load->getType()));
}

/// Neither the stores nor the maths calls may change what has been loaded so far. A store's range
/// may need further loads, which are then covered too.
Error CheckEmitter::requireLoadsUnchanged(ArrayRef<EarlyStore> Stores) {
  for (unsigned Next = 0; Next < Loaded.size(); ++Next) {
    const HoistedLoad *Hoisted = Loaded[Next];
    if (Hoisted->MayBeErrno && Separated.insert({Hoisted, nullptr}).second)
      if (Error E = requireNoErrno(getBytes(*Hoisted)))
        return E;
    for (const EarlyStore &Early : Stores) {
      if (!Hoisted->Writers.contains(Early.Store) || Separated.contains({Hoisted, Early.Store}))
        continue;
      if (Error E = require(Early.Needs))
        return E;
      Expected<Bytes> Written = evaluate(Early.Written);
      if (!Written)
        return Written.takeError();
      require(areApart(*Written, getBytes(*Hoisted)), Assumption::Overlap);
      Separated.insert({Hoisted, Early.Store});
    }
  }
  return Error::success();
}

Error CheckEmitter::placeLoad(const HoistedLoad &Hoisted, const LoadGuard &Guard) {
  Value *Runs = Builder.getTrue();
  Error Failure = evaluate(Guard.Runs).moveInto(Runs);
  if (Hoisted.IsSpeculatable) {
    consumeError(std::move(Failure));
  } else {
    if (Failure)
      return Failure;
    if (Error E = require(Guard.Control))
      return E;
    if (Error E = requireLoadsUnchanged(Guard.Stores))
      return E;
  }
  Loaded.push_back(&Hoisted);
  LoadInst &Load = *Hoisted.Load;
  Runs = Builder.CreateAnd(Runs, Passes);
  if (Runs == Builder.getTrue()) {
    Load.moveBefore(Builder.GetInsertPoint());
    return Error::success();
  }

  BasicBlock *Before = Builder.GetInsertBlock();
  Instruction *Resume = &*Builder.GetInsertPoint();
  DomTreeUpdater Updater(Nest.DT, DomTreeUpdater::UpdateStrategy::Eager);
  Instruction *Then =
      SplitBlockAndInsertIfThen(Runs, Resume->getIterator(), false, nullptr, &Updater, &Nest.LI);
  Load.moveBefore(Then->getIterator());
  Builder.SetInsertPoint(Resume);
  PHINode *Result = Builder.CreatePHI(Load.getType(), 2);
  Load.user_back()->setOperand(0, Result);
  Result->addIncoming(&Load, Then->getParent());
  Result->addIncoming(Constant::getNullValue(Load.getType()), Before);
  return Error::success();
}

/// Moves an instruction of the prelude here, after all that it and its guard depend on.
Error CheckEmitter::place(Value *V) {
  auto *I = dyn_cast<Instruction>(V);
  if (!I || I->getParent() != &Prelude)
    return Error::success();
  if (!InProgress.insert(I).second)
    return decline(Reason::GuardedBound,
                   "whether a size or pointer is loaded depends on its own value; copy it to a "
                   "local variable first",
                   I->getDebugLoc());
  scope_exit Done([&] { InProgress.erase(I); });
  for (Value *Operand : I->operands())
    if (Error E = place(Operand))
      return E;
  for (auto [Hoisted, Guard] : zip(Nest.HoistedLoads, Conditions.LoadGuards))
    if (Hoisted.Load == I)
      return placeLoad(Hoisted, Guard);
  I->moveBefore(Builder.GetInsertPoint());
  return Error::success();
}

} // namespace motzkin
