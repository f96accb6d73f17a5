/* A border of ghost cells, whose width is known only at run time. */
typedef element *matrix, *storage;

#define AT(m, i, j) (m)[((i) + unit) * (n + 2 * unit) + (j) + unit]

static inline storage make(int which, int n) { return allocate((size_t)(n + 2) * (n + 2)); }
