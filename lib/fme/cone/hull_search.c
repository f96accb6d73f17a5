#include "fme/cone/hull_search.h"

#include <flint/fmpz_vec.h>

void fme_hull_search_clear(fme_hull_search *search, fme_ctx *ctx) {
  if (!search->rows)
    return;
  fme_free(search->sorted, ctx);
  fme_rows_clear(&search->found, ctx);
  fme_dd_clear(&search->hull, ctx);
  fme_ray_search_clear(&search->rays, ctx);
  fmpz_clear(search->value);
}

/* Adds an extreme ray on which sign * form is negative, if there is one. */
static fme_status extend_hull(bool *extended, fme_hull_search *s, const fmpz *form, int sign,
                              fme_ctx *ctx) {
  const fmpz *ray;
  FME_TRY(fme_ray_search_find(&ray, &s->rays, form, sign, ctx));
  *extended = ray != NULL;
  if (!ray)
    return FME_OK;
  FME_TRY(fme_rows_append(&s->found, ray, ctx));
  fme_vec_make_primitive(fme_last_row(&s->found), s->found.width, ctx);
  FME_RESERVE(s->hull.cutting, s->found.count, ctx);
  return fme_dd_add(&s->hull, fme_last_row(&s->found), s->found.count - 1, ctx);
}

static const fmpz *find_facet_outside_input(fme_hull_search *s, fme_ctx *ctx) {
  fme_rows *facets = &s->hull.cone.rays;
  for (slong i = facets->count - 1; i >= 0; i--) {
    fme_vec_make_primitive(fme_row(facets, i), facets->width, ctx);
    ctx->work += 4 * facets->width;
    if (!fme_keys_find(s->sorted, s->rows->count, fme_row(facets, i), facets->width))
      return fme_row(facets, i);
  }
  return NULL;
}

/* Adds one ray. It gives up on a cone that is not full-dimensional. */
static fme_status grow_hull(fme_hull_search *s, fme_ctx *ctx) {
  bool flat = s->hull.lines.count > 0, extended;
  const fmpz *form = flat ? s->hull.lines.entries : find_facet_outside_input(s, ctx);
  fme_report(ctx, "hull", s->hull.cone.rays.count, s->rows->count, s->found.count);
  if (!form) {
    s->state = FME_HULL_FOUND;
    return FME_OK;
  }
  FME_TRY(extend_hull(&extended, s, form, 1, ctx));
  if (flat && !extended)
    FME_TRY(extend_hull(&extended, s, form, -1, ctx));
  if (!extended)
    s->state = FME_HULL_UNSUITED;
  return FME_OK;
}

/* Makes `dd` what the double description would have left: a bit for each distinct row, the first
 * for 1 >= 0. */
static fme_status install(fme_dd *dd, fme_hull_search *s, fme_ctx *ctx) {
  const fme_rows *rows = s->rows;
  fme_incidence *sets = &dd->cone.zero_sets;
  fme_rows rays = dd->cone.rays;
  dd->cone.rays = s->found;
  s->found = rays;
  dd->cutting_count = sets->count = sets->words = 0;
  FME_TRY(fme_incidence_resize(sets, dd->cone.rays.count, fme_words_for(rows->count), ctx));
  for (slong k = rows->count - 1; k >= 0; k--) {
    const fmpz *row = s->sorted[k].row;
    if (_fmpz_vec_is_zero(row, rows->width) ||
        (k + 1 < rows->count && _fmpz_vec_equal(row, s->sorted[k + 1].row, rows->width)))
      continue;
    for (slong ray = 0; ray < sets->count; ray++) {
      fme_vec_dot(s->value, row, fme_row(&dd->cone.rays, ray), rows->width, ctx);
      if (fmpz_is_zero(s->value))
        fme_incidence_insert(sets, ray, dd->cutting_count);
    }
    dd->cutting[dd->cutting_count++] = s->sorted[k].index;
  }
  return fme_charge(ctx, 0);
}

/* Whether the rays and their hull are small, or at least smaller than the cone outside. */
static bool is_promising(const fme_hull_search *s, const fme_dd *dd) {
  slong rows = s->rows->count, outside = dd->cone.rays.count;
  return s->found.count <= FLINT_MAX(rows / 2, outside / 16) &&
         s->hull.cone.rays.count <= FLINT_MAX(4 * rows, outside);
}

fme_status fme_hull_search_run(fme_hull_search *search, fme_dd *dd, const fme_rows *rows,
                               uint64_t budget, fme_ctx *ctx) {
  uint64_t start = ctx->work;
  if (!search->rows) {
    search->rows = rows;
    search->found.width = rows->width;
    FME_TRY(fme_rows_sort(&search->sorted, rows, ctx));
    FME_TRY(fme_ray_search_start(&search->rays, rows, ctx));
    FME_TRY(fme_dd_begin(&search->hull, rows->width, rows->count, ctx));
  }
  while (search->state == FME_HULL_OPEN && ctx->work - start < budget && is_promising(search, dd))
    FME_TRY(grow_hull(search, ctx));
  return search->state == FME_HULL_FOUND ? install(dd, search, ctx) : FME_OK;
}
