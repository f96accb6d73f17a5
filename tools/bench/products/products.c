#include "products.h"

/* NOLINTBEGIN(bugprone-macro-parentheses): T is a type */
#define DEFINE(T, TA, TB)                                                                          \
  SIGNATURE(T, TA, TB) {                                                                           \
    const T *a = left, *b = right;                                                                 \
    T *c = result;                                                                                 \
    for (int i = 0; i < m; i++)                                                                    \
      for (int j = 0; j < n; j++)                                                                  \
        for (int l = 0; l < k; l++)                                                                \
          c[i * n + j] += a[TA ? l * m + i : i * k + l] * b[TB ? j * k + l : l * n + j];           \
  }
/* NOLINTEND(bugprone-macro-parentheses) */

FOR_EACH_PRODUCT(DEFINE)
