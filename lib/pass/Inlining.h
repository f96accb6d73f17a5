// The pass runs on callees before their callers, and so meets inlined nests a second time.
#ifndef MOTZKIN_PASS_INLINING_H
#define MOTZKIN_PASS_INLINING_H

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Analysis/LoopInfo.h"

namespace motzkin {

/// Nests that were declined as the front end wrote them. Their IR cannot carry a mark, since
/// declining changes nothing.
class DeclinedNests {
public:
  void insert(const llvm::Loop &L);
  /// Whether \p L is one of them, after the loop passes. A fresh copy, as of an always_inline
  /// function, is not.
  bool contains(const llvm::Loop &L) const;

private:
  using Key = std::tuple<const llvm::Metadata *, unsigned, unsigned>;
  static Key getKey(const llvm::Loop &L);
  void passToCallers(llvm::Function &Callee);

  llvm::DenseSet<Key> Keys;
  /// Before C11, and without line tables, clang gives loops no identifier. For a function's name,
  /// this tells whether its rotated loops of that kind all come from its callees.
  llvm::StringMap<bool> InheritsBareLoops;
};

/// Whether \p L is a single loop in a local function that some loop calls.
bool mayBecomeInnerLoop(const llvm::Loop &L);

} // namespace motzkin

#endif
