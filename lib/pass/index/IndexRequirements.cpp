// The part of IndexAnalysis that turns a requirement into obligations.
#include "pass/index/IndexAnalysis.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace motzkin {

/// A value that is not negative exactly where the test holds.
static Polynomial getSlack(const Condition &Test, AtomTable &Atoms) {
  switch (Test.Kind) {
  case Condition::NonNegative:
    return Test.Value;
  case Condition::Zero:
    return Atoms.apply(Atom::Min, Test.Value, -Test.Value);
  case Condition::NonZero:
    return Atoms.apply(Atom::Max, Test.Value, -Test.Value) - 1;
  default:
    Polynomial First = getSlack(Test.Operands[0], Atoms);
    return Atoms.apply(Test.Kind == Condition::And ? Atom::Min : Atom::Max, First,
                       getSlack(Test.Operands[1], Atoms));
  }
}

/// Unlike a test, an obligation may have products and lookups. And it need only be sufficient, so
/// both sides of an unsigned comparison can be taken to be small.
bool IndexAnalysis::assumeComparison(ICmpInst &Compare, bool Wanted, Assumption Kind,
                                     const BasicBlock *User, Obligations &Needs) {
  CmpInst::Predicate Predicate = Wanted ? Compare.getPredicate() : Compare.getInversePredicate();
  Value *Low = Compare.getOperand(0), *High = Compare.getOperand(1);
  if (Predicate == CmpInst::ICMP_NE)
    return false;
  if (ICmpInst::isGT(Predicate) || ICmpInst::isGE(Predicate))
    std::swap(Low, High);

  std::optional<Form> Gap;
  if (Low->getType()->isPointerTy()) {
    Gap = measureAddresses(Predicate, High, Low, User);
  } else if (std::optional<Form> Left = readSigned(Low, User); Left) {
    Gap = readSigned(High, User);
    if (!Gap)
      return false;
    if (CmpInst::isUnsigned(Predicate) &&
        (Gap->Value.asConstant().value_or(0) < 0 || Left->Value.asConstant().value_or(0) < 0))
      return false;
    if (CmpInst::isUnsigned(Predicate))
      require(Gap->Needs, Left->Value, 0, std::nullopt, Kind);
    append_range(Gap->Needs, Left->Needs);
    Gap->Value = Gap->Value - Left->Value;
  }
  if (!Gap || !Gap->Value.isValid())
    return false;
  append_range(Needs, Gap->Needs);
  require(Needs, Gap->Value, CmpInst::isStrictPredicate(Predicate),
          Compare.isEquality() ? std::optional<int64_t>(0) : std::nullopt, Kind);
  return true;
}

bool IndexAnalysis::assume(Value *V, bool Wanted, Assumption Kind, const BasicBlock *User,
                           Obligations &Needs) {
  if (!spendStep())
    return false;
  Value *A = nullptr, *B = nullptr;
  if (match(V, m_Not(m_Value(A))))
    return assume(A, !Wanted, Kind, User, Needs);
  if (!findFixed(V) && (Wanted ? match(V, m_LogicalAnd(m_Value(A), m_Value(B)))
                               : match(V, m_LogicalOr(m_Value(A), m_Value(B)))))
    return assume(A, Wanted, Kind, User, Needs) && assume(B, Wanted, Kind, User, Needs);

  size_t Settled = Needs.size();
  auto *Compare = dyn_cast<ICmpInst>(V);
  // Instcombine merges comparisons by `or` and `and`, which only evaluateTest takes apart.
  if (Compare && !findFixed(V) &&
      !match(Compare->getOperand(0), m_BitwiseLogic(m_Value(), m_Value())) &&
      assumeComparison(*Compare, Wanted, Kind, User, Needs))
    return true;
  Needs.resize(Settled);
  if (std::optional<Condition> Test = evaluateTest(V, User, Needs)) {
    Polynomial Slack = getSlack(Wanted ? *Test : !*Test, Atoms);
    require(Needs, Slack, 0, std::nullopt, Kind);
    return Slack.isValid();
  }
  Needs.resize(Settled);
  return Compare && assumeComparison(*Compare, Wanted, Kind, User, Needs);
}

} // namespace motzkin
