// A nest copied into a function of its own.
//
// All normalisation, modelling and code generation happen in the copy, so declining costs the
// user's function nothing, and the work for one nest does not grow with the function's size.
#ifndef MOTZKIN_PASS_ISOLATE_NESTCOPY_H
#define MOTZKIN_PASS_ISOLATE_NESTCOPY_H

#include "pass/isolate/Screen.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/Instructions.h"
#include "llvm/Support/Error.h"

namespace motzkin {

class NestCopy {
public:
  static llvm::Expected<std::unique_ptr<NestCopy>>
  create(llvm::ArrayRef<llvm::Loop *> Loops, const llvm::LoopInfo &LI, const ErrorBlocks &Errors);
  ~NestCopy();

  /// The user's value for a value of the copy that is an argument or a constant, or else null.
  llvm::Value *getOriginal(llvm::Value *V) const;

  /// The opaque call in the copy's last block, whose operands match Outputs.
  llvm::CallInst &getResults() const;

  /// Whether an edge into Exit ends the nest, and is no failing check.
  bool endsAt(llvm::BasicBlock *From) const {
    return Blocks.contains(From) && !isFailing(From, Exit);
  }

  /// The outermost loop, or some neighbours, and the first of them.
  llvm::SmallVector<llvm::Loop *, 1> Loops;
  llvm::Loop &Root;
  llvm::Function *Copy = nullptr;
  /// The loops' blocks, those between the loops, and the empty ones before Exit.
  llvm::SmallSetVector<llvm::BasicBlock *, 16> Blocks;
  /// Where the nest ends if none of its checks fails.
  llvm::BasicBlock *Exit = nullptr;
  /// What the copy's arguments stand for. A phi of the root's header stands for its first value.
  llvm::SmallVector<llvm::Value *, 16> Inputs;
  /// Values of the nest that are used after it, and phis of Exit that choose between its exits.
  llvm::SmallVector<llvm::Instruction *, 4> Outputs;

private:
  NestCopy(llvm::ArrayRef<llvm::Loop *> Loops, const llvm::LoopInfo &LI)
      : Loops(Loops), Root(*Loops.front()), LI(LI) {}
  llvm::Error findExit(const ErrorBlocks &Errors);
  bool isFailing(const llvm::BasicBlock *From, const llvm::BasicBlock *To) const {
    return Failing.contains({From, To});
  }
  void findOutputs();
  void addInput(llvm::Value *V, unsigned Depth);
  void buildCopy();
  void localize(llvm::AllocaInst &Local, llvm::Argument &Address, llvm::Value *Known);

  const llvm::LoopInfo &LI;
  /// The edges that are assumed never to be taken.
  llvm::SmallDenseSet<std::pair<const llvm::BasicBlock *, const llvm::BasicBlock *>, 4> Failing;
  /// Arithmetic before the nest, repeated in the copy so that `n - 1` stays related to `n`.
  llvm::SmallVector<llvm::Instruction *, 16> Prelude;
  llvm::SmallPtrSet<llvm::Value *, 32> Seen;
};

} // namespace motzkin

#endif
