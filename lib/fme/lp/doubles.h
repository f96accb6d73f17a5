/* Vectors of doubles. Sums have a fixed order, so that every machine makes the same guesses. */
#ifndef FME_DOUBLES_H
#define FME_DOUBLES_H

#include "fme/base/context.h"

static inline double fme_abs(double x) { return __builtin_fabs(x); }

static inline double fme_doubles_dot(const double *x, const double *y, slong length) {
  double sums[4] = {0};
  slong i = 0;
  for (; i + 4 <= length; i += 4)
    for (int k = 0; k < 4; k++)
      sums[k] += x[i + k] * y[i + k];
  double sum = (sums[0] + sums[2]) + (sums[1] + sums[3]);
  for (; i < length; i++)
    sum += x[i] * y[i];
  return sum;
}

/* x += factor y */
static inline void fme_doubles_add(double *restrict x, double factor, const double *restrict y,
                                   slong length) {
  for (slong i = 0; i < length; i++)
    x[i] += factor * y[i];
}

static inline void fme_doubles_scale(double *x, double factor, slong length) {
  for (slong i = 0; i < length; i++)
    x[i] *= factor;
}

static inline double fme_doubles_height(const double *x, slong length) {
  double height = 0;
  for (slong i = 0; i < length; i++)
    height = fme_abs(x[i]) > height ? fme_abs(x[i]) : height;
  return height;
}

/* A frame is `width` vectors of that length. */
static inline void fme_frame_set_identity(double *frame, slong width) {
  for (slong i = 0; i < width * width; i++)
    frame[i] = 0;
  for (slong k = 0; k < width; k++)
    frame[k * width + k] = 1;
}

/* Given a form's value on each vector, makes it 1 on vector `slot` and 0 on the others. */
static inline void fme_frame_exchange(double *frame, const double *values, slong slot, slong width,
                                      fme_ctx *ctx) {
  double *pivot = frame + slot * width;
  fme_doubles_scale(pivot, 1 / values[slot], width);
  for (slong k = 0; k < width; k++)
    if (k != slot && values[k] != 0) {
      fme_doubles_add(frame + k * width, -values[k], pivot, width);
      ctx->work += 3 + width / 4;
    }
}

#endif
