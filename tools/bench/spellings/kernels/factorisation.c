/* Doolittle's LU factorisation of a, in place. */
#include "../kernel.h"

void KERNEL(PARAMETERS) {
  for (INDEX i = 0; i < N; i++) {
    for (INDEX j = 0; j < i; j++) {
      for (INDEX k = 0; k < j; k++)
        AT(a, i, j) -= AT(a, i, k) * AT(a, k, j);
      AT(a, i, j) /= AT(a, j, j);
    }
    for (INDEX j = i; j < N; j++)
      for (INDEX k = 0; k < i; k++)
        AT(a, i, j) -= AT(a, i, k) * AT(a, k, j);
  }
}
