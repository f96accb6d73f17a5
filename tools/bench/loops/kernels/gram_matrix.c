#include "kernels.h"

/* The products of all pairs of columns: one triangle is computed, and mirrored. */
void gram_matrix(int samples, int features, double g[restrict features][features],
                 const double x[restrict samples][features]) {
  for (int p = 0; p < features; p++)
    for (int q = 0; q <= p; q++) {
      double product = 0;
      for (int s = 0; s < samples; s++)
        product += x[s][p] * x[s][q];
      g[p][q] = g[q][p] = product;
    }
}
