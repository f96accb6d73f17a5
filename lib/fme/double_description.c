/* The paper starts from an inverted basis, which needs a pointed cone. This starts from the whole
 * space, as lines, and each row that is not zero on the lines turns one of them into a ray. */
#include "double_description.h"

void fme_dd_clear(fme_dd *dd, fme_ctx *ctx) {
  fme_cone_clear(&dd->cone, ctx);
  fme_rows_clear(&dd->lines, ctx);
  fme_rows_clear(&dd->values, ctx);
  fme_free(dd->cutting, ctx);
  fme_free(dd->order, ctx);
  fme_free(dd->support, ctx);
  *dd = (fme_dd){0};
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

static fme_status span_solutions(fme_dd *dd, const fme_rows *equations, fme_ctx *ctx) {
  FME_TRY(fme_rows_extend(&dd->lines, equations->width, ctx));
  for (slong i = 0; i < equations->width; i++)
    fme_row(&dd->lines, i)[i] = 1;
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

/* Takes a basis of the rows out of dd->order, and makes the simplicial cone that it bounds. */
static fme_status start(fme_dd *dd, const fme_rows *rows, fme_ctx *ctx) {
  for (slong k = rows->count - 1; k >= 0 && dd->lines.count > 0; k--) {
    FME_TRY(evaluate(dd, dd->order[k].row, true, ctx));
    slong pivot = pivot_line(dd);
    if (pivot < 0)
      continue;
    FME_TRY(cut_line(dd, pivot, ctx));
    dd->cutting[dd->cutting_count++] = dd->order[k].index;
    dd->order[k].row = NULL;
  }
  slong rank = dd->cone.rank = dd->cutting_count;
  FME_TRY(fme_incidence_resize(&dd->cone.zero_sets, rank, fme_words_for(rank + 1), ctx));
  for (slong ray = 0; ray < rank; ray++) {
    for (slong w = 0; 64 * w < rank; w++)
      *fme_incidence_word(&dd->cone.zero_sets, ray, w) =
          rank - 64 * w >= 64 ? UINT64_MAX : (UINT64_C(1) << (rank % 64)) - 1;
    *fme_incidence_word(&dd->cone.zero_sets, ray, ray / 64) ^= UINT64_C(1) << (ray % 64);
  }
  return FME_OK;
}

static fme_status cut(fme_dd *dd, const fme_key *key, fme_ctx *ctx) {
  fme_cone *cone = &dd->cone;
  FME_TRY(evaluate(dd, key->row, false, ctx));
  FME_RESERVE(cone->signs, cone->rays.count, ctx);
  bool cuts = false;
  for (slong i = 0; i < cone->rays.count; i++) {
    cone->signs[i] = fme_sign(dd->values.entries + i);
    cuts |= cone->signs[i] < 0;
  }
  if (!cuts)
    return FME_OK;
  FME_TRY(fme_cone_cross(cone, dd->values.entries, 0, ctx));
  slong bit = dd->cutting_count++;
  dd->cutting[bit] = key->index;
  if (bit / 64 == cone->zero_sets.words)
    FME_TRY(fme_incidence_resize(&cone->zero_sets, cone->rays.count, bit / 64 + 1, ctx));
  uint64_t *line = fme_incidence_word(&cone->zero_sets, 0, bit / 64);
  for (slong i = 0; i < cone->rays.count; i++) {
    line[i] |= (uint64_t)(cone->signs[i] == 0) << (bit % 64);
    cone->signs[i] = cone->signs[i] >= 0;
  }
  fme_cone_filter(cone, ctx);
  return FME_OK;
}

/* Rows come in lexicographic order, which keeps the intermediate cones of degenerate systems small
 * (Fukuda and Prodon, Double description method revisited). */
fme_status fme_dd_run(fme_dd *dd, fme_rows *rows, const fme_rows *equations, fme_ctx *ctx) {
  FME_TRY(fme_rows_push(rows, ctx));
  fme_last_row(rows)[0] = 1;
  dd->cone.rays.width = dd->lines.width = rows->width;
  dd->values.width = 1;
  FME_RESERVE(dd->cutting, rows->count, ctx);
  FME_RESERVE(dd->support, rows->width, ctx);
  FME_TRY(fme_rows_sort(&dd->order, rows, ctx));
  FME_TRY(span_solutions(dd, equations, ctx));
  FME_TRY(start(dd, rows, ctx));
  for (slong k = rows->count - 1; k >= 0 && dd->cone.rays.count > 0; k--) {
    fme_report(ctx, "generators", rows->count - 1 - k, rows->count, dd->cone.rays.count);
    if (dd->order[k].row)
      FME_TRY(cut(dd, &dd->order[k], ctx));
  }
  return FME_OK;
}

bool fme_dd_has_vertex(const fme_dd *dd) {
  for (slong i = 0; i < dd->cone.rays.count; i++)
    if (fme_row(&dd->cone.rays, i)[0] != 0)
      return true;
  return false;
}
