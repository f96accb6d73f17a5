#include "kernels.h"

/* A causal filter, with silence before the first sample. */
void fir_filter(int samples, int length, float *out, const float *in, const float *taps) {
  for (int t = 0; t < samples; t++) {
    float sum = 0;
    for (int k = 0; k < length; k++)
      if (t - k >= 0)
        sum += taps[k] * in[t - k];
    out[t] = sum;
  }
}
