#include "fme/lp/nnls.h"

/* A squared length, relative to the one that it came from, that is taken for zero. */
static const double negligible = 1e-27;

static double *axis(const fme_nnls *n, slong i) { return n->axes + i * n->width; }
static double *mu_row(const fme_nnls *n, slong i) { return n->mu + i * n->capacity; }

fme_status fme_nnls_init(fme_nnls *nnls, slong width, slong rays, fme_ctx *ctx) {
  slong capacity = nnls->capacity = FLINT_MIN(width, rays);
  nnls->width = width;
  FME_RESERVE(nnls->support.items, capacity, ctx);
  FME_RESERVE(nnls->axes, (capacity + 2) * width + (capacity + 4) * capacity, ctx);
  nnls->residual = axis(nnls, capacity);
  nnls->ray = nnls->residual + width;
  nnls->mu = nnls->ray + width;
  nnls->squares = mu_row(nnls, capacity);
  nnls->coordinates = nnls->squares + capacity;
  nnls->weights = nnls->coordinates + capacity;
  nnls->trial = nnls->weights + capacity;
  return FME_OK;
}

void fme_nnls_clear(fme_nnls *nnls, fme_ctx *ctx) {
  fme_free(nnls->support.items, ctx);
  fme_free(nnls->axes, ctx);
  *nnls = (fme_nnls){0};
}

void fme_nnls_start(fme_nnls *nnls) {
  memcpy(nnls->residual, nnls->ray, nnls->width * sizeof *nnls->ray);
  nnls->support.count = 0;
  nnls->distance = nnls->first_distance = nnls->cleaned_distance =
      fme_doubles_dot(nnls->ray, nnls->ray, nnls->width);
}

/* Moves a vector's parts along the axes into `parts`, and returns the squared length left. */
static double orthogonalise(double *vector, double *parts, const fme_nnls *n, fme_ctx *ctx) {
  for (slong j = 0; j < n->support.count; j++) {
    double part = fme_doubles_dot(vector, axis(n, j), n->width) / n->squares[j];
    parts[j] += part;
    fme_doubles_add(vector, -part, axis(n, j), n->width);
  }
  ctx->work += (n->support.count + 1) * (10 + n->width / 4);
  return fme_doubles_dot(vector, vector, n->width);
}

/* Rewrites the parts along two neighbouring axes, for swap_rays. */
static void turn_parts(double *parts, double old, double turned) {
  double second = parts[1];
  parts[1] = parts[0] - old * second;
  parts[0] = second + turned * parts[1];
}

static void swap_doubles(double *x, double *y) {
  double kept = *x;
  *x = *y;
  *y = kept;
}

/* Exchanges rays k and k + 1, by the formulas of LLL, which need no square root. */
static void swap_rays(fme_nnls *n, slong k) {
  double *first = axis(n, k), *second = axis(n, k + 1), old = mu_row(n, k + 1)[k];
  double square = n->squares[k + 1] + old * old * n->squares[k];
  double turned = old * n->squares[k] / square, kept = n->squares[k + 1] / square;
  for (slong j = 0; j < n->width; j++) {
    double x = first[j], y = second[j];
    first[j] = y + old * x;
    second[j] = kept * x - turned * y;
  }
  n->squares[k + 1] = n->squares[k] * kept;
  n->squares[k] = square;
  for (slong j = 0; j < k; j++)
    swap_doubles(mu_row(n, k) + j, mu_row(n, k + 1) + j);
  mu_row(n, k + 1)[k] = turned;
  for (slong i = k + 2; i < n->support.count; i++)
    turn_parts(mu_row(n, i) + k, old, turned);
  turn_parts(n->coordinates + k, old, turned);
  n->weights[k] = n->weights[k + 1];
  n->support.items[k] = n->support.items[k + 1];
}

static void remove_ray(fme_nnls *n, slong k, fme_ctx *ctx) {
  ctx->work += (n->support.count - k) * (15 + n->width / 3 + n->support.count / 2);
  for (; k + 1 < n->support.count; k++)
    swap_rays(n, k);
  fme_doubles_add(n->residual, n->coordinates[k], axis(n, k), n->width);
  n->support.count--;
}

/* Moves the weights towards those of the nearest point in the support's span. Returns the ray
 * whose weight reaches zero on the way, or -1. */
static slong move_weights(fme_nnls *n, fme_ctx *ctx) {
  slong count = n->support.count, leaving = -1;
  double step = 1;
  memcpy(n->trial, n->coordinates, count * sizeof *n->trial);
  for (slong i = count - 1; i >= 0; i--) {
    fme_doubles_add(n->trial, -n->trial[i], mu_row(n, i), i);
    if (n->trial[i] < 0 && n->weights[i] <= step * (n->weights[i] - n->trial[i])) {
      step = n->weights[i] / (n->weights[i] - n->trial[i]);
      leaving = i;
    }
  }
  for (slong i = 0; i < count; i++)
    n->weights[i] += step * (n->trial[i] - n->weights[i]);
  ctx->work += count * (6 + count / 8);
  return leaving;
}

bool fme_nnls_add(fme_nnls *nnls, slong index, fme_ctx *ctx) {
  slong k = nnls->support.count, width = nnls->width;
  if (k == nnls->capacity)
    return false;
  double *fresh = memcpy(axis(nnls, k), nnls->ray, width * sizeof *fresh);
  double *parts = memset(mu_row(nnls, k), 0, k * sizeof *parts);
  double length = fme_doubles_dot(fresh, fresh, width);
  double square = orthogonalise(fresh, parts, nnls, ctx);
  if (square < 1e-3 * length)
    square = orthogonalise(fresh, parts, nnls, ctx);
  if (!(square > negligible * length))
    return false;
  nnls->squares[k] = square;
  nnls->coordinates[k] = fme_doubles_dot(nnls->residual, fresh, width) / square;
  nnls->weights[k] = 0;
  nnls->support.items[nnls->support.count++] = (int)index;
  fme_doubles_add(nnls->residual, -nnls->coordinates[k], fresh, width);
  for (slong leaving; (leaving = move_weights(nnls, ctx)) >= 0;)
    remove_ray(nnls, leaving, ctx);
  double before = nnls->distance;
  nnls->distance = fme_doubles_dot(nnls->residual, nnls->residual, width);
  /* A short residual is mostly the rounding errors of a long one. */
  if (nnls->distance < 1e-4 * nnls->cleaned_distance)
    nnls->cleaned_distance = nnls->distance =
        orthogonalise(nnls->residual, nnls->coordinates, nnls, ctx);
  return nnls->distance < before && nnls->distance > negligible * nnls->first_distance &&
         nnls->support.count < width;
}
