/* A struct with the sizes. If the elements are unsigned too, a store might change them. */
typedef struct {
  unsigned rows, columns;
  element *data;
} object;
typedef const object *matrix, *storage;

#define INDEX unsigned
#define N a->rows
#define AT(m, i, j) (m)->data[(i) * (m)->columns + (j)]

static inline storage make(int which, int n) {
  static object objects[3];
  objects[which] = (object){n, n, allocate((size_t)n * n)};
  return &objects[which];
}
