/* Usage: driver M N K. Prints OpenBLAS's core, and then for each product its name, our time and
 * OpenBLAS's. */
#include "products.h"

#include <cblas.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct {
  const char *name;
  void (*ours)(int, int, int, const void *, const void *, void *);
  size_t bytes;
  bool turns_a, turns_b;
} product;

#define ENTRY(T, TA, TB) {#T, product_##T##_##TA##TB, sizeof(T), TA, TB},
static const product products[] = {FOR_EACH_PRODUCT(ENTRY)};

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* Small whole numbers, so that all sums are exact in any order. */
static void *make(const product *p, size_t count, unsigned seed) {
  void *cells = malloc(count * p->bytes);
  for (size_t k = 0; cells && k < count; k++) {
    seed = seed * 1664525 + 1013904223;
    if (p->bytes == sizeof(float))
      ((float *)cells)[k] = (float)(seed >> 29) - 4;
    else
      ((double *)cells)[k] = (double)(seed >> 29) - 4;
  }
  return cells;
}

static void run(const product *p, bool is_ours, const int *size, const void *a, const void *b,
                void *c) {
  int m = size[0], n = size[1], k = size[2], lda = p->turns_a ? m : k, ldb = p->turns_b ? k : n;
  enum CBLAS_TRANSPOSE ta = p->turns_a ? CblasTrans : CblasNoTrans,
                       tb = p->turns_b ? CblasTrans : CblasNoTrans;
  if (is_ours)
    p->ours(m, n, k, a, b, c);
  else if (p->bytes == sizeof(float))
    cblas_sgemm(CblasRowMajor, ta, tb, m, n, k, 1, a, lda, b, ldb, 1, c, n);
  else
    cblas_dgemm(CblasRowMajor, ta, tb, m, n, k, 1, a, lda, b, ldb, 1, c, n);
}

/* The two take turns on the same buffers. Returns whether their results agree. */
static bool compare(const product *p, const int *size) {
  size_t m = size[0], n = size[1], k = size[2];
  void *a = make(p, m * k, 1), *b = make(p, k * n, 2), *c = make(p, m * n, 3),
       *expected = make(p, m * n, 3);
  bool agree = a && b && c && expected;
  if (agree) {
    run(p, true, size, a, b, c);
    run(p, false, size, a, b, expected);
    agree = memcmp(c, expected, m * n * p->bytes) == 0;
  }
  size_t calls = 1 + 20000000 / (m * n * k);
  double best[2] = {1e9, 1e9};
  for (int turn = 0; agree && turn < (m * n * k > 2000000000 ? 2 : calls > 1 ? 18 : 8); turn++) {
    double start = now();
    for (size_t call = 0; call < calls; call++)
      run(p, turn % 2 == 0, size, a, b, c);
    double spent = (now() - start) / (double)calls;
    best[turn % 2] = spent < best[turn % 2] ? spent : best[turn % 2];
  }
  printf("%s/%c%c %g %g\n", p->name, "NT"[p->turns_a], "NT"[p->turns_b], best[0], best[1]);
  free(a);
  free(b);
  free(c);
  free(expected);
  return agree;
}

int main(int count, char **words) {
  int size[3];
  for (int k = 0; k < 3; k++) {
    size[k] = count == 4 ? (int)strtol(words[1 + k], NULL, 10) : 0;
    if (size[k] < 1)
      return 2;
  }
  openblas_set_num_threads(1);
  printf("%s\n", openblas_get_corename());
  bool agree = true;
  for (size_t k = 0; k < sizeof products / sizeof *products; k++)
    agree &= compare(&products[k], size);
  return !agree;
}
