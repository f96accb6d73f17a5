/* Rows that are a number of bytes apart, as in image libraries. */
typedef element *matrix, *storage;

#define PITCH (n * (int)sizeof(element))
#define AT(m, i, j) ((element *)((char *)(m) + (i) * pitch))[j]

static inline storage make(int which, int n) { return allocate((size_t)n * n); }
