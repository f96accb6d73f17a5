// Why a nest stays as it was.
#ifndef MOTZKIN_PASS_SUPPORT_DECLINE_H
#define MOTZKIN_PASS_SUPPORT_DECLINE_H

#include "llvm/ADT/Twine.h"
#include "llvm/IR/DebugLoc.h"
#include "llvm/Support/Error.h"

namespace motzkin {

enum class Reason {
  // What the user or the function asks for
  Off,
  StrictFP,
  Size,
  Debugging,
  BadRecipe,
  Inlined,
  Rewritten,
  InnerPragma,
  Directive,
  // Instructions that cannot be modelled
  Call,
  Instruction,
  Volatile,
  Alloca,
  Errno,
  // Control flow
  Exit,
  Goto,
  NoLoop,
  DataExit,
  NonAffineBound,
  DataGuard,
  DataCheck,
  // Memory
  VariantBase,
  WrittenBound,
  GuardedBound,
  NonAffineAccess,
  NoEffect,
  // Conditions that no run-time check could establish
  Wrap,
  NeverValid,
  Tiled,
  Overflow,
  // The planner's verdicts
  TooShallow,
  Illegal,
  NoGain,
  // Our own limits
  Polly,
  Budget,
  Internal,
};

/// A reason, its wording for the programmer, and the line that gives it when there is one.
class Decline : public llvm::ErrorInfo<Decline> {
public:
  static inline char ID = 0;

  Decline(Reason Kind, std::string Message, llvm::DebugLoc Where)
      : Kind(Kind), Message(std::move(Message)), Where(std::move(Where)) {}

  void log(llvm::raw_ostream &OS) const override { OS << Message; }
  std::error_code convertToErrorCode() const override { return llvm::inconvertibleErrorCode(); }

  /// Whether the cost model, and no obstacle, left the nest alone.
  bool isChoice() const { return Kind == Reason::NoGain || Kind == Reason::Size; }
  /// Whether the answer stands for the loops inside too, so that they are not tried on their own.
  bool coversInnerLoops() const;
  /// The remark's name in optimisation records.
  const char *getName() const;

  Reason Kind;
  std::string Message;
  llvm::DebugLoc Where;
};

inline llvm::Error decline(Reason Kind, const llvm::Twine &Message, llvm::DebugLoc Where = {}) {
  return llvm::make_error<Decline>(Kind, Message.str(), std::move(Where));
}

inline llvm::Error noGain() {
  return decline(Reason::NoGain, "no legal order is expected to be faster");
}

inline llvm::Error noEffect() { return decline(Reason::NoEffect, "it stores nothing"); }

inline llvm::Error overBudget(const llvm::Twine &What) {
  return decline(Reason::Budget, What + " exceeds the compile-time budget; split the nest");
}

/// Unwraps the failure of a phase, which is always a Decline.
Decline takeDecline(llvm::Error Failure);

} // namespace motzkin

#endif
