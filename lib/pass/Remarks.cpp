#include "pass/Remarks.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Analysis/OptimizationRemarkEmitter.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/DiagnosticInfo.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace motzkin {

static constexpr const char *PassName = "motzkin";

void remarkRewritten(const Loop &Root, const Outcome &Result) {
  OptimizationRemarkEmitter(Root.getHeader()->getParent(), nullptr).emit([&] {
    return OptimizationRemark(PassName, "Rewritten", Root.getStartLoc(), Root.getHeader())
           << "rewrote the loop nest: " << ore::NV("Recipe", Result.Summary)
           << (Result.HasCheck ? " (behind a run-time check)" : "");
  });
  if (!Result.Check.empty())
    OptimizationRemarkEmitter(Root.getHeader()->getParent(), nullptr).emit([&] {
      return OptimizationRemarkAnalysis(PassName, "Check", Root.getStartLoc(), Root.getHeader())
             << "the run-time check: " << ore::NV("Tests", join(Result.Check, "; "));
    });
}

std::string describe(const Loop &Root, const Decline &Why) {
  const DILocation *Start = Root.getStartLoc().get(), *Where = Why.Where.get();
  // A line in an inlined accessor means less to the programmer than the line that called it.
  while (Where && Start && Where->getInlinedAt() && Where->getInlinedAt() != Start->getInlinedAt())
    Where = Where->getInlinedAt();
  if (!Where || Where->getLine() == 0)
    return Why.Message;
  return (Why.Message + " (" + sys::path::filename(Where->getFilename()) + ":" +
          Twine(Where->getLine()) + ")")
      .str();
}

void remarkDeclined(const Loop &Root, const Decline &Why, bool Warn) {
  BasicBlock *Header = Root.getHeader();
  OptimizationRemarkEmitter Emitter(Header->getParent(), nullptr);
  Emitter.emit([&] {
    return OptimizationRemarkMissed(PassName, Why.getName(), Root.getStartLoc(), Header)
           << "left the loop nest as it was: " << ore::NV("Reason", describe(Root, Why));
  });
  if (Warn) {
    DiagnosticInfoOptimizationFailure Failure(PassName, "PragmaNotHonoured", Root.getStartLoc(),
                                              Header);
    Failure << "#pragma motzkin not honoured: " << describe(Root, Why);
    Emitter.emit(Failure);
  }
}

void remarkCandidates(const Loop &Root, ArrayRef<std::string> Weighed) {
  for (const std::string &Line : Weighed)
    OptimizationRemarkEmitter(Root.getHeader()->getParent(), nullptr).emit([&] {
      return OptimizationRemarkAnalysis(PassName, "Candidate", Root.getStartLoc(), Root.getHeader())
             << ore::NV("Candidate", Line);
    });
}

} // namespace motzkin
