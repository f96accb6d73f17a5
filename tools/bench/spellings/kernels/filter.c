/* a is b, filtered with the first `count` rows and columns of c. */
#include "../kernel.h"

void KERNEL(PARAMETERS) {
  for (INDEX i = 0; i < N - count + 1; i++)
    for (INDEX j = 0; j < N - count + 1; j++) {
      element sum = 0;
      for (INDEX u = 0; u < count; u++)
        for (INDEX v = 0; v < count; v++)
          sum += AT(b, i + u, j + v) * AT(c, u, v);
      AT(a, i, j) = sum;
    }
}
