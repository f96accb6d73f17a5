/* Three blocks of one matrix, side by side, so that their rows interleave. */
typedef element *matrix, *storage;

#define PITCH (3 * n)
#define AT(m, i, j) (m)[(i) * pitch + (j)]

static inline storage make(int which, int n) {
  static element *whole;
  if (which == 0)
    whole = allocate((size_t)3 * n * n);
  return whole + which * n;
}
