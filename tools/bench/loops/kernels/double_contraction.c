#include "kernels.h"

/* out(a,b,i,j) += t(a,e,i,m) w(m,b,e,j), as in coupled-cluster codes, with v large and o small. */
void double_contraction(size_t v, size_t o, double *restrict out, const double *restrict t,
                        const double *restrict w) {
  for (size_t a = 0; a < v; a++)
    for (size_t b = 0; b < v; b++)
      for (size_t i = 0; i < o; i++)
        for (size_t j = 0; j < o; j++)
          for (size_t e = 0; e < v; e++)
            for (size_t m = 0; m < o; m++)
              out[((a * v + b) * o + i) * o + j] +=
                  t[((a * v + e) * o + i) * o + m] * w[((m * v + b) * v + e) * o + j];
}
