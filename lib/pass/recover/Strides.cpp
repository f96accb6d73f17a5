// Strides, steps and dilations that are known only at run time, and masks that stand for
// remainders.
//
// Any stride can be modelled, but a loop is worth moving innermost only if its stride is 1, and a
// test on a multiple of a counter is affine only for a known multiple.
#include "pass/recover/Steps.h"
#include "pass/support/Markers.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace motzkin {

using Term = Polynomial::Term;

namespace {

class StrideFinder {
public:
  StrideFinder(Survey &Nest, Strides Which) : Nest(Nest), Atoms(Nest.Atoms), Which(Which) {}

  /// Returns whether it assumes anything.
  bool run();

private:
  struct Array {
    SmallVector<Polynomial, 4> Offsets;
    SmallVector<Instruction *, 4> Accesses;
    bool IsWritten = false;
  };
  Monomial getFactor(const Term &T) const;
  const Loop *getLoop(const Term &T) const { return Atoms.getScope({T.Atoms, 1}); }
  bool isCandidate(AtomId Id) const {
    return Atoms[Id].Source && Atoms[Id].Kind != Atom::Distance && !Lengths.contains(Id);
  }
  bool hasUnitStride(const Array &A) const;
  void readNest();
  bool takeFastPaths();
  void findStepsInTests();
  void findStepsInAddresses();
  void addStep(AtomId Id, const Loop *L);
  SmallVector<const Term *, 3> sortStrides(const Array &A) const;
  void findUnitStrides();
  SmallSetVector<Value *, 16> findSlice(const Array &A) const;
  void specialise(Value *Parameter, int64_t Number);

  Survey &Nest;
  AtomTable &Atoms;
  Strides Which;
  MapVector<Value *, Array> Arrays;
  /// Parameters that bound a loop, and so are no strides.
  SmallDenseSet<AtomId, 8> Lengths;
  /// Steps, and whether each moves from one result to the next, as a dilation does not.
  MapVector<AtomId, bool> Steps;
  /// The value of each stride that is one element, as usual and in a transposed view.
  MapVector<AtomId, int64_t> Units, TransposedUnits;
};

} // namespace

Monomial StrideFinder::getFactor(const Term &T) const {
  Monomial Fixed = T.Atoms;
  erase_if(Fixed, [&](AtomId Id) { return Atoms[Id].Scope; });
  return Atoms.varies(T) ? Fixed : Monomial();
}

bool StrideFinder::hasUnitStride(const Array &A) const {
  return any_of(A.Offsets, [&](const Polynomial &Offset) {
    return any_of(Offset.terms(),
                  [&](const Term &T) { return Atoms.varies(T) && getFactor(T).empty(); });
  });
}

void StrideFinder::readNest() {
  for (Instruction *I : Nest.Body)
    if (isa<LoadInst, StoreInst>(I))
      if (std::optional<Form> Address = Nest.read(I->getOperandUse(isa<StoreInst>(I)))) {
        Array &A = Arrays[Address->Base];
        A.Offsets.push_back(Address->Value);
        A.Accesses.push_back(I);
        A.IsWritten |= isa<StoreInst>(I);
      }
  for (const Loop *L : Nest.Root.getLoopsInPreorder())
    if (std::optional<Polynomial> Trips = Nest.countIterations(L))
      for (AtomId Id = 0; Id < Atoms.size(); ++Id)
        if (Atoms.mentions(*Trips, Id) && !Atoms.contains(*Trips, Atom::Ratio))
          Lengths.insert(Id);
}

/// The program may have its own version for contiguous arrays, as flang makes of an inner loop.
bool StrideFinder::takeFastPaths() {
  std::function<bool(Value *)> TestsStrides = [&](Value *Test) {
    Value *A = nullptr, *B = nullptr;
    if (match(Test, m_LogicalAnd(m_Value(A), m_Value(B))))
      return TestsStrides(A) && TestsStrides(B);
    return match(Test, m_SpecificICmp(CmpInst::ICMP_EQ, m_Value(A), m_StrictlyPositive())) &&
           any_of(A->users(),
                  [&](User *U) { return isa<MulOperator>(U) && Nest.AddressSlice.contains(U); });
  };
  bool Changed = false;
  for (Instruction *I : Nest.Body) {
    auto *Branch = dyn_cast<BranchInst>(I);
    if (!Branch || !Branch->isConditional() || !Nest.findFixed(Branch->getCondition()) ||
        !TestsStrides(Branch->getCondition()) ||
        Nest.LI.getLoopFor(I->getParent())->isLoopExiting(I->getParent()))
      continue;
    IRBuilder<> Builder(Branch);
    createRequirement(Builder, Branch->getCondition(), Assumption::Stride);
    Branch->setCondition(Builder.getTrue());
    Changed = true;
  }
  return Changed;
}

void StrideFinder::addStep(AtomId Id, const Loop *L) {
  Steps[Id] |= any_of(make_second_range(Arrays), [&](const Array &A) {
    return A.IsWritten && Atoms.mentions(A.Offsets.front(), Nest.getCounter(L));
  });
}

/// As in `x * stride + tap - pad >= 0`, which is affine only for a known stride.
void StrideFinder::findStepsInTests() {
  for (Instruction *I : Nest.Body) {
    bool IsBranchTest =
        isa<ICmpInst>(I) && none_of(I->users(), [&](User *U) {
          auto *User = cast<Instruction>(U);
          return isMarker(*User) ||
                 (isa<BranchInst>(User) &&
                  Nest.LI.getLoopFor(User->getParent())->isLoopExiting(User->getParent()));
        });
    for (unsigned Side = 0; Side < 2 && (IsBranchTest || isa<MinMaxIntrinsic>(I)); ++Side) {
      std::optional<Form> Tested = Nest.read(I->getOperandUse(Side));
      if (!Tested || Tested->Base ||
          none_of(Tested->Value.terms(), [](const Term &T) { return T.Coefficient < 0; }))
        continue;
      // The end of a tile has its size as a term of its own.
      for (const Term &T : Tested->Value.terms())
        if (Monomial Factor = getFactor(T);
            Factor.size() == 1 && isCandidate(Factor[0]) && Tested->Value.coefficient(Factor) <= 0)
          addStep(Factor[0], getLoop(T));
    }
  }
}

/// As in `(y * stride + a) * width + x * stride + b`. An array row's length multiplies no two loops
/// apart from each other.
void StrideFinder::findStepsInAddresses() {
  for (const Array &A : make_second_range(Arrays)) {
    const Polynomial &Offset = A.Offsets.front();
    auto Includes = [](const Monomial &Whole, const Monomial &Part) {
      return std::includes(Whole.begin(), Whole.end(), Part.begin(), Part.end());
    };
    if (all_of(Offset.terms(), [&](const Term &One) {
          return all_of(Offset.terms(), [&](const Term &Other) {
            return Includes(getFactor(One), getFactor(Other)) ||
                   Includes(getFactor(Other), getFactor(One));
          });
        }))
      continue;
    // Such a product is of one counter, and is added to another before anything else multiplies it.
    MapVector<AtomId, SmallSetVector<const Loop *, 2>> Multiplied;
    SmallSetVector<Value *, 16> Slice = findSlice(A);
    for (Instruction *I : Nest.Body) {
      std::optional<Form> Product =
          isa<MulOperator>(I) && Slice.contains(I) ? Nest.read(I, I->getParent()) : std::nullopt;
      if (!Product || Nest.Atoms.getLoops(Product->Value).size() != 1)
        continue;
      const Term &Lead = Product->Value.terms().back();
      if (Monomial Factor = getFactor(Lead);
          Factor.size() == 1 && isCandidate(Factor[0]) &&
          any_of(Offset.terms(), [&](const Term &T) { return Includes(T.Atoms, Lead.Atoms); }))
        Multiplied[Factor[0]].insert(getLoop(Lead));
    }
    for (auto &[Id, Loops] : Multiplied) {
      // Or it is one of a pair, for the height and the width, beside a plain counter.
      auto HasPlainTwin = [&, Id = Id](const Term &T) {
        Monomial Outer = getFactor(T);
        if (!is_contained(Outer, Id))
          return true;
        erase(Outer, Id);
        return any_of(Offset.terms(), [&](const Term &Other) {
          return Atoms.varies(Other) && getFactor(Other) == Outer;
        });
      };
      bool IsLengthOfOthers = any_of(Offset.terms(), [&, &Loops = Loops, Id = Id](const Term &T) {
        return is_contained(getFactor(T), Id) && !Loops.contains(getLoop(T));
      });
      bool IsOnlyStride =
          all_of(Offset.terms(), [&](const Term &T) { return getFactor(T).size() <= 1; });
      if (!IsLengthOfOthers && !IsOnlyStride &&
          (Loops.size() > 1 || all_of(Offset.terms(), HasPlainTwin)))
        for (const Loop *L : Loops)
          addStep(Id, L);
    }
  }
}

/// What the address of its first access is computed from.
SmallSetVector<Value *, 16> StrideFinder::findSlice(const Array &A) const {
  SmallSetVector<Value *, 16> Slice;
  Slice.insert(getLoadStorePointerOperand(A.Accesses.front()));
  for (unsigned Next = 0; Next < Slice.size(); ++Next)
    if (auto *I = dyn_cast<Instruction>(Slice[Next]); I && !Nest.findFixed(I))
      Slice.insert_range(I->operand_values());
  return Slice;
}

/// The terms with one parameter for their stride, in the order of the source's multiplications.
SmallVector<const Term *, 3> StrideFinder::sortStrides(const Array &A) const {
  SmallSetVector<Value *, 16> Slice = findSlice(A);

  SmallVector<std::tuple<size_t, unsigned, const Term *>, 3> Order;
  for (const Term &T : A.Offsets.front().terms()) {
    if (getFactor(T).size() != 1)
      continue;
    const auto *Product = find_if(Nest.Body, [&](Instruction *I) {
      std::optional<Form> Own =
          isa<MulOperator>(I) && Slice.contains(I) ? Nest.read(I, I->getParent()) : std::nullopt;
      return Own && Own->Value.coefficient(T.Atoms) != 0;
    });
    Order.emplace_back(Product - Nest.Body.begin(), getLoop(T)->getLoopDepth(), &T);
  }
  sort(Order);
  SmallVector<const Term *, 3> Sorted;
  for (auto [Place, Depth, T] : Order)
    Sorted.push_back(T);
  return Sorted;
}

static bool isFortran(const Module &M) {
  const NamedMDNode *Producers = M.getNamedMetadata("llvm.ident");
  return Producers && any_of(Producers->operands(), [](const MDNode *Entry) {
           const auto *Name = Entry->getNumOperands() > 0
                                  ? dyn_cast_or_null<MDString>(Entry->getOperand(0))
                                  : nullptr;
           return Name && Name->getString().contains("flang");
         });
}

void StrideFinder::findUnitStrides() {
  for (const Array &A : make_second_range(Arrays))
    if (hasUnitStride(A))
      for (const Polynomial &Offset : A.Offsets)
        for (const Term &T : Offset.terms())
          Lengths.insert_range(getFactor(T));

  // An array that is only read matters if it moves with a loop along which a result's cells lie.
  for (bool IsTransposed : {false, true}) {
    SmallPtrSet<const Loop *, 2> Along;
    for (bool IsWritten : {true, false})
      for (const Array &A : make_second_range(Arrays)) {
        if (A.IsWritten != IsWritten)
          continue;
        SmallVector<const Term *, 3> Sorted = sortStrides(A);
        if (hasUnitStride(A) || Sorted.empty()) {
          for (const Term &T : A.Offsets.front().terms())
            if (IsWritten && Atoms.varies(T) && getFactor(T).empty())
              Along.insert(getLoop(T));
          continue;
        }
        const Term &Unit =
            *(IsTransposed != isFortran(*A.Accesses.front()->getModule()) ? Sorted.front()
                                                                          : Sorted.back());
        int64_t Size = A.Accesses.front()->getDataLayout().getTypeAllocSize(
            getLoadStoreType(A.Accesses.front()));
        int64_t Bytes = AbsoluteValue(Unit.Coefficient);
        AtomId Id = getFactor(Unit).front();
        if (!isCandidate(Id) || Bytes <= 0 || (IsTransposed && Sorted.size() == 1) ||
            (!IsWritten && !Along.empty() &&
             none_of(Sorted, [&](const Term *T) { return Along.contains(getLoop(*T)); })))
          continue;
        (IsTransposed ? TransposedUnits : Units)[Id] = Size % Bytes == 0 ? Size / Bytes : 1;
        if (IsWritten)
          Along.insert(getLoop(Unit));
      }
  }
}

void StrideFinder::specialise(Value *Parameter, int64_t Number) {
  SmallVector<Value *, 4> Equals;
  copy_if(Nest.Body, std::back_inserter(Equals),
          [&](Instruction *I) { return Nest.findFixed(I) == Parameter; });
  if (Equals.empty())
    Equals.push_back(Parameter);
  for (Value *Own : Equals) {
    auto *I = dyn_cast<Instruction>(Own);
    IRBuilder<> Builder(I && Nest.Root.contains(I)
                            ? I->getNextNode()
                            : &*Nest.Root.getHeader()->getFirstInsertionPt());
    Constant *Usual = ConstantInt::get(Own->getType(), Number);
    Own->replaceAllUsesWith(Usual);
    createRequirement(Builder, Builder.CreateICmpEQ(Own, Usual), Assumption::Stride);
  }
}

bool StrideFinder::run() {
  if (takeFastPaths())
    return true;
  readNest();
  findStepsInTests();
  findStepsInAddresses();
  if (Steps.empty())
    findUnitStrides();

  MapVector<AtomId, int64_t> Values = Which == Strides::Usual ? Units : TransposedUnits;
  bool HasStride = is_contained(make_second_range(Steps), true);
  for (auto [Id, IsStride] : Steps)
    Values[Id] = Which == Strides::Second && IsStride == HasStride ? 2 : 1;
  for (auto [Id, Number] : Values)
    if (Atoms[Id].Source->getType()->getIntegerBitWidth() >= 8)
      specialise(Atoms[Id].Source, Number);
  return !Values.empty();
}

bool assumeStrides(Survey &Nest, Strides Which) {
  return !Nest.Root.isInnermost() && StrideFinder(Nest, Which).run();
}

bool assumePowersOfTwo(Survey &Nest) {
  bool Changed = false;
  for (Instruction *I : Nest.Body)
    for (unsigned Side = 0;
         Side < 2 && I->getOpcode() == Instruction::And && Nest.AddressSlice.contains(I); ++Side) {
      Value *Mask = I->getOperand(Side), *Index = I->getOperand(1 - Side);
      if (isa<Constant>(Mask) || !Nest.findFixed(Mask) || I->use_empty())
        continue;
      std::optional<Form> Bits = Nest.read(I->getOperandUse(Side)),
                          Position = Nest.read(I->getOperandUse(1 - Side));
      if (!Bits || !Position || Bits->Value.coefficient({}) != -1 ||
          Bits->Value.terms().size() != 2 ||
          none_of(Nest.Atoms.getLoops(Position->Value), [&](const Loop *L) {
            std::optional<Polynomial> Trips = Nest.countIterations(L);
            return Trips && Nest.Atoms.mentions(*Trips, Bits->Value.terms().back().Atoms.front());
          }))
        continue;
      IRBuilder<> Builder(I);
      Value *Period = Builder.CreateAdd(Mask, ConstantInt::get(I->getType(), 1));
      createRequirement(Builder,
                        Builder.CreateICmpEQ(Builder.CreateUnaryIntrinsic(Intrinsic::ctpop, Period),
                                             ConstantInt::get(I->getType(), 1)),
                        Assumption::Reach);
      I->replaceAllUsesWith(Builder.CreateURem(Builder.CreateAdd(Index, Period), Period));
      Changed = true;
    }
  return Changed;
}

} // namespace motzkin
