/* `count` steps of diffusion, from a to b and back. */
#include "stencil.h"

void KERNEL(PARAMETERS) {
  for (INDEX t = 0; t < count; t += 2) {
    SWEEP(b, a);
    SWEEP(a, b);
  }
}
