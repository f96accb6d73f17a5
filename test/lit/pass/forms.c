// Loops as people write them. Each nest is regenerated whole, and gives the same results.
// RUN: %compare -lm keep | FileCheck %s --implicit-check-not='left the loop nest'
// RUN: %compare -lm -O3 'tile(4,3)' 'permute(2,1)' 'unroll_jam(1,2)' auto > %t.remarks
// CHECK-COUNT-26: :3: remark: rewrote the loop nest
#include "../Inputs/arrays.h"
#include <math.h>
#include <stddef.h>

#define MIN(x, y) ((x) < (y) ? (x) : (y))
#define MAX(x, y) ((x) > (y) ? (x) : (y))

NEST void unsigned_down(unsigned n, double *a, const double *b) {
  for (unsigned i = n; i-- > 0;)
    for (unsigned j = i; j < n; j++)
      a[j * n + i] += b[i * n + j];
}

NEST void size_t_wraps_to_stop(size_t n, double *a) {
  for (size_t i = n - 1; i < n; i--)
    for (size_t j = 0; j != i; j++)
      a[i * n + j] += (double)j;
}

NEST void short_counters(int n, double a[][n]) {
  for (short i = 0; i < n; i += 2)
    for (unsigned char j = 1; j < n; j += 3)
      a[i][j] += i - j;
}

NEST void while_loops(long n, double *a) {
  long i = 0;
  while (i < n) {
    long j = n;
    do
      a[i * (n + 2) + j] += (double)j;
    while (--j > i);
    ++i;
  }
}

NEST void running_pointers(int n, double *to, const double *from) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      *to++ += *from++ * j;
}

NEST void pointer_bounds(int n, double *row, const double *end) {
  for (int i = 0; i < n; i++)
    for (double *cell = row + i; cell != end; ++cell)
      *cell = *cell * 0.5 + i;
}

NEST void row_pointers(int n, int rows, double *a) {
  for (double *row = a, *end = a + rows * n; row != end; row += n)
    for (double *cell = row; cell < row + n; cell++)
      *cell += (double)(row - a);
}

NEST void maybe_transposed(int n, int flip, double *a, const double *b) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      a[i * n + j] += flip ? b[j * n + i] : b[i * n + j];
}

NEST void logic(int n, double a[][n]) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      if (i == 0 || j == n - 1 || (j > 2 * i && j != 7))
        a[i][j] += 1;
      else if (i % 3 == 1)
        continue;
      else
        a[i][j] *= 3;
}

NEST void early_break(int n, double a[][n]) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++) {
      if (j > i + 2)
        break;
      a[i][j] += j;
    }
}

NEST void band(int n, int width, double *y, const double *a) {
  for (int i = 0; i < n; i++)
    for (int j = MAX(0, i - width); j <= MIN(n - 1, i + width); j++)
      y[i] += a[i * n + j];
}

NEST void band_by_tests(int n, int width, double *y, const double *a) {
  for (int i = 0; i < n; i++)
    for (int j = i > width ? i - width : 0; j < (n - i <= width ? n : i + width); j++)
      y[i] += a[i * n + j];
}

// Polly alone would read these subscripts as i - 1 and j - 1.
NEST void clamped_subscripts(int n, double a[][n]) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      a[i][j] += a[MAX(0, i - 1)][MIN(n - 1, j + 1)] + a[i][MAX(0, j - 1)];
}

// These indices are negative where their counters are not.
NEST void below_zero(int n, double *a, const double *b) {
  for (int i = n; i-- > 0;)
    for (int j = -n; j < 3; j++)
      a[i * 40 + j + n] += b[MAX(2, i)] + b[50 + j / 3] + b[100 + (j >> 1)] + b[MIN(j, -1) + 50];
}

NEST void chosen_load(int n, double a[][n], const double b[][n]) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      a[i][j] += j < i ? b[j][i] : b[i][j];
}

NEST void mirrored(int n, double *a, const double *b) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      a[i * n + n - 1 - j] += b[(n - 1 - i) * n + j / 2];
}

NEST void offset_block(int n, long first, double *a) {
  for (int i = 1; i < n; i++)
    for (int j = 0; j < n; j++)
      a[first + i * n + j] += a[first + (i - 1) * n + j];
}

NEST void interleaved(int n, double *pixels) {
  for (int y = 0; y < n; y++)
    for (int x = 0; x < n; x++)
      for (int colour = 0; colour < 3; colour++)
        pixels[(y * n + x) * 3 + colour] *= colour + 2;
}

struct image {
  int height, width;
  int *cells;
};

// The cells have the type of the sizes, so only a run-time check shows that the sizes stay.
NEST void through_struct(struct image *to, const struct image *from) {
  for (int y = 0; y < to->height; y++)
    for (int x = 0; x < to->width; x++)
      to->cells[y * to->width + x] += from->cells[x * from->width + y];
}

NEST void temporaries(int n, double a[][n], const double *b) {
  for (int i = 0; i < n; i++) {
    double previous = 0, before_that = 0, scale = b[i];
    for (int j = 0; j < n; j++) {
      double now = a[i][j] * scale + previous - before_that / 2;
      before_that = previous;
      a[i][j] = previous = now;
    }
  }
}

NEST double used_after(int n, const double a[][n]) {
  int i, j = -5;
  double largest = 0, last = -1;
  for (i = 0; i < n; i += 2)
    for (j = 0; j < i; j++) {
      last = a[i][j];
      largest = last > largest ? last : largest;
    }
  return largest + last * 3 + i * 5 + j * 7;
}

NEST void index_after_loop(int n, double a[][n + 1]) {
  for (int i = 0; i < n; i++) {
    int j;
    for (j = 0; j < i; j++)
      a[i][j] += 1;
    a[i][j] = -1;
  }
}

NEST void maths(int n, double a[][n]) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j <= i; j++)
      a[j][i] = sqrt(a[j][i]) + sin(i) + fabs(cos(j));
}

NEST void data_branch(int n, double a[][n], double *peak) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      if (a[i][j] > 0.5)
        peak[j] += a[i][j];
      else if (j > i)
        a[i][j] = 0;
}

NEST void cleared_rows(int n, double *a, const double *b) {
  for (int i = 0; i < n; i++) {
    memset(a + i * n, 0, n * sizeof *a);
    memcpy(a + i * n, b + i, i * sizeof *a);
    a[i * n + i] = 1;
  }
}

NEST void local_array(int n, double *a) {
  for (int i = 0; i < n; i++) {
    double row[40];
    for (int j = 0; j < n; j++)
      row[j] = a[i * n + j];
    for (int j = 0; j < n; j++)
      a[i * n + j] = row[n - 1 - j] * j;
  }
}

#define SIZES 0, 1, 2, 5, 12, 13, 33
DRIVER int main(void) {
  RUN(doubles, unsigned_down(n, DOUBLES(0), DOUBLES(1)), SIZES);
  RUN(doubles, size_t_wraps_to_stop(n, DOUBLES(0)), SIZES);
  RUN(doubles, short_counters(n, DOUBLES(0)), SIZES);
  RUN(doubles, while_loops(n, DOUBLES(0)), -3, SIZES);
  RUN(doubles, running_pointers(n, DOUBLES(0), DOUBLES(1)), -3, SIZES);
  RUN(doubles, running_pointers(n, storage[0].doubles + 1, DOUBLES(0)), SIZES);
  RUN(doubles, pointer_bounds(n, DOUBLES(0), storage[0].doubles + n + 1), SIZES);
  RUN(doubles, row_pointers(n, 5, DOUBLES(0)), SIZES);
  RUN(doubles, maybe_transposed(n, n % 2, DOUBLES(0), DOUBLES(1)), SIZES);
  RUN(doubles, logic(n, DOUBLES(0)), SIZES);
  RUN(doubles, early_break(n, DOUBLES(0)), SIZES);
  RUN(doubles, band(n, n % 7 - 1, DOUBLES(0), DOUBLES(1)), -3, SIZES);
  RUN(doubles, band_by_tests(n, n % 7, DOUBLES(0), DOUBLES(1)), -3, SIZES);
  RUN(doubles, clamped_subscripts(n, DOUBLES(0)), SIZES);
  RUN(doubles, below_zero(n, DOUBLES(0), DOUBLES(1)), SIZES);
  RUN(doubles, chosen_load(n, DOUBLES(0), DOUBLES(1)), SIZES);
  RUN(doubles, mirrored(n, DOUBLES(0), DOUBLES(1)), -3, SIZES);
  RUN(doubles, offset_block(n, 100, DOUBLES(0)), -3, SIZES);
  RUN(doubles, interleaved(n, DOUBLES(0)), -3, SIZES);
  RUN(ints, through_struct(&(struct image){n, n, INTS(0)}, &(struct image){n, n, INTS(1)}), SIZES);
  // With no cells to visit, the second image must not be read.
  RUN(ints, through_struct(&(struct image){5, n, NULL}, NULL), -3, 0);
  RUN(doubles, temporaries(n, DOUBLES(0), DOUBLES(1)), SIZES);
  RUN(doubles, printf("%a\n", used_after(n, DOUBLES(0))), SIZES);
  RUN(doubles, index_after_loop(n, DOUBLES(0)), SIZES);
  RUN(doubles, maths(n, DOUBLES(0)), SIZES);
  RUN(doubles, data_branch(n, DOUBLES(0), DOUBLES(1)), SIZES);
  RUN(doubles, cleared_rows(n, DOUBLES(0), DOUBLES(1)), -3, SIZES);
  RUN(doubles, local_array(n, DOUBLES(0)), -3, SIZES);
}
