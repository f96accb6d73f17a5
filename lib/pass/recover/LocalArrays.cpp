// Keeps a local array of sums in the cells that receive its results:
//
//     for (s) sums[s] = 0;   ...   for (s) y[i + s] = f(sums[s]);      becomes
//     for (s) y[i + s] = 0;  ...   for (s) y[i + s] = f(y[i + s]);
//
// Each iteration then has cells of its own, and the array no longer pins the order of the loops.
#include "pass/recover/Steps.h"
#include "pass/support/Markers.h"
#include "llvm/Analysis/CFG.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"

using namespace llvm;

namespace motzkin {

namespace {

/// A store to each cell of the array, or of each cell to the result, in loops of its own.
struct Sweep {
  /// Outermost first, with the bytes by which each steps through the array, and its trips.
  SmallVector<const Loop *, 2> Loops;
  SmallVector<int64_t, 2> Steps;
  SmallVector<Polynomial, 2> Trips;
};

struct Access {
  Instruction *I;
  Polynomial Offset;
  Obligations Needs;
};

} // namespace

static bool isUsedOnlyInside(Value &Pointer, const NestCopy &Copy) {
  return all_of(Pointer.users(), [&](User *U) {
    auto *I = cast<Instruction>(U);
    return I->isLifetimeStartOrEnd() ||
           (isa<GetElementPtrInst>(I) ? isUsedOnlyInside(*I, Copy)
                                      : Copy.Blocks.contains(I->getParent()));
  });
}

/// Returns false unless it is only loaded and stored, at offsets that can be read.
static bool listAccesses(SmallVectorImpl<Access> &Accesses, Value &Pointer, Survey &Nest) {
  return all_of(Pointer.uses(), [&](Use &U) {
    auto *I = cast<Instruction>(U.getUser());
    if (isa<GetElementPtrInst>(I))
      return listAccesses(Accesses, *I, Nest);
    std::optional<Form> Address = Nest.Root.contains(I) && isa<LoadInst, StoreInst>(I) &&
                                          U.getOperandNo() == isa<StoreInst>(I)
                                      ? Nest.read(U)
                                      : std::nullopt;
    if (Address)
      Accesses.push_back({I, Address->Value, Address->Needs});
    return Address && Nest.Atoms.isAffine(Address->Value) && Nest.canWrite(Address->Value) &&
           Nest.canRequire(Address->Needs);
  });
}

/// The loops between \p Around and the access, if it runs in all their iterations, and those in
/// each iteration of \p Around.
static std::optional<Sweep> findSweep(const Access &A, ArrayRef<Access> Alternatives,
                                      const Loop &Around, Survey &Nest) {
  Sweep Found;
  Polynomial Rest = A.Offset;
  BasicBlock *Block = A.I->getParent();
  // The two arms of a test together are as good as one block.
  for (const Access &Other : Alternatives)
    if (BasicBlock *Test = Block->getSinglePredecessor();
        Test && Other.I->getParent() != Block &&
        Other.I->getParent()->getSinglePredecessor() == Test && Other.Offset == A.Offset &&
        isa<StoreInst>(Other.I)) {
      Block = Test;
      break;
    }
  for (const Loop *L = Nest.LI.getLoopFor(Block);;
       Block = L->getLoopPreheader(), L = L->getParentLoop()) {
    if (!readHeaderTest(*L) || Block == L->getHeader() ||
        !Nest.DT.dominates(Block, L->getLoopLatch()))
      return std::nullopt;
    if (L == &Around)
      break;
    std::optional<Polynomial> Trips = Nest.countIterations(L);
    int64_t Step = Rest.coefficient({Nest.getCounter(L)});
    if (!Trips || Step <= (Found.Steps.empty() ? 0 : Found.Steps.front()) ||
        !Nest.canWrite(*Trips) ||
        (Nest.Atoms.getScope(*Trips) && !Nest.Atoms.getScope(*Trips)->contains(&Around)))
      return std::nullopt;
    Rest = Rest - Nest.Atoms.counter(L) * Step;
    Found.Loops.insert(Found.Loops.begin(), L);
    Found.Steps.insert(Found.Steps.begin(), Step);
    Found.Trips.insert(Found.Trips.begin(), *Trips);
  }
  return Rest.isZero() && !Found.Loops.empty() && Found.Loops.size() <= 2 ? std::optional(Found)
                                                                          : std::nullopt;
}

static StoreInst *findOnlyStore(BasicBlock &Block) {
  return count_if(Block, IsaPred<StoreInst>) == 1
             ? cast<StoreInst>(&*find_if(Block, IsaPred<StoreInst>))
             : nullptr;
}

/// Whether it is not negative in the body of the loops whose counters it mentions.
static bool isSurelyNonNegative(Polynomial P, const Instruction &At, Survey &Nest) {
  for (const Loop *L = Nest.LI.getLoopFor(At.getParent()); L; L = L->getParentLoop())
    if (std::optional<Polynomial> Trips = Nest.countIterations(L);
        Trips && Nest.Atoms.getStep(P, L).value_or(0) < 0 && readHeaderTest(*L) &&
        At.getParent() != L->getHeader())
      P = Nest.Atoms.replace(P, Nest.getCounter(L), *Trips - 1);
  return Nest.Atoms.isNonNegative(P);
}

static bool mapArray(Argument &Local, Survey &Nest) {
  SmallVector<Access, 8> Accesses;
  if (!listAccesses(Accesses, Local, Nest) || Accesses.size() < 3)
    return false;
  sort(Accesses, [&](const Access &A, const Access &B) {
    return find(Nest.Body, A.I) < find(Nest.Body, B.I);
  });
  const Loop *Around = Nest.LI.getLoopFor(Accesses.front().I->getParent());
  while (!all_of(Accesses, [&](const Access &A) { return Around->contains(A.I); }))
    Around = Around->getParentLoop();

  // One sweep sets all the cells before any is read, and one at the end stores a result for each.
  auto Precedes = [&](const Sweep &S, const Access &A) {
    return Nest.DT.dominates(S.Loops.front()->getUniqueExitBlock(), A.I->getParent());
  };
  std::optional<Sweep> Start, End;
  StoreInst *Result = nullptr;
  SmallPtrSet<BasicBlock *, 1> NextIteration{Around->getHeader()};
  for (const Access &A : Accesses) {
    std::optional<Sweep> Own = findSweep(A, Accesses, *Around, Nest);
    auto IsElsewhere = [&](const Access &B) { return !Own->Loops.front()->contains(B.I); };
    if (Own && isa<StoreInst>(A.I) && all_of(Accesses, [&](const Access &B) {
          return IsElsewhere(B) ? Precedes(*Own, B) : isa<StoreInst>(B.I) && B.Offset == A.Offset;
        }))
      Start = Own;
    StoreInst *Store = findOnlyStore(*A.I->getParent());
    if (Own && isa<LoadInst>(A.I) && Store && A.I->comesBefore(Store) &&
        all_of(Accesses, [&](const Access &B) {
          return B.I == A.I ||
                 (IsElsewhere(B) && !isPotentiallyReachable(Own->Loops.front()->getHeader(),
                                                            B.I->getParent(), &NextIteration));
        }))
      End = Own, Result = Store;
  }
  std::optional<Form> Cell = Result ? Nest.read(Result->getOperandUse(1)) : std::nullopt;
  if (!Start || !End || !Cell || Start->Steps != End->Steps || !Nest.findFixed(Cell->Base) ||
      !Nest.canWrite(Cell->Value) || !Nest.canRequire(Cell->Needs) || Cell->Base == &Local ||
      Result->getAlign() <
          Local.getParent()->getDataLayout().getABITypeAlign(getLoadStoreType(Result)))
    return false;
  const DataLayout &DL = Result->getDataLayout();
  TypeSize Bytes = DL.getTypeStoreSize(getLoadStoreType(Result));
  // A sum may start from the cell that receives it.
  auto StartsFromCell = [&](Instruction &I) {
    std::optional<Form> Own = isa<LoadInst>(I) ? Nest.read(I.getOperandUse(0)) : std::nullopt;
    StoreInst *First = findOnlyStore(*I.getParent());
    if (!Own || !First || !I.comesBefore(First) ||
        Nest.LI.getLoopFor(I.getParent()) != Start->Loops.back() ||
        DL.getTypeStoreSize(I.getType()) != Bytes ||
        !Nest.DT.dominates(I.getParent(), Start->Loops.back()->getLoopLatch()) ||
        count_if(Nest.Body, [&](Instruction *Other) {
          return isa<StoreInst>(Other) && Start->Loops.front()->contains(Other);
        }) != 1)
      return false;
    for (auto [From, To] : zip(Start->Loops, End->Loops))
      Own->Value = Nest.Atoms.replace(Own->Value, Nest.getCounter(From), Nest.Atoms.counter(To));
    return Own->Value == Cell->Value && Nest.findFixed(Own->Base) == Cell->Base;
  };
  if (any_of(
          Accesses,
          [&](const Access &A) { return DL.getTypeStoreSize(getLoadStoreType(A.I)) != Bytes; }) ||
      any_of(Nest.Body, [&](Instruction *I) {
        if (I == Result || !Around->contains(I) || !isa<LoadInst, StoreInst>(I))
          return false;
        return Nest.mayShareArray(getLoadStorePointerOperand(I), Result->getPointerOperand()) &&
               !StartsFromCell(*I);
      }))
    return false;
  // The result's pointer is now loaded earlier, so no check of the program's may guard that.
  bool HasLoads = false;
  const Instruction *Before = Start->Loops.front()->getLoopPreheader()->getTerminator();
  if (!Nest.canRepeat(Cell->Base, Before, HasLoads) ||
      (HasLoads && any_of(Nest.Body, [&](Instruction *I) {
         return isMarker(*I, Marker::Require) && Around->contains(I) &&
                getMarkerNumber(*I, 1) == unsigned(Assumption::Check) &&
                !Nest.DT.dominates(I, Before);
       })))
    return false;

  Polynomial Corner = Cell->Value;
  SmallVector<Polynomial, 2> Strides;
  for (const Loop *L : End->Loops)
    std::tie(Strides.emplace_back(), Corner) = Corner.divide(Nest.Atoms.counter(L));
  if (any_of(Strides, [&](const Polynomial &P) { return Nest.Atoms.getScope(P); }) ||
      (Nest.Atoms.getScope(Corner) && !Nest.Atoms.getScope(Corner)->contains(Around)) ||
      any_of(Accesses,
             [&](const Access &A) { return !A.Offset.divide(End->Steps.back()).second.isZero(); }))
    return false;

  IRBuilder<> Builder(Result);
  Nest.require(Cell->Needs, Builder);
  SmallVector<std::pair<Instruction *, Value *>, 2> Guards;
  for (const Access &A : Accesses) {
    Builder.SetInsertPoint(A.I);
    Nest.require(A.Needs, Builder);
    auto Require = [&](const Polynomial &Room) {
      if (!isSurelyNonNegative(Room, *A.I, Nest))
        createRequirement(Builder, Builder.CreateIsNotNeg(Nest.write(Room, Builder)),
                          Assumption::Shape);
    };
    // Each access must be to a cell that both sweeps reach, and those must be different cells.
    Polynomial Rest = A.Offset, Offset = Corner, Reach = Bytes.getFixedValue();
    for (auto [Number, Step] : enumerate(End->Steps)) {
      Polynomial Subscript;
      std::tie(Subscript, Rest) = Rest.divide(Step);
      Require(Subscript);
      Require(Start->Trips[Number] - 1 - Subscript);
      Polynomial Room = End->Trips[Number] - 1 - Subscript;
      // `sums[MAX] = {0}` sets cells that nothing reads.
      if (Start->Loops.front()->contains(A.I) && Start->Trips[Number].asConstant() &&
          !Nest.Atoms.getScope(End->Trips[Number]) && !HasLoads &&
          !isSurelyNonNegative(Room, *A.I, Nest))
        Guards.emplace_back(A.I, Builder.CreateIsNotNeg(Nest.write(Room, Builder)));
      else
        Require(Room);
      Offset = Offset + Subscript * Strides[Number];
    }
    Require(Strides.back() - Reach);
    if (Strides.size() == 2) {
      Require(Strides.front() - Strides.back() * End->Trips.back());
      Require(Polynomial(End->Steps.front()) - End->Trips.back() * End->Steps.back());
    }
    if (A.I == Result->getValueOperand() && A.I->hasOneUse())
      continue;
    A.I->setOperand(isa<StoreInst>(A.I), Builder.CreatePtrAdd(Nest.repeat(Cell->Base, Builder),
                                                              Nest.write(Offset, Builder)));
    A.I->setAAMetadata(Result->getAAMetadata());
    setLoadStoreAlignment(A.I, DL.getABITypeAlign(getLoadStoreType(Result)));
  }
  if (any_of(Accesses, [&](const Access &A) { return A.I == Result->getValueOperand(); }))
    Result->eraseFromParent();
  for (auto [Store, IsRead] : Guards)
    Store->moveBefore(
        SplitBlockAndInsertIfThen(IsRead, Store->getIterator(), false)->getIterator());
  return true;
}

bool mapLocalArray(Survey &Nest, const NestCopy &Copy) {
  return any_of(zip(Copy.Inputs, Copy.Copy->args()), [&](auto Input) {
    auto &[Original, Local] = Input;
    return isa<AllocaInst>(Original) && isUsedOnlyInside(*Original, Copy) && mapArray(Local, Nest);
  });
}

} // namespace motzkin
