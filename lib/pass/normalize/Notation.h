// Polynomials, tests and matrix rows as text, in the programmer's names.
#ifndef MOTZKIN_PASS_NORMALIZE_NOTATION_H
#define MOTZKIN_PASS_NORMALIZE_NOTATION_H

#include "motzkin/print.h"
#include "pass/normalize/NormalNest.h"

namespace motzkin {

/// Distinct names for the planner's parameters, and then for dimensions or loop variables.
class NameList {
public:
  explicit NameList(const NormalNest &Nest, llvm::ArrayRef<llvm::Loop *> Loops = {});

  void add(std::string Name);
  llvm::ArrayRef<std::string> getParameters() const {
    return llvm::ArrayRef(Names).take_front(Parameters);
  }
  llvm::ArrayRef<std::string> getVariables() const {
    return llvm::ArrayRef(Names).drop_front(Parameters);
  }
  /// Valid until the next call of `add` or `get`.
  mz_names get();
  /// An affine form with a column for the constant and one for each name, or for the first few.
  std::string toText(llvm::ArrayRef<int64_t> Row) const;

private:
  unsigned Parameters;
  std::vector<std::string> Names;
  std::vector<const char *> Pointers;
};

/// The counter of a loop over `i` is `#i`, unless the two are equal.
std::string toText(const NormalNest &Nest, const Polynomial &P);
std::string toText(const NormalNest &Nest, const Condition &Test);

} // namespace motzkin

#endif
