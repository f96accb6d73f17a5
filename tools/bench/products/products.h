/* Plain matrix products, c += op(a) op(b), on array rows: m by k times k by n. */
#ifndef PRODUCTS_H
#define PRODUCTS_H

#define FOR_EACH_FORM(X, T) X(T, 0, 0) X(T, 0, 1) X(T, 1, 0) X(T, 1, 1)
/* X(type, whether a is transposed, whether b is) */
#define FOR_EACH_PRODUCT(X) FOR_EACH_FORM(X, float) FOR_EACH_FORM(X, double)

#define SIGNATURE(T, TA, TB)                                                                       \
  void product_##T##_##TA##TB(int m, int n, int k, const void *left, const void *right,            \
                              void *result)
#define DECLARE(T, TA, TB) SIGNATURE(T, TA, TB);
FOR_EACH_PRODUCT(DECLARE)

#endif
