/* A table of rows, each from malloc, with subscripts from FIRST. */
#ifndef FIRST
#define FIRST 0
#endif

typedef element **matrix, **storage;

#define AT(m, i, j) (m)[(i) + FIRST][(j) + FIRST]

static inline storage make(int which, int n) {
  element **rows = (element **)calloc(n + FIRST, sizeof *rows);
  for (int i = FIRST; i < n + FIRST; i++)
    rows[i] = allocate(n + FIRST);
  return rows;
}
