#include "cone.h"

void fme_cone_clear(fme_cone *cone, fme_ctx *ctx) {
  fme_rows_clear(&cone->rays, ctx);
  fme_incidence_clear(&cone->zero_sets, ctx);
  fme_free(cone->signs, ctx);
  fme_free(cone->pairs.items, ctx);
  *cone = (fme_cone){0};
}

/* A positive combination is tight exactly where both its parents are. */
static fme_status intersect_zero_sets(fme_cone *cone, fme_ctx *ctx) {
  fme_incidence *sets = &cone->zero_sets;
  slong old = sets->count;
  FME_TRY(fme_incidence_resize(sets, old + cone->pairs.count, sets->words, ctx));
  for (slong w = 0; w < sets->words; w++) {
    uint64_t *line = fme_incidence_word(sets, 0, w);
    for (slong k = 0; k < cone->pairs.count; k++)
      line[old + k] = line[cone->pairs.items[k].first] & line[cone->pairs.items[k].second];
  }
  return fme_charge(ctx, sets->count * sets->words);
}

fme_status fme_cone_cross(fme_cone *cone, const fmpz *values, slong column, fme_ctx *ctx) {
  fme_rows *rays = &cone->rays;
  FME_TRY(fme_adjacent_pairs(&cone->pairs, &cone->zero_sets, cone->signs, cone->rank, ctx));
  FME_TRY(intersect_zero_sets(cone, ctx));
  FME_RESERVE(cone->signs, rays->count + cone->pairs.count, ctx);
  for (slong k = 0; k < cone->pairs.count; k++) {
    fme_pair pair = cone->pairs.items[k];
    cone->signs[rays->count] = 0;
    FME_TRY(fme_rows_push(rays, ctx));
    const fmpz *x = fme_row(rays, pair.first), *y = fme_row(rays, pair.second);
    fme_vec_cancel(fme_last_row(rays), x, values ? values + pair.first : x + column, y,
                   values ? values + pair.second : y + column, rays->width, ctx);
    FME_TRY(fme_charge(ctx, 0));
  }
  return FME_OK;
}

void fme_cone_filter(fme_cone *cone, fme_ctx *ctx) {
  ctx->work += cone->rays.count * cone->rays.width / 2;
  fme_rows_filter(&cone->rays, cone->signs, ctx);
  fme_incidence_filter(&cone->zero_sets, cone->signs);
}
