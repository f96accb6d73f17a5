// The run-time check lets ordinary inputs through. The first write to a protected array shows which
// version runs: the reversed one starts in the last row.
// RUN: %motzkin_cc -O2 -Werror %s -o %t
// RUN: %t | FileCheck %s
#include <signal.h>
#include <stddef.h>
#include <stdio.h>
#include <sys/mman.h>

enum { SIDE = 200 };
static const size_t BYTES = sizeof(double) * SIDE * SIDE;
static double *target, source[SIDE * SIDE];
static volatile ptrdiff_t first_written;

#define NEST __attribute__((noinline))
#define REVERSED _Pragma("motzkin reverse(1)")
#define FLAT(name, type)                                                                           \
  NEST void name(type n, double *a, const double *b) {                                             \
    REVERSED for (type i = 0; i < n; i++) for (type j = 0; j <= i; j++) a[i * n + j] +=            \
        b[j * n + i];                                                                              \
  }

FLAT(flat_int, int)
FLAT(flat_long, long)
FLAT(flat_unsigned, unsigned)
FLAT(flat_size_t, size_t)

NEST void variable_length(int n, double a[n][n], double b[n][n]) {
#pragma motzkin reverse(1)
  for (int i = 1; i < n - 1; i++)
    for (int j = 1; j < n - 1; j++)
      a[i][j] = b[i - 1][j] + b[i + 1][j] + b[i][j - 1] + b[i][j + 1];
}

struct matrix {
  int rows, columns;
  double *data;
};

NEST void through_struct(struct matrix *a, const struct matrix *b) {
#pragma motzkin reverse(1)
  for (int i = 0; i < a->rows; i++)
    for (int j = 0; j < a->columns; j++)
      a->data[i * a->columns + j] += b->data[i * b->columns + j];
}

NEST void either(int n, int first, double *a, double *b) {
#pragma motzkin reverse(1)
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      if (first)
        a[i * n + j] += 1;
      else
        b[i * n + j] *= j;
}

static void on_fault(int number, siginfo_t *fault, void *context) {
  first_written = (double *)fault->si_addr - target;
  mprotect(target, BYTES, PROT_READ | PROT_WRITE);
}

#define WATCH(call)                                                                                \
  mprotect(target, BYTES, PROT_READ);                                                              \
  first_written = 0;                                                                               \
  call;                                                                                            \
  printf("%s: %s\n", #call, first_written / SIDE > SIDE / 2 ? "new" : "original")

int main(void) {
  target = mmap(NULL, BYTES, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  sigaction(SIGSEGV, &(struct sigaction){.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO}, NULL);
  struct matrix a = {SIDE, SIDE, target}, b = {SIDE, SIDE, source};
  // CHECK-COUNT-7: : new
  WATCH(flat_int(SIDE, target, source));
  WATCH(flat_long(SIDE, target, source));
  WATCH(flat_unsigned(SIDE, target, source));
  WATCH(flat_size_t(SIDE, target, source));
  WATCH(variable_length(SIDE, (void *)target, (void *)source));
  WATCH(through_struct(&a, &b));
  WATCH(either(SIDE, 1, target, target));
  // CHECK-NEXT: : original
  WATCH(flat_int(SIDE, target, target));
}
