// The types of the generated C++. They are internal, so that the linker cannot give the tested
// code the reference's copy of a function.
#ifndef CONTAINERS_H
#define CONTAINERS_H

#include <cstddef>
#include <vector>

namespace {

// Lends a vector the harness's memory, with the contents that it has.
template <class T> struct Borrowed {
  using value_type = T;
  void *Memory;

  T *allocate(std::size_t) { return static_cast<T *>(Memory); }
  void deallocate(T *, std::size_t) {}
  void construct(T *) {}
  void destroy(T *) {}
};

template <class T> using Vector = std::vector<T, Borrowed<T>>;

// A row-major array. `Extents` leaves out the first.
template <class T, class Index, int Rank> struct View {
  T *Data;
  Index Extents[Rank];

  template <class... Rest> T &operator()(Index First, Rest... Others) const {
    [[maybe_unused]] int Dimension = 0;
    ((First = First * Extents[Dimension++] + Others), ...);
    return Data[First];
  }
};

// Gives the calls in its scope a landing pad.
struct Cleanup {
  ~Cleanup() { observe(1); }
};

[[gnu::noinline, maybe_unused]] void throwIf(bool Condition) {
  if (Condition)
    throw 1;
}

} // namespace

#endif
