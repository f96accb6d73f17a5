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
#include "llvm/ADT/MapVector.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Operator.h"
#include <vector>

namespace motzkin {

/// The claim that Least <= Value <= Most.
struct Obligation {
  Polynomial Value;
  std::optional<int64_t> Least, Most;
  /// Whether it keeps a subscript in its row, and not a value in its type.
  bool IsSubscript = false;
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
  /// For a pointer, the offset from Base.
  Polynomial Value;
  llvm::Value *Base = nullptr;
  /// Whether Value is the signed reading of the bits, not just congruent to it.
  bool Exact = true;
  Obligations Needs = {};
  std::vector<Stride> Strides = {};
  /// For a pointer, whether adding the offset may pass an end of the address space.
  bool MayWrap = false;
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

class IndexAnalysis {
public:
  /// Whatever is fixed before the nest must already be outside \p Root.
  IndexAnalysis(llvm::Loop &Root, llvm::LoopInfo &LI, llvm::DominatorTree &DT, AtomTable &Atoms);

  /// The value as seen from \p User, which may come after loops that it depends on.
  std::optional<Form> evaluate(llvm::Value *V, const llvm::BasicBlock *User);

  /// The affine condition under which a two-way branch takes its first successor.
  std::optional<Condition> evaluateBranch(llvm::BranchInst &Branch, Obligations &Needs);
  std::optional<Condition> evaluateTest(llvm::Value *V, const llvm::BasicBlock *User,
                                        Obligations &Needs);
  /// The counter's value when the loop ends. The exit's own obligations stay with its branch.
  std::optional<Polynomial> countIterations(const llvm::Loop *L);

private:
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
  Form makeParameter(llvm::Value *V);
  Form multiply(Form Left, Form Right) const;

  /// Forms whose Value is the signed or the unsigned reading of the bits.
  std::optional<Form> readSigned(llvm::Value *V, const llvm::BasicBlock *User);
  std::optional<Form> readUnsigned(llvm::Value *V, const llvm::BasicBlock *User);
  void require(Obligations &Needs, const Polynomial &Value, std::optional<int64_t> Least,
               std::optional<int64_t> Most) const;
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
  const llvm::DataLayout &DL;
  llvm::MapVector<llvm::Value *, std::optional<Form>> Known;
  unsigned StepsLeft, Depth = 0;
};

} // namespace motzkin

#endif
