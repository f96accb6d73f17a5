/* The paper starts from an inverted basis, which needs a pointed cone. This starts from the whole
 * space, as lines, and each row that is not zero on the lines turns one of them into a ray. */
#include "fme/cone/double_description.h"

void fme_dd_clear(fme_dd *dd, fme_ctx *ctx) {
  fme_cone_clear(&dd->cone, ctx);
  fme_rows_clear(&dd->lines, ctx);
  fme_rows_clear(&dd->values, ctx);
  fme_free(dd->cutting, ctx);
  fme_free(dd->order, ctx);
  fme_free(dd->support, ctx);
  fme_free(dd->leading, ctx);
}

/* Sets dd->values to the row's value on each line, then on each ray. */
static fme_status evaluate(fme_dd *dd, const fmpz *row, bool on_lines, fme_ctx *ctx) {
  const fme_rows *rays = &dd->cone.rays;
  slong lines = on_lines ? dd->lines.count : 0, missing = lines + rays->count - dd->values.count;
  if (missing > 0)
    FME_TRY(fme_rows_extend(&dd->values, missing, ctx));
  slong nonzeros = fme_vec_support(dd->support, row, rays->width);
  if (lines > 0)
    fme_vec_dot_rows(dd->values.entries, row, dd->support, nonzeros, dd->lines.entries, lines,
                     rays->width, ctx);
  fme_vec_dot_rows(dd->values.entries + lines, row, dd->support, nonzeros, rays->entries,
                   rays->count, rays->width, ctx);
  return fme_charge(ctx, rays->width);
}

/* The line of the smallest nonzero value, which keeps the others short; or -1. */
static slong pivot_line(const fme_dd *dd) {
  const fmpz *values = dd->values.entries;
  slong best = -1;
  for (slong i = 0; i < dd->lines.count; i++)
    if (values[i] != 0 &&
        (best < 0 || (!COEFF_IS_MPZ(values[i]) && FLINT_ABS(values[i]) < FLINT_ABS(values[best]))))
      best = i;
  return best;
}

/* Slides the vectors along the line until the row is zero on them. */
static void slide(fme_rows *vectors, const fmpz *values, const fmpz *line, const fmpz *line_value,
                  fme_ctx *ctx) {
  for (slong i = 0; i < vectors->count; i++) {
    fmpz *vector = fme_row(vectors, i);
    if (values[i] != 0 && vector != line)
      fme_vec_cancel(vector, vector, values + i, line, line_value, vectors->width, ctx);
  }
}

static fme_status cut_line(fme_dd *dd, slong pivot, fme_ctx *ctx) {
  fme_rows *rays = &dd->cone.rays;
  fmpz *line = fme_row(&dd->lines, pivot);
  const fmpz *values = dd->values.entries;
  slide(&dd->lines, values, line, values + pivot, ctx);
  slide(rays, values + dd->lines.count, line, values + pivot, ctx);
  if (fme_sign(values + pivot) < 0)
    fme_vec_negate(line, rays->width);
  FME_TRY(fme_rows_push(rays, ctx));
  fme_vec_swap(fme_last_row(rays), line, rays->width);
  fme_rows_remove(&dd->lines, pivot, ctx);
  return FME_OK;
}

fme_status fme_dd_begin(fme_dd *dd, slong width, slong most_rows, fme_ctx *ctx) {
  dd->cone.rays.width = dd->lines.width = width;
  dd->values.width = 1;
  FME_RESERVE(dd->cutting, most_rows, ctx);
  FME_RESERVE(dd->support, width, ctx);
  FME_TRY(fme_rows_extend(&dd->lines, width, ctx));
  for (slong i = 0; i < width; i++)
    fme_row(&dd->lines, i)[i] = 1;
  return FME_OK;
}

fme_status fme_dd_add_equations(fme_dd *dd, const fme_rows *equations, fme_ctx *ctx) {
  for (slong i = 0; i < equations->count; i++) {
    FME_TRY(evaluate(dd, fme_row(equations, i), true, ctx));
    slong pivot = pivot_line(dd);
    if (pivot < 0)
      continue;
    const fmpz *values = dd->values.entries;
    slide(&dd->lines, values, fme_row(&dd->lines, pivot), values + pivot, ctx);
    fme_rows_remove(&dd->lines, pivot, ctx);
  }
  return FME_OK;
}

/* Turns a line into a ray, unless the row is zero on all lines. */
static fme_status extend_basis(fme_dd *dd, const fmpz *row, slong index, fme_ctx *ctx) {
  FME_TRY(evaluate(dd, row, true, ctx));
  slong pivot = pivot_line(dd);
  if (pivot < 0)
    return FME_OK;
  dd->cutting[dd->cutting_count++] = index;
  return cut_line(dd, pivot, ctx);
}

fme_status fme_dd_start(fme_dd *dd, const fme_rows *rows, fme_ctx *ctx) {
  for (slong k = rows->count - 1; k >= 0 && dd->lines.count > 0; k--) {
    slong rank = dd->cutting_count;
    FME_TRY(extend_basis(dd, dd->order[k].row, dd->order[k].index, ctx));
    if (dd->cutting_count > rank)
      dd->order[k].row = NULL;
  }
  return fme_dd_record_basis(dd, ctx);
}

fme_status fme_dd_record_basis(fme_dd *dd, fme_ctx *ctx) {
  slong rank = dd->cone.rank = dd->cone.dimension = dd->cutting_count;
  FME_TRY(fme_incidence_resize(&dd->cone.zero_sets, rank, fme_words_for(rank + 1), ctx));
  fme_incidence_fill_but_own(&dd->cone.zero_sets);
  return FME_OK;
}

fme_status fme_dd_record_cut(fme_dd *dd, slong row, fme_ctx *ctx) {
  fme_cone *cone = &dd->cone;
  fme_incidence *sets = &cone->zero_sets;
  slong bit = dd->cutting_count++;
  dd->cutting[bit] = row;
  /* A row that crosses no edge leaves only a face. */
  if (cone->pairs.count == 0)
    cone->dimension = 0;
  FME_TRY(fme_cone_cross_zero_sets(cone, ctx));
  assert(bit / 64 <= sets->words);
  if (bit / 64 == sets->words)
    FME_TRY(fme_incidence_resize(sets, sets->count, sets->words + 1, ctx));
  uint64_t *restrict stripe = fme_incidence_word(sets, 0, bit / 64);
  signed char *restrict signs = cone->signs;
  for (slong i = 0, count = sets->count; i < count; i++) {
    stripe[i] |= (uint64_t)(signs[i] == 0) << (bit % 64);
    signs[i] = signs[i] >= 0;
  }
  return fme_cone_filter(cone, ctx);
}

/* Whether there are many rays, and a sample suggests that their values outgrow two words. */
static bool has_long_values(const fme_rows *rays, const fmpz *row) {
  return rays->count >= 32 && rays->width <= FME_MOST_LEADING_TERMS &&
         (fme_vec_has_big(fme_last_row(rays), rays->width) || fme_vec_has_big(row, rays->width));
}

/* Sets the signs, but leaves a value at zero where the leading bits prove its sign. */
static fme_status find_signs_by_leading_bits(fme_dd *dd, const fmpz *row, fme_ctx *ctx) {
  const fme_rows *rays = &dd->cone.rays;
  if (dd->values.count < rays->count)
    FME_TRY(fme_rows_extend(&dd->values, rays->count - dd->values.count, ctx));
  FME_RESERVE(dd->leading, rays->width, ctx);
  slong terms = fme_leading_set(dd->leading, row, rays->width);
  for (slong i = 0; i < rays->count; i++) {
    fmpz *value = dd->values.entries + i;
    int sign = fme_leading_sign(dd->leading, terms, fme_row(rays, i));
    if (sign == 0)
      fme_vec_dot(value, row, fme_row(rays, i), rays->width, ctx);
    else
      fmpz_zero(value);
    dd->cone.signs[i] = (signed char)(sign ? sign : fme_sign(value));
  }
  return fme_charge(ctx, rays->count * (4 + 5 * terms));
}

static void complete_value(fme_dd *dd, const fmpz *row, slong ray, fme_ctx *ctx) {
  const fme_rows *rays = &dd->cone.rays;
  if (dd->values.entries[ray] == 0)
    fme_vec_dot(dd->values.entries + ray, row, fme_row(rays, ray), rays->width, ctx);
}

fme_status fme_dd_cut(fme_dd *dd, const fmpz *row, slong index, fme_ctx *ctx) {
  fme_cone *cone = &dd->cone;
  assert(cone->rays.count == cone->zero_sets.count);
  bool lazy = has_long_values(&cone->rays, row);
  FME_RESERVE(cone->signs, cone->rays.count, ctx);
  FME_TRY(lazy ? find_signs_by_leading_bits(dd, row, ctx) : evaluate(dd, row, false, ctx));
  bool cuts = false;
  for (slong i = 0; i < cone->rays.count; i++) {
    if (!lazy)
      cone->signs[i] = fme_sign(dd->values.entries + i);
    cuts |= cone->signs[i] < 0;
  }
  if (!cuts)
    return FME_OK;
  FME_TRY(fme_cone_find_pairs(cone, ctx));
  for (slong k = 0; lazy && k < cone->pairs.count; k++) {
    complete_value(dd, row, cone->pairs.items[k].first, ctx);
    complete_value(dd, row, cone->pairs.items[k].second, ctx);
  }
  FME_TRY(fme_cone_cross_rays(cone, dd->values.entries, 0, ctx));
  return fme_dd_record_cut(dd, index, ctx);
}

fme_status fme_dd_add(fme_dd *dd, const fmpz *row, slong index, fme_ctx *ctx) {
  if (dd->lines.count == 0)
    return fme_dd_cut(dd, row, index, ctx);
  FME_TRY(extend_basis(dd, row, index, ctx));
  return dd->lines.count == 0 ? fme_dd_record_basis(dd, ctx) : FME_OK;
}
