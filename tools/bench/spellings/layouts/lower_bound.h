/* Subscripts from 1, with a lower bound that is known only at run time. */
typedef element *matrix, *storage;

#define AT(m, i, j) (m)[((i) + 1 - unit) * pitch + ((j) + 1 - unit)]

static inline storage make(int which, int n) { return allocate((size_t)n * n); }
