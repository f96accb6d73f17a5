// Vectors whose memory is the harness's. Unlike those of containers.h they have no allocator state,
// so they are laid out and swapped as a plain std::vector is.
#ifndef LENT_VECTORS_H
#define LENT_VECTORS_H

#include "harness.h"

#include <vector>

namespace {

[[maybe_unused]] void *NextLoan;

template <class T> struct Lent {
  using value_type = T;

  T *allocate(size_t) { return static_cast<T *>(NextLoan); }
  void deallocate(T *, size_t) {}
  void construct(T *) {}
  void destroy(T *) {}
  bool operator==(const Lent &) const { return true; }
};

template <class T> using LentVector = std::vector<T, Lent<T>>;

// The elements keep the values that they have.
template <class T> LentVector<T> lend(void *Memory, long Size) {
  NextLoan = Memory;
  return LentVector<T>(Size);
}

// Holds `Make(0)` to `Make(Count - 1)`. All of them stay accessible, used or not.
template <class Maker> auto lendRows(void *Memory, long Count, Maker Make) {
  LentVector<decltype(Make(0))> Rows;
  NextLoan = Memory;
  Rows.reserve(Count);
  keep(Memory, Count * sizeof Rows[0]);
  for (long Row = 0; Row < Count; Row++)
    Rows.push_back(Make(Row));
  return Rows;
}

template <class Maker>
auto lendPlanes(void *Planes, void *Rows, long PlaneCount, long RowCount, Maker Make) {
  return lendRows(Planes, PlaneCount, [&](long Plane) {
    auto *First = static_cast<decltype(Make(0)) *>(Rows) + Plane * RowCount;
    return lendRows(First, RowCount, [&](long Row) { return Make(Plane * RowCount + Row); });
  });
}

} // namespace

#endif
