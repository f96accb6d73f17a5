// How a recipe travels from the AST to the IR.
//
// A plugin cannot add to the loop metadata that clang emits, and of clang's own loop attributes
// only code_align reaches the loop's ID whatever other hints the loop has. So the loop gets a
// code_align whose value is an id that no program can write, and its function gets an `annotate`
// attribute with the marker that the id stands for. Both are replaced before the first pass runs.
// No statement is added, so constant evaluation, warnings and OpenMP see the program as written.
#ifndef MOTZKIN_CLANG_MARKER_H
#define MOTZKIN_CLANG_MARKER_H

#include "llvm/ADT/StringRef.h"

#include <cstdint>
#include <optional>
#include <string>

namespace motzkin {

struct Marker {
  std::string Recipe;
  std::string File;
  unsigned Line = 0, Column = 0;
  /// The loop's own code_align, which the id displaces, or 0.
  unsigned Alignment = 0;
  /// Whether an enclosing directive may consume the loop, so that the id never reaches the IR.
  bool UnderDirective = false;

  std::string encode() const;
  static std::optional<Marker> decode(llvm::StringRef Annotation);

  /// A hash, not a counter, so that ids agree between a precompiled header and its users.
  uint32_t id() const;
  static bool isId(uint64_t Alignment);
};

} // namespace motzkin

#endif
