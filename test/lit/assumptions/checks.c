// The program's own checks are assumed to pass. If one fails, it leaves the same partial results.
// RUN: %both_paths auto | %all_rewritten
// CHECK-COUNT-4: remark: rewrote
#include "Inputs/cases.h"
#include <assert.h>
#include <setjmp.h>
#include <signal.h>

struct matrix {
  double *cells;
  int rows, columns;
};

static inline double *at(struct matrix m, int i, int j) {
  assert(i >= 0 && i < m.rows && j >= 0 && j < m.columns);
  return &m.cells[i * m.columns + j];
}

NEST void asserts(int n, struct matrix c, struct matrix a, struct matrix b) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      for (int k = 0; k < n; k++)
        *at(c, i, j) += *at(a, i, k) * *at(b, k, j);
}

NEST void traps(int n, int size, double *a) {
  for (int j = 0; j < n; j++)
    for (int i = 1; i < n; i++) {
      if (i * n + j >= size)
        __builtin_trap();
      a[i * n + j] += 0.5 * a[(i - 1) * n + j];
    }
}

NEST int returns_an_error(int n, int columns, double a[][N]) {
  for (int j = 0; j < n; j++)
    for (int i = 1; i < n; i++) {
      if (j >= columns)
        return -j;
      a[i][j] += 0.5 * a[i - 1][j];
    }
  return 0;
}

NEST void complains(int n, int limit, double a[][N]) {
  for (int j = 0; j < n; j++)
    for (int i = 1; i < n; i++) {
      if (i + j > limit)
        printf("%d, %d is too far\n", i, j);
      a[i][j] += 0.5 * a[i - 1][j];
    }
}

static sigjmp_buf resume;
DRIVER static void on_signal(int number) { siglongjmp(resume, 1); }
#define SURVIVE(call) (sigsetjmp(resume, 1) ? (void)puts("stopped") : (call))

DRIVER int main(void) {
  signal(SIGABRT, on_signal);
  signal(SIGILL, on_signal);
  signal(SIGTRAP, on_signal);
  freopen("/dev/null", "w", stderr);

  struct matrix a = {A, N, N}, b = {B, N, N}, c = {C, N, N};
  HOLDS(asserts(N, c, a, b));
  FAILS(asserts(N, c, c, b));
  FAILS(SURVIVE(asserts(N, (struct matrix){C, 0, N}, a, b)));
  FAILS(SURVIVE(asserts(N, c, (struct matrix){A, N / 2, N}, b)));
  FAILS(SURVIVE(asserts(N, c, a, (struct matrix){B, N, N - 1})));

  HOLDS(traps(N, N * N, A));
  FAILS(SURVIVE(traps(N, N * N - 1, A)));

  HOLDS(printf("%d\n", returns_an_error(N, N, DOUBLES(0))));
  FAILS(printf("%d\n", returns_an_error(N, N / 2, DOUBLES(0))));

  HOLDS(complains(N, 2 * N - 2, DOUBLES(0)));
  FAILS(complains(N, 2 * N - 3, DOUBLES(0)));
}
