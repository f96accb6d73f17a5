#include "kernels.h"

/* Adds a product to c, with every size and pointer read from a struct. */
void matmul_struct(struct matrix *c, const struct matrix *a, const struct matrix *b) {
  for (int i = 0; i < c->rows; i++)
    for (int j = 0; j < c->columns; j++)
      for (int k = 0; k < a->columns; k++)
        c->data[i * c->columns + j] += a->data[i * a->columns + k] * b->data[k * b->columns + j];
}
