/* A view with two strides, of which the second is 1 at run time. */
typedef struct {
  element *data;
  long row_stride, column_stride;
} view;
typedef const view *matrix, *storage;

#define INDEX long
#define AT(m, i, j) (m)->data[(i) * (m)->row_stride + (j) * (m)->column_stride]

static inline storage make(int which, int n) {
  static view views[3];
  views[which] = (view){allocate((size_t)n * n), n, 1};
  return &views[which];
}
