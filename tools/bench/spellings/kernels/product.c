/* a += b c, by dot products. */
#include "../kernel.h"

void KERNEL(PARAMETERS) {
  for (INDEX i = 0; i < N; i++)
    for (INDEX j = 0; j < N; j++)
      for (INDEX k = 0; k < N; k++)
        AT(a, i, j) += AT(b, i, k) * AT(c, k, j);
}
