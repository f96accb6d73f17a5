// The run-time check follows a pointer only once it knows that the original would, to that place.
// RUN: %compare -motzkin-count-runs -motzkin-ignore-sizes auto 'permute(2,1)'
// RUN: %compare -motzkin-count-runs -motzkin-ignore-sizes -fno-strict-aliasing auto
#include "../Inputs/arrays.h"
#include "../Inputs/runs.h"

enum { N = 40 };
typedef double (*restrict grid)[N];
struct image {
  double *pixels;
  int shift;
};
struct stage {
  struct image *input;
  long is_ready;
};

NEST void sets_its_pointer(int n, grid out, struct stage *set, struct stage *used,
                           struct image *input) {
  for (int x = 0; x < n; x++) {
    set->input = input;
    for (int y = 0; y < n; y++)
      out[y][x] = used->input->pixels[y * N + x];
  }
}

NEST void clears_its_guard(int n, grid out, long *flags, struct stage *stage) {
  for (int x = 0; x < n; x++) {
    flags[x] = 0;
    for (int y = 0; y < n; y++) {
      out[y][x] += 1;
      if (stage->is_ready)
        out[y][x] += stage->input->pixels[y * N + x];
    }
  }
}

// As a signed number, the largest size would pass the guard.
NEST void has_unsigned_guard(int n, grid out, unsigned long size, struct image *input) {
  for (int x = 0; x < n; x++)
    for (int y = 0; y < n; y++) {
      out[y][x] += 1;
      if (size < 100)
        out[y][x] += input->pixels[y * N + x];
    }
}

NEST void has_wrapping_guard(int n, grid out, unsigned size, struct image *input) {
  for (int x = 0; x < n; x++)
    for (int y = 0; y < n; y++) {
      out[y][x] += 1;
      if (size - 1 < 100)
        out[y][x] += input->pixels[y * N + x];
    }
}

NEST void may_be_empty(int n, int rows, grid out, struct stage *stage) {
  for (int x = 0; x < n; x++)
    for (int y = 0; y < rows; y++)
      out[y][x] += stage->input->pixels[y * N + x];
}

DRIVER int main(void) {
  struct image input = {DOUBLES(1)};
  struct stage empty = {0}, full = {&input, 1}, other;
  long flags[N];
  RUN(doubles, NEW(sets_its_pointer(n, DOUBLES(0), &other, &full, &input)), N);
  RUN(doubles, OLD(sets_its_pointer(n, DOUBLES(0), &empty, &empty, &input)), N);

  struct stage stale[N] = {{0, 1}};
  RUN(doubles, NEW(clears_its_guard(n, DOUBLES(0), flags, &full)), N);
  RUN(doubles, OLD(clears_its_guard(n, DOUBLES(0), &stale[0].is_ready, stale)), N);

  RUN(doubles, NEW(has_unsigned_guard(n, DOUBLES(0), 5, &input)), N);
  RUN(doubles, NEW(has_unsigned_guard(n, DOUBLES(0), 100, NULL)), N);
  RUN(doubles, has_unsigned_guard(n, DOUBLES(0), -1UL, NULL), N);
  RUN(doubles, has_unsigned_guard(n, DOUBLES(0), 1UL << 63, NULL), N);
  RUN(doubles, NEW(has_wrapping_guard(n, DOUBLES(0), 5, &input)), N);
  RUN(doubles, has_wrapping_guard(n, DOUBLES(0), 0, NULL), N);

  RUN(doubles, NEW(may_be_empty(n, n, DOUBLES(0), &full)), N);
  RUN(doubles, may_be_empty(n, 0, DOUBLES(0), NULL), N);
}
