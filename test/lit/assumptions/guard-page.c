// A table ends at a guard page, and only a failing check keeps the original from reading on. The
// run-time check must stop there too.
// RUN: %both_paths auto keep | %all_rewritten
// CHECK-COUNT-6: remark: rewrote
#include "Inputs/cases.h"
#include <setjmp.h>
#include <sys/mman.h>
#include <unistd.h>

static jmp_buf resume;
DRIVER _Noreturn static void fail(void) { longjmp(resume, 1); }
#define SURVIVE(call) (setjmp(resume) ? (void)puts("stopped") : (call))

NEST void counted(int n, int rows, double **a) {
  for (int j = 0; j < n; j++)
    for (int i = 1; i < n; i++) {
      if (i >= rows)
        fail();
      a[i][j] += 0.5 * a[i - 1][j];
    }
}

struct row {
  double *cells;
  int length;
};

NEST void measured(int n, int rows, double *restrict sums, const struct row *a) {
  for (int j = 0; j < n; j++)
    for (int i = 0; i < n; i++) {
      if (i >= rows || j >= a[i].length)
        fail();
      sums[j] += a[i].cells[j];
    }
}

// Here the table's own entry ends the original, at a negative index.
NEST void terminated(int n, double *restrict sums, const double a[][N], const int *picked) {
  for (int j = 0; j < n; j++)
    for (int i = 0; i < n; i++) {
      if (picked[i] < 0)
        fail();
      sums[j] += a[picked[i]][j];
    }
}

DRIVER static void *before_guard_page(long bytes) {
  long page = sysconf(_SC_PAGESIZE);
  char *start = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  mprotect(start + page, page, PROT_NONE);
  return start + page - bytes;
}

DRIVER int main(void) {
  double **table = point_at_rows(before_guard_page(N * sizeof *table), N, A, N + 1);
  HOLDS(counted(N, N, table));
  FAILS(SURVIVE(counted(N + 1, N, table)));
  FAILS(SURVIVE(counted(N, 0, table + N)));

  struct row *rows = before_guard_page(N * sizeof *rows);
  int *picked = before_guard_page(N * sizeof *picked);
  for (int i = 0; i < N; i++)
    rows[i] = (struct row){table[i], N + 1}, picked[i] = i * 8 % N;
  HOLDS(measured(N, N, C, rows));
  FAILS(SURVIVE(measured(N + 1, N, C, rows)));
  rows[N - 1].length = 0;
  FAILS(SURVIVE(measured(N + 1, N + 1, C, rows)));

  HOLDS(terminated(N, C, DOUBLES(0), picked));
  picked[N - 1] = -1;
  FAILS(SURVIVE(terminated(N + 1, C, DOUBLES(0), picked)));
}
