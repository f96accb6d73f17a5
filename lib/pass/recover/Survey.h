// A first reading of a copy's loops and indices, before anything is hoisted.
//
// It takes a load at a fixed address for a parameter. A step that relies on that must leave the
// load in the nest, where normalisation hoists it behind the check or else declines.
#ifndef MOTZKIN_PASS_RECOVER_SURVEY_H
#define MOTZKIN_PASS_RECOVER_SURVEY_H

#include "pass/index/IndexAnalysis.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/IRBuilder.h"

namespace motzkin {

class Survey {
public:
  Survey(llvm::Loop &Root, llvm::LoopInfo &LI, llvm::DominatorTree &DT);

  /// One value that stands for all that equal \p V, if it is fixed during the nest, or else null.
  llvm::Value *findFixed(llvm::Value *V);
  std::optional<Form> read(llvm::Value *V, const llvm::BasicBlock *User) {
    return Analysis.evaluate(V, User);
  }
  std::optional<Form> read(const llvm::Use &U);
  std::optional<Polynomial> countIterations(const llvm::Loop *L) {
    return Analysis.countIterations(L);
  }
  bool isAffineTest(llvm::BranchInst &Branch);
  AtomId getCounter(const llvm::Loop *L) {
    return Atoms.intern({Atom::Counter, nullptr, nullptr, L});
  }
  /// Whether the model may take them for one array. The run-time check keeps any others apart.
  bool mayShareArray(const llvm::Value *One, const llvm::Value *Other);
  bool isStoredTo(const llvm::Value *Pointer);

  /// Computes \p V again at the builder, as it is in the first iteration of each loop that is not
  /// around the builder's block. Ask canRepeat first; it sets \p HasLoads if that takes a load
  /// which may fault.
  llvm::Value *repeat(llvm::Value *V, llvm::IRBuilderBase &Builder);
  bool canRepeat(llvm::Value *V, const llvm::Instruction *At, bool &HasLoads,
                 unsigned Depth = 0) const;
  /// A polynomial in 64 bits, if it has only parameters of the plain kinds and counters.
  bool canWrite(const Polynomial &P) const;
  llvm::Value *write(const Polynomial &P, llvm::IRBuilderBase &Builder);

  /// A step that replaces a value by its form must require the form's obligations.
  bool canRequire(const Obligations &Needs) const;
  void require(const Obligations &Needs, llvm::IRBuilderBase &Builder);
  /// Obligations which imply \p Needs while the counter of \p L goes from 0 to \p Span / \p Step.
  std::optional<Obligations> boundOver(const Obligations &Needs, const llvm::Loop *L,
                                       const Polynomial &Span, const Polynomial &Step = 1);

  llvm::Loop &Root;
  llvm::LoopInfo &LI;
  llvm::DominatorTree &DT;
  AtomTable Atoms;
  /// The nest's instructions, each block after those that dominate it.
  llvm::SmallVector<llvm::Instruction *, 64> Body;
  llvm::SmallPtrSet<llvm::Value *, 32> AddressSlice;

private:
  std::pair<llvm::Value *, unsigned> findArray(const llvm::Value *Pointer);

  IndexAnalysis Analysis;
  /// The fixed pointers from which varying ones are loaded, directly or not.
  llvm::SmallPtrSet<llvm::Value *, 4> Tables;
  llvm::DenseMap<llvm::Value *, llvm::Value *> Fixed;
  llvm::DenseMap<const llvm::Loop *, llvm::Value *> Counters;
  llvm::SmallVector<llvm::Instruction *, 16> Representatives;
  llvm::SmallVector<llvm::StoreInst *, 8> Stores;
};

/// A comparison that keeps a loop running while `High - Low - Gap` is not negative.
struct StayTest {
  llvm::Use *Low, *High;
  int64_t Gap;
  bool IsSigned;
};
std::optional<StayTest> readStayTest(llvm::Value *Condition, bool StaysIfTrue);
/// That of a loop which only its header leaves.
std::optional<StayTest> readHeaderTest(const llvm::Loop &L);

} // namespace motzkin

#endif
