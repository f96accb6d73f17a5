/* Other ways to write the loops of factorisation.c. Those that eliminate a column at a time give
 * each element the same operations in the same order. */
#include "../kernel.h"

#define UPDATE(i, j, k) AT(a, i, j) -= AT(a, i, k) * AT(a, k, j)

static inline void tiles(PARAMETERS) {
  for (int k = 0; k < n; k++) {
    for (int i = k + 1; i < n; i++)
      AT(a, i, k) /= AT(a, k, k);
    for (int top = k + 1; top < n; top += tile)
      for (int left = k + 1; left < n; left += tile)
        for (int i = top; i < MIN(top + tile, n); i++)
          for (int j = left; j < MIN(left + tile, n); j++)
            UPDATE(i, j, k);
  }
}

static inline void omp_simd(PARAMETERS) {
  for (int k = 0; k < n; k++)
    for (int i = k + 1; i < n; i++) {
      AT(a, i, k) /= AT(a, k, k);
#pragma omp simd
      for (int j = k + 1; j < n; j++)
        UPDATE(i, j, k);
    }
}

static inline void skip_zeros(PARAMETERS) {
  for (int k = 0; k < n; k++)
    for (int i = k + 1; i < n; i++) {
      AT(a, i, k) /= AT(a, k, k);
      if (AT(a, i, k) != 0)
        for (int j = k + 1; j < n; j++)
          UPDATE(i, j, k);
    }
}

static inline void walking_pointers(PARAMETERS) {
  element *row = a;
  for (int i = 0; i < n; i++, row += n)
    for (int j = 0; j < n; j++) {
      const element *down = a + j;
      for (const element *along = row; along < row + MIN(i, j); along++, down += n)
        row[j] -= *along * *down;
      if (j < i)
        row[j] /= *down;
    }
}

static inline void permuted_rows(PARAMETERS) {
  for (int i = 0; i < n; i++) {
    for (int j = 0; j < i; j++) {
      for (int k = 0; k < j; k++)
        AT(a, column[i], j) -= AT(a, column[i], k) * AT(a, column[k], j);
      AT(a, column[i], j) /= AT(a, column[j], j);
    }
    for (int j = i; j < n; j++)
      for (int k = 0; k < i; k++)
        AT(a, column[i], j) -= AT(a, column[i], k) * AT(a, column[k], j);
  }
}

void KERNEL(PARAMETERS) { FORM(ARGUMENTS); }
