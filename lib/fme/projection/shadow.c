#include "fme/projection/shadow.h"

#include "fme/cone/insertion_order.h"

#include <flint/fmpz_vec.h>

/* Generators count as few up to this many for each inequality. */
enum { FEW_GENERATORS = 4 };

void fme_shadow_clear(fme_shadow *shadow, fme_ctx *ctx) {
  fme_dd_clear(&shadow->hull, ctx);
  fme_rows_clear(&shadow->points, ctx);
  fme_program_clear(&shadow->program, ctx);
  fme_rows_clear(&shadow->form, ctx);
  fme_free(shadow->columns, ctx);
  fme_free(shadow->births, ctx);
  *shadow = (fme_shadow){0};
}

static fme_status append_shadow(fme_rows *out, const fmpz *generator, slong first_kept,
                                fme_ctx *ctx) {
  FME_TRY(fme_rows_push(out, ctx));
  fmpz *point = fme_last_row(out);
  fmpz_set(point, generator);
  _fmpz_vec_set(point + 1, generator + first_kept, out->width - 1);
  fme_vec_make_primitive(point, out->width, ctx);
  return FME_OK;
}

typedef struct {
  fme_competitor competitor;
  const fme_dd *dd;
  slong most_rays;
  uint64_t end;
  fme_ctx *ctx;
} watch;

static bool are_still_few(fme_competitor *competitor) {
  const uint64_t turn = 2000;
  watch *w = (watch *)competitor;
  competitor->at = w->ctx->work + turn;
  return w->dd->cone.zero_sets.count <= w->most_rays && w->ctx->work < w->end;
}

/* A simplex is worth any wait, as all other methods would invert the same matrix. */
static fme_status try_generators(bool *found, fme_dd *dd, fme_rows *rows, fme_ctx *ctx) {
  slong count = rows->count;
  watch w = {{ctx->work, are_still_few}, dd, FEW_GENERATORS * count, UINT64_MAX, ctx};
  if (count > rows->width + 1)
    w.end = ctx->work + 200 * count * rows->width;
  fme_set_competitor(ctx, &w.competitor);
  *found = fme_dd_run(dd, rows, &(fme_rows){.width = rows->width}, ctx) == FME_OK &&
           dd->cone.rays.count <= w.most_rays;
  fme_set_competitor(ctx, NULL);
  fme_rows_truncate(rows, count, ctx);
  return fme_charge(ctx, 0);
}

static fme_status list_shadows(fme_shadow *s, const fme_dd *dd, fme_rows *lines, fme_ctx *ctx) {
  s->done = s->empty = !dd->has_vertex;
  if (s->done)
    return FME_OK;
  for (slong i = 0; i < dd->cone.rays.count; i++)
    FME_TRY(append_shadow(&s->points, fme_row(&dd->cone.rays, i), s->first_kept, ctx));
  for (slong i = 0; i < dd->lines.count; i++)
    FME_TRY(append_shadow(lines, fme_row(&dd->lines, i), s->first_kept, ctx));
  s->listed = s->points.count;
  FME_TRY(fme_dd_begin(&s->hull, s->points.width, s->points.count, ctx));
  FME_TRY(fme_insertion_order(&s->hull.order, &s->columns, &s->points, true, ctx));
  FME_TRY(fme_dd_add_equations(&s->hull, lines, ctx));
  return fme_dd_start(&s->hull, &s->points, ctx);
}

fme_status fme_shadow_start_listed(bool *started, fme_shadow *shadow, fme_rows *inequalities,
                                   slong first_kept, fme_ctx *ctx) {
  fme_dd dd = {0};
  fme_rows lines = {.width = 1 + inequalities->width - first_kept};
  shadow->first_kept = first_kept;
  shadow->points.width = lines.width;
  fme_status status = try_generators(started, &dd, inequalities, ctx);
  if (status == FME_OK && *started)
    status = list_shadows(shadow, &dd, &lines, ctx);
  fme_dd_clear(&dd, ctx);
  fme_rows_clear(&lines, ctx);
  return status;
}

fme_status fme_shadow_start_growing(fme_shadow *shadow, const fme_rows *inequalities,
                                    slong first_kept, fme_ctx *ctx) {
  shadow->first_kept = first_kept;
  shadow->form.width = inequalities->width;
  shadow->points.width = 1 + inequalities->width - first_kept;
  FME_TRY(fme_rows_push(&shadow->form, ctx));
  FME_TRY(fme_dd_begin(&shadow->hull, shadow->points.width, shadow->points.width, ctx));
  return fme_program_start(&shadow->program, inequalities, 0, ctx);
}

/* Minimises side * row, and sets `sign` to that of the least value. */
static fme_status minimize(int *sign, fme_shadow *s, const fmpz *row, int side, fme_ctx *ctx) {
  fmpz *form = s->form.entries;
  fme_lp_result result;
  fmpz_set(form, row);
  _fmpz_vec_set(form + s->first_kept, row + 1, s->points.width - 1);
  if (side < 0)
    fme_vec_negate(form, s->form.width);
  FME_TRY(fme_program_minimize(&result, &s->program, form, ctx));
  assert(result != FME_INFEASIBLE && "the set has an interior");
  *sign = fme_vec_dot_sign(form, s->program.answer, s->form.width, ctx);
  return FME_OK;
}

static fme_status add_answer(fme_shadow *s, fme_ctx *ctx) {
  FME_TRY(append_shadow(&s->points, s->program.answer, s->first_kept, ctx));
  FME_RESERVE(s->hull.cutting, s->points.count, ctx);
  return fme_dd_add(&s->hull, fme_last_row(&s->points), s->points.count - 1, ctx);
}

/* The hull so far lies in a plane. The shadow does not, so it leaves it on one side. */
static fme_status add_dimension(fme_shadow *s, fme_ctx *ctx) {
  int sign;
  FME_TRY(minimize(&sign, s, fme_last_row(&s->hull.lines), 1, ctx));
  if (sign == 0)
    FME_TRY(minimize(&sign, s, fme_last_row(&s->hull.lines), -1, ctx));
  assert(sign != 0 && "the set has an interior");
  FME_TRY(add_answer(s, ctx));
  FME_RESERVE(s->births, s->points.count, ctx);
  s->births[s->points.count - 1] = 1;
  return FME_OK;
}

/* The youngest facets are next to the last optimum, so the simplex has not far to go. */
static slong open_facet(const fme_shadow *s, fme_ctx *ctx) {
  slong best = -1, latest = 0;
  for (slong i = 0; i < s->hull.cone.rays.count; i++)
    if (s->births[i] > latest) {
      latest = s->births[i];
      best = i;
    }
  ctx->work += s->hull.cone.rays.count / 2;
  return best;
}

static fme_status test_facet(fme_shadow *s, slong facet, fme_ctx *ctx) {
  const fme_cone *cone = &s->hull.cone;
  slong old = cone->rays.count;
  int sign;
  FME_TRY(minimize(&sign, s, fme_row(&cone->rays, facet), 1, ctx));
  if (sign >= 0) {
    s->births[facet] = 0;
    return FME_OK;
  }
  FME_TRY(add_answer(s, ctx));
  FME_RESERVE(s->births, old + cone->pairs.count, ctx);
  for (slong k = 0; k < cone->pairs.count; k++)
    s->births[old + k] = s->points.count;
  for (slong k = 0; k < cone->moves.count; k++)
    s->births[cone->moves.items[k].first] = s->births[cone->moves.items[k].second];
  return FME_OK;
}

static fme_status add_listed(fme_shadow *s, fme_ctx *ctx) {
  fme_key key = s->hull.order[--s->listed];
  s->done = s->listed == 0;
  return key.row ? fme_dd_cut(&s->hull, key.row, key.index, ctx) : FME_OK;
}

fme_status fme_shadow_step(fme_shadow *shadow, fme_ctx *ctx) {
  fme_report(ctx, "hull", shadow->points.count - shadow->listed, shadow->points.count,
             shadow->hull.cone.rays.count);
  if (shadow->listed > 0)
    return add_listed(shadow, ctx);
  if (shadow->hull.lines.count > 0)
    return add_dimension(shadow, ctx);
  slong facet = open_facet(shadow, ctx);
  shadow->done = facet < 0;
  return shadow->done ? FME_OK : test_facet(shadow, facet, ctx);
}
