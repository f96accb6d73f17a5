/* An accessor that asserts its subscripts. */
#include <assert.h>

typedef struct {
  element *data;
  int rows, columns;
} grid;
typedef const grid *matrix, *storage;

static inline element *cell(matrix m, int i, int j) {
  assert(i >= 0 && i < m->rows);
  assert(j >= 0 && j < m->columns);
  return &m->data[i * m->columns + j];
}

#define AT(m, i, j) (*cell(m, i, j))

static inline storage make(int which, int n) {
  static grid grids[3];
  grids[which] = (grid){allocate((size_t)n * n), n, n};
  return &grids[which];
}
