// The switches that Polly reads from globals.
#ifndef MOTZKIN_PASS_MODEL_POLLYOPTIONS_H
#define MOTZKIN_PASS_MODEL_POLLYOPTIONS_H

#include "llvm/ADT/SmallVector.h"
#include <functional>
#include <mutex>

namespace motzkin {

/// Sets them for as long as it lives, one thread at a time, and then gives a real `-polly` run
/// its own values back.
class PollyOptions {
public:
  PollyOptions();
  ~PollyOptions();

private:
  template <typename T> void set(T &Switch, T Value);
  template <typename T> void set(const char *Name, T Value);

  std::lock_guard<std::mutex> Lock;
  llvm::SmallVector<std::function<void()>, 32> Undo;
};

} // namespace motzkin

#endif
