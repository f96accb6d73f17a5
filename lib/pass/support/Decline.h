// Why a nest stays as it was.
#ifndef MOTZKIN_PASS_SUPPORT_DECLINE_H
#define MOTZKIN_PASS_SUPPORT_DECLINE_H

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/Twine.h"
#include "llvm/IR/DebugLoc.h"
#include "llvm/Support/Error.h"

namespace motzkin {

/// A reason in the programmer's terms, and the line that gives it when there is one.
class Decline : public llvm::ErrorInfo<Decline> {
public:
  static inline char ID = 0;

  Decline(const char *Kind, std::string Reason, llvm::DebugLoc Where)
      : Kind(Kind), Reason(std::move(Reason)), Where(std::move(Where)) {}

  void log(llvm::raw_ostream &OS) const override { OS << Reason; }
  std::error_code convertToErrorCode() const override { return llvm::inconvertibleErrorCode(); }

  /// Whether the cost model, and no obstacle, left the nest alone.
  bool isChoice() const { return isOneOf({"NoGain", "Size"}); }
  /// Whether the answer stands for the loops inside too, so that they are not tried on their own.
  bool coversInnerLoops() const {
    return isChoice() ||
           isOneOf({"Off", "Illegal", "TooShallow", "BadRecipe", "StrictFP", "Debugging"});
  }
  bool isOneOf(std::initializer_list<llvm::StringRef> Kinds) const {
    return llvm::is_contained(Kinds, Kind);
  }

  /// The remark's name in optimisation records.
  const char *Kind;
  std::string Reason;
  llvm::DebugLoc Where;
};

inline llvm::Error decline(const char *Kind, const llvm::Twine &Reason, llvm::DebugLoc Where = {}) {
  return llvm::make_error<Decline>(Kind, Reason.str(), std::move(Where));
}

inline llvm::Error noGain() { return decline("NoGain", "no legal order is expected to be faster"); }

inline llvm::Error overBudget(const llvm::Twine &What) {
  return decline("Budget", What + " exceeds the compile-time budget; split the nest");
}

} // namespace motzkin

#endif
