#include "Marker.h"

#include "llvm/ADT/SmallVector.h"
#include "llvm/ADT/Twine.h"
#include "llvm/Support/xxhash.h"

using namespace llvm;

namespace motzkin {

static constexpr StringLiteral Prefix = "motzkin.marker:";

// With these two bits set a value is not a power of two, as an alignment must be.
static constexpr uint32_t IdBits = 1U << 30 | 1U;

std::string Marker::encode() const {
  // The file comes last because it may contain the separator.
  return (Prefix + Recipe + ":" + Twine(Line) + ":" + Twine(Column) + ":" + Twine(Alignment) +
          (UnderDirective ? ":1:" : ":0:") + File)
      .str();
}

std::optional<Marker> Marker::decode(StringRef Annotation) {
  if (!Annotation.consume_front(Prefix))
    return std::nullopt;
  SmallVector<StringRef, 6> Fields;
  Annotation.split(Fields, ':', /*MaxSplit=*/5);
  Marker Result;
  if (Fields.size() != 6 || Fields[1].getAsInteger(10, Result.Line) ||
      Fields[2].getAsInteger(10, Result.Column) || Fields[3].getAsInteger(10, Result.Alignment))
    return std::nullopt;
  Result.Recipe = Fields[0];
  Result.UnderDirective = Fields[4] == "1";
  Result.File = Fields[5];
  return Result;
}

uint32_t Marker::id() const { return (xxh3_64bits(encode()) & INT32_MAX) | IdBits; }

bool Marker::isId(uint64_t Alignment) { return (Alignment & IdBits) == IdBits; }

} // namespace motzkin
