/* Other ways to write the loops of product.c. */
#include "../kernel.h"

#define UPDATE(i, j, k) AT(a, i, j) += AT(b, i, k) * AT(c, k, j)

static inline void tiles(PARAMETERS) {
  for (int top = 0; top < n; top += tile)
    for (int left = 0; left < n; left += tile)
      for (int front = 0; front < n; front += tile)
        for (int i = top; i < MIN(top + tile, n); i++)
          for (int j = left; j < MIN(left + tile, n); j++)
            for (int k = front; k < MIN(front + tile, n); k++)
              UPDATE(i, j, k);
}

static inline void strips(PARAMETERS) {
  for (int left = 0; left < n; left += 64)
    for (int i = 0; i < n; i++)
      for (int k = 0; k < n; k++)
        for (int j = left; j < left + 64 && j < n; j++)
          UPDATE(i, j, k);
}

/* n is a multiple of 4. */
static inline void local_sums(PARAMETERS) {
  for (int i = 0; i < n; i += 4)
    for (int j = 0; j < n; j++) {
      element sums[4];
      for (int s = 0; s < 4; s++)
        sums[s] = AT(a, i + s, j);
      for (int k = 0; k < n; k++)
        for (int s = 0; s < 4; s++)
          sums[s] += AT(b, i + s, k) * AT(c, k, j);
      for (int s = 0; s < 4; s++)
        AT(a, i + s, j) = sums[s];
    }
}

static inline void omp_simd(PARAMETERS) {
  for (int i = 0; i < n; i++)
    for (int k = 0; k < n; k++)
#pragma omp simd
      for (int j = 0; j < n; j++)
        UPDATE(i, j, k);
}

static inline void loop_hint(PARAMETERS) {
  for (int i = 0; i < n; i++)
    for (int k = 0; k < n; k++)
#pragma clang loop vectorize(enable) interleave_count(4)
      for (int j = 0; j < n; j++)
        UPDATE(i, j, k);
}

static inline void collapsed(PARAMETERS) {
  for (int cell = 0; cell < n * n; cell++)
    for (int k = 0; k < n; k++)
      UPDATE(cell / n, cell % n, k);
}

static inline void walking_pointers(PARAMETERS) {
  for (int i = 0; i < n; i++, b += n)
    for (int j = 0; j < n; j++, a++) {
      const element *down = c + j;
      for (const element *along = b; along < b + n; along++, down += n)
        *a += *along * *down;
    }
}

/* Each of `count` heads has a slice of the columns. */
static inline void slices(PARAMETERS) {
  int width = n / count;
  for (int i = 0; i < n; i++)
    for (int head = 0; head < count; head++)
      for (int k = 0; k < n; k++)
        for (int j = 0; j < width; j++)
          UPDATE(i, head * width + j, k);
}

static inline void reduction(PARAMETERS) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++) {
      element sum = 0;
      for (int k = 0; k < n; k++)
        sum += AT(b, i, k) * AT(c, k, j);
      AT(a, i, j) += sum;
    }
}

static inline void skip_zeros(PARAMETERS) {
  for (int i = 0; i < n; i++)
    for (int k = 0; k < n; k++)
      if (AT(b, i, k) != 0)
        for (int j = 0; j < n; j++)
          UPDATE(i, j, k);
}

static inline void compressed_rows(PARAMETERS) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      for (int entry = start[i]; entry < start[i + 1]; entry++)
        AT(a, i, j) += b[entry] * AT(c, column[entry], j);
}

static inline void permuted_rows(PARAMETERS) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      for (int k = 0; k < n; k++)
        AT(a, i, j) += AT(b, column[i], k) * AT(c, k, j);
}

void KERNEL(PARAMETERS) { FORM(ARGUMENTS); }
