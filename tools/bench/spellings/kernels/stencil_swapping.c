/* stencil.c with one sweep for each step, and std::swap. It is compiled as C++. */
#include "stencil.h"

#ifdef __cplusplus
#include <utility>

void KERNEL(PARAMETERS) {
  for (INDEX t = 0; t < count; t++) {
    SWEEP(b, a);
    std::swap(a, b);
  }
}
#endif
