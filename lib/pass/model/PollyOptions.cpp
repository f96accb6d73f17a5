#include "pass/model/PollyOptions.h"
#include "polly/ScopBuilder.h"
#include "polly/ScopDetection.h"
#include "llvm/Support/CommandLine.h"

using namespace llvm;

namespace motzkin {

/// Guards Polly's globals; it protects no state of ours.
static std::mutex &getPollyMutex() {
  static std::mutex Mutex;
  return Mutex;
}

template <typename T> void PollyOptions::set(T &Switch, T Value) {
  Undo.emplace_back([&Switch, Old = Switch] { Switch = Old; });
  Switch = Value;
}

template <typename T> void PollyOptions::set(const char *Name, T Value) {
  cl::Option *Option = cl::getRegisteredOptions().lookup(Name);
  if (Option)
    set(static_cast<cl::opt<T> *>(Option)->getValue(), Value);
}

PollyOptions::PollyOptions() : Lock(getPollyMutex()) {
  set(polly::PollyProcessUnprofitable, true);
  set(polly::PollyTrackFailures, true);
  set(polly::PollyAllowUnsignedOperations, true);
  set(polly::PollyAllowFullFunction, false);
  set(polly::UseInstructionNames, false);
  set("polly-allow-nonaffine", true);
  set("polly-allow-nonaffine-branches", true);
  set("polly-allow-nonaffine-loops", false);
  set("polly-allow-error-blocks", false);
  set("polly-allow-modref-calls", false);

  // The normal form and the preconditions deal with these, which would be most of Polly's time.
  set(polly::PollyDelinearize, false);
  set(polly::PollyUseRuntimeAliasChecks, false);
  set("polly-ignore-aliasing", true);
  set("polly-ignore-inbounds", true);
  set(polly::PollyInvariantLoadHoisting, false);
  set(polly::ModelReadOnlyScalars, false);
  set("polly-ignore-integer-wrapping", true);
  set("polly-ignore-parameter-bounds", true);
  set("polly-detect-reductions", false);
}

PollyOptions::~PollyOptions() {
  for (const std::function<void()> &Step : reverse(Undo))
    Step();
}

} // namespace motzkin
