// Reads machine integers, pointers and tests as arithmetic over the unbounded integers.
//
// Addition, multiplication and truncation keep a value congruent to its polynomial modulo
// 2^width, whatever wraps. Comparison, extension and division need the two to be equal. That
// follows from `nsw` flags, or else becomes an obligation which the run-time check discharges.
// The first obligation to fail would do so at a point that the model still describes exactly, so
// checking the obligations on the model's domains is enough.
#ifndef MOTZKIN_PASS_INDEX_INDEXANALYSIS_H
#define MOTZKIN_PASS_INDEX_INDEXANALYSIS_H

#include "pass/index/Atoms.h"
#include "pass/support/Assumption.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Operator.h"
#include <vector>

namespace motzkin {

/// The claim that Least <= Value <= Most.
struct Obligation {
  Polynomial Value;
  std::optional<int64_t> Least, Most;
  Assumption Kind = Assumption::Range;
  bool operator==(const Obligation &Other) const {
    return Value == Other.Value && Least == Other.Least && Most == Other.Most;
  }
};
using Obligations = std::vector<Obligation>;

/// A factor of varying terms, which may be the length of an array's rows.
struct Stride {
  Polynomial Bytes;
  bool FromType = false;
};

struct Form {
  /// For a pointer, the offset from Base. For one that is read from a table, Base is a null pointer
  /// and Value includes the Lookup.
  Polynomial Value;
  llvm::Value *Base = nullptr;
  /// Whether Value is the signed reading of the bits, not just congruent to it.
  bool Exact = true;
  Obligations Needs = {};
  std::vector<Stride> Strides = {};
  /// For a pointer, whether adding the offset may pass an end of the address space.
  bool MayWrap = false;
  /// For a pointer into an array of structs, their size.
  int64_t StructBytes = 0;
};

struct Condition {
  enum KindType { NonNegative, Zero, NonZero, And, Or };
  KindType Kind;
  Polynomial Value = 0;
  std::vector<Condition> Operands = {};

  Condition operator!() const;
  /// A comparison is computed with this constant term on its other side, where it cannot overflow.
  int64_t getMovedConstant() const { return std::max(Value.coefficient({}), -INT64_MAX); }
};

/// Forms beyond the affine ones. Each costs the check something, so they are read only on request.
struct IndexOptions {
  /// The values that addresses and requirements are computed from. Only there are periodic
  /// subscripts and choices at an array's edges read, since a test is as well left to its data.
  const llvm::SmallPtrSetImpl<llvm::Value *> *AddressSlice = nullptr;
  /// The loads that may be read as a Lookup.
  std::function<bool(llvm::LoadInst &)> IsLookup = {};
  /// Before anything is hoisted: one value that stands for all that equal a fixed one, or null.
  std::function<llvm::Value *(llvm::Value *)> FindFixed = {};
  /// Whether a value that depends on data is read as Data, if its range is known.
  bool BoundsData = false;
};

/// The values in \p Root that addresses and requirements are computed from.
llvm::SmallPtrSet<llvm::Value *, 32> findAddressSlice(const llvm::Loop &Root);

class IndexAnalysis {
public:
  /// Whatever is fixed before the nest must already be outside \p Root, or be known to FindFixed.
  IndexAnalysis(llvm::Loop &Root, llvm::LoopInfo &LI, llvm::DominatorTree &DT, AtomTable &Atoms,
                IndexOptions Options = {});

  /// The value as seen from \p User, which may come after loops that it depends on.
  std::optional<Form> evaluate(llvm::Value *V, const llvm::BasicBlock *User);

  /// The affine condition under which a two-way branch takes its first successor.
  std::optional<Condition> evaluateBranch(llvm::BranchInst &Branch, Obligations &Needs);
  std::optional<Condition> evaluateTest(llvm::Value *V, const llvm::BasicBlock *User,
                                        Obligations &Needs);
  /// The counter's value when the loop ends. The exit's own obligations stay with its branch.
  std::optional<Polynomial> countIterations(const llvm::Loop *L);

  /// Adds obligations which imply that \p V has the value \p Wanted. Returns false if it finds
  /// none.
  bool assume(llvm::Value *V, bool Wanted, Assumption Kind, const llvm::BasicBlock *User,
              Obligations &Needs);

  /// The loads that have been read as a Lookup. The nest must not write what they read.
  llvm::SmallSetVector<llvm::LoadInst *, 4> Lookups;

private:
  llvm::Value *findFixed(llvm::Value *V) const;
  bool isInAddress(llvm::Value *V) const;
  /// Charges one step, unless the budget or the depth of recursion is used up.
  bool spendStep();
  std::optional<Form> evaluate(llvm::Value *V);
  std::optional<Form> evaluateInstruction(llvm::Instruction &I);
  std::optional<Form> evaluateBinary(llvm::BinaryOperator &I);
  std::optional<Form> evaluateMask(llvm::Value *V, const llvm::APInt &Mask,
                                   const llvm::BasicBlock *User);
  std::optional<Form> evaluateAddress(llvm::GEPOperator &Address, const llvm::BasicBlock *User);
  std::optional<Form> evaluateExtreme(llvm::SelectInst &Select);
  std::optional<Form> evaluateChoice(llvm::Instruction &I);
  std::optional<Form> evaluateRecurrence(llvm::PHINode &Phi);
  std::optional<Form> evaluateLookup(llvm::LoadInst &Load, bool IsUnsigned);
  std::optional<Form> evaluatePeriodic(llvm::BinaryOperator &Remainder);
  std::optional<Form> evaluateEdge(llvm::SelectInst &Select);
  std::optional<Form> evaluateIndicator(llvm::CastInst &Extension);
  std::optional<Polynomial> indicateEdge(const Condition &Test);
  std::optional<Form> evaluateElements(llvm::BinaryOperator &Division, const Form &Bytes,
                                       int64_t Size);
  std::optional<Form> evaluateData(llvm::Instruction &I);
  std::optional<Polynomial> sumSteps(Form &Step, const llvm::Loop *L);
  bool assumeComparison(llvm::ICmpInst &Compare, bool Wanted, Assumption Kind,
                        const llvm::BasicBlock *User, Obligations &Needs);
  Form makeParameter(llvm::Value *V);
  Form multiply(Form Left, Form Right) const;

  /// Forms whose Value is the signed or the unsigned reading of the bits.
  std::optional<Form> readSigned(llvm::Value *V, const llvm::BasicBlock *User);
  std::optional<Form> readUnsigned(llvm::Value *V, const llvm::BasicBlock *User);
  void require(Obligations &Needs, const Polynomial &Value, std::optional<int64_t> Least,
               std::optional<int64_t> Most, Assumption Kind = Assumption::Range) const;
  std::optional<Form> subtractPointers(llvm::Value *Left, llvm::Value *Right,
                                       const llvm::BasicBlock *User);

  std::optional<Condition> evaluateComparison(llvm::ICmpInst &Compare, const llvm::BasicBlock *User,
                                              Obligations &Needs);
  std::optional<Condition> evaluateBitTest(llvm::ICmpInst &Compare, const llvm::BasicBlock *User,
                                           Obligations &Needs);
  std::optional<Condition> compare(llvm::CmpInst::Predicate Predicate, llvm::Value *Left,
                                   llvm::Value *Right, const llvm::BasicBlock *User,
                                   Obligations &Needs);
  std::optional<Form> measureAddresses(llvm::CmpInst::Predicate Predicate, llvm::Value *Left,
                                       llvm::Value *Right, const llvm::BasicBlock *User);
  std::optional<Condition> compareMultiples(Condition::KindType Kind, const Polynomial &Difference,
                                            int64_t Gap, Obligations &Needs);
  std::optional<Condition> makeTest(Condition::KindType Kind, const Polynomial &Value);

  llvm::Loop &Root;
  llvm::LoopInfo &LI;
  llvm::DominatorTree &DT;
  AtomTable &Atoms;
  IndexOptions Options;
  const llvm::DataLayout &DL;
  llvm::SmallPtrSet<const llvm::Loop *, 4> BeingCounted;
  llvm::MapVector<llvm::Value *, std::optional<Form>> Known;
  unsigned StepsLeft, Depth = 0;
};

} // namespace motzkin

#endif
