/* Rows one after another. The matrices follow each other too, so `b` is a second plane of `a`. */
typedef element *matrix, *storage;

#define AT(m, i, j) (m)[(i) * n + (j)]

static inline storage make(int which, int n) {
  static element *planes;
  if (which == 0)
    planes = allocate((size_t)3 * n * n);
  return planes + which * n * n;
}
