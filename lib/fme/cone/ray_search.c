#include "fme/cone/ray_search.h"

#include "fme/cone/double_description.h"

#include <flint/fmpz_vec.h>

/* Partial pricing: once this many rows have been evaluated, the most violated so far is taken. */
enum { PRICING_WINDOW = 48 };

void fme_ray_search_clear(fme_ray_search *search, fme_ctx *ctx) {
  fme_rows_clear(&search->corners, ctx);
  fme_rows_clear(&search->heights, ctx);
  fme_rows_clear(&search->frame, ctx);
  fme_rows_clear(&search->values, ctx);
}

/* The height is the sum of a basis of the rows, and corner k is zero on all of it but row k. */
static fme_status find_corners(fme_ray_search *s, fme_dd *dd, fme_ctx *ctx) {
  slong width = s->rows->width;
  FME_TRY(fme_dd_begin(dd, width, width, ctx));
  for (slong i = 0; dd->lines.count > 0; i++) {
    assert(i < s->rows->count && "the rows have full rank");
    FME_TRY(fme_dd_add(dd, fme_row(s->rows, i), i, ctx));
  }
  for (slong k = 0; k < width; k++) {
    FME_TRY(fme_rows_append(&s->corners, fme_row(&dd->cone.rays, k), ctx));
    fme_vec_dot(s->heights.entries + k, fme_row(s->rows, dd->cutting[k]), fme_row(&s->corners, k),
                width, ctx);
  }
  return FME_OK;
}

fme_status fme_ray_search_start(fme_ray_search *search, const fme_rows *rows, fme_ctx *ctx) {
  search->rows = rows;
  search->corners.width = search->heights.width = search->values.width = rows->width;
  search->frame.width = rows->width + 1;
  FME_TRY(fme_rows_push(&search->heights, ctx));
  FME_TRY(fme_rows_push(&search->values, ctx));
  FME_TRY(fme_rows_extend(&search->frame, rows->width, ctx));
  fme_dd dd = {0};
  fme_status status = find_corners(search, &dd, ctx);
  fme_dd_clear(&dd, ctx);
  return status;
}

/* Whether x / a comes before y / b in lexicographic order, for positive a and b. */
static bool is_lower(const fmpz *x, const fmpz *a, const fmpz *y, const fmpz *b, slong length) {
  for (slong i = 0; i < length; i++) {
    int left = fme_sign(x + i), right = fme_sign(y + i);
    int order = left != right ? left - right : left * fme_compare_products(x + i, b, y + i, a);
    if (order != 0)
      return order < 0;
  }
  return false;
}

/* Chooses, from `first` on, the vector with the least ratio to its positive value, and makes the
 * form zero on all others. Breaking ties by the coordinates rules out cycling. */
static slong pivot(fme_rows *frame, const fmpz *values, slong first, fme_ctx *ctx) {
  slong best = -1;
  for (slong k = first; k < frame->count; k++)
    if (fme_sign(values + k) > 0 &&
        (best < 0 || is_lower(fme_row(frame, k), values + k, fme_row(frame, best), values + best,
                              frame->width)))
      best = k;
  for (slong k = 0; k < frame->count && best >= 0; k++)
    if (k != best && values[k] != 0)
      fme_vec_cancel_lazily(fme_row(frame, k), fme_row(frame, k), values + k, fme_row(frame, best),
                            values + best, frame->width, ctx);
  return best;
}

/* A row that the vertex fails, or NULL. Neighbouring rows are often alike, so this takes long
 * steps, of a prime length that reaches them all. Floating point only chooses among the failed
 * rows. */
static const fmpz *find_cut(fme_ray_search *s, const fmpz *vertex, fme_ctx *ctx) {
  const slong prime = INT32_MAX;
  const fmpz *best = NULL;
  slong width = s->rows->width, count = s->rows->count, stride = prime % count;
  double deepest = 0;
  fmpz_t value = {0}, size = {0};
  for (slong k = 0; k < count && !(best && k >= PRICING_WINDOW); k++) {
    s->next_row += stride - (s->next_row + stride >= count ? count : 0);
    const fmpz *row = fme_row(s->rows, s->next_row);
    fme_vec_dot(value, row, vertex, width, ctx);
    if (fme_sign(value) >= 0)
      continue;
    _fmpz_vec_height(size, row, width);
    slong value_bits, size_bits;
    double ratio = -fmpz_get_d_2exp(&value_bits, value) / fmpz_get_d_2exp(&size_bits, size);
    double depth =
        (double)(value_bits - size_bits) + (ratio < 1 ? 2 * ratio - 2 : ratio - 1); /* about log2 */
    if (!best || depth > deepest) {
      best = row;
      deepest = depth;
    }
  }
  fmpz_clear(value);
  fmpz_clear(size);
  return best;
}

fme_status fme_ray_search_find(const fmpz **ray, fme_ray_search *search, const fmpz *objective,
                               int sign, fme_ctx *ctx) {
  fme_rows *frame = &search->frame;
  fmpz *vertex = frame->entries, *values = search->values.entries;
  slong width = search->rows->width;
  for (slong k = 0; k < width; k++) {
    fmpz *vector = fme_row(frame, k);
    _fmpz_vec_set(vector + 1, fme_row(&search->corners, k), width);
    fme_vec_dot(vector, objective, vector + 1, width, ctx);
    fmpz_mul_si(vector, vector, sign);
  }
  fme_vec_swap(vertex, fme_row(frame, pivot(frame, search->heights.entries, 0, ctx)), width + 1);
  for (*ray = NULL; fme_sign(vertex) < 0;) {
    const fmpz *cut = find_cut(search, vertex + 1, ctx);
    *ray = cut ? NULL : vertex + 1;
    for (slong k = 0; k < width && cut; k++)
      fme_vec_dot(values + k, cut, fme_row(frame, k) + 1, width, ctx);
    /* Without an edge towards the row, the cone is a single point. */
    if (!cut || pivot(frame, values, 1, ctx) < 0)
      break;
    FME_TRY(fme_charge(ctx, 0));
  }
  return fme_charge(ctx, 0);
}
