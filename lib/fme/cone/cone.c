#include "fme/cone/cone.h"

void fme_cone_clear(fme_cone *cone, fme_ctx *ctx) {
  fme_rows_clear(&cone->rays, ctx);
  fme_free(cone->zero_sets.bits, ctx);
  fme_free(cone->unused.bits, ctx);
  fme_free(cone->degenerate.bits, ctx);
  fme_free(cone->signs, ctx);
  fme_free(cone->pairs.items, ctx);
  fme_free(cone->moves.items, ctx);
}

/* A positive combination is tight exactly where both its parents are. */
fme_status fme_cone_cross_zero_sets(fme_cone *cone, fme_ctx *ctx) {
  slong old = cone->zero_sets.count;
  FME_RESERVE(cone->signs, old + cone->pairs.count, ctx);
  memset(cone->signs + old, 0, cone->pairs.count);
  if (cone->unused.words)
    FME_TRY(fme_incidence_intersect(&cone->unused, &cone->pairs, ctx));
  return fme_incidence_intersect(&cone->zero_sets, &cone->pairs, ctx);
}

/* With `values` the rays are generators, which may keep a common factor. Otherwise they are facets,
 * which go into the result and must be primitive. */
fme_status fme_cone_cross_rays(fme_cone *cone, const fmpz *values, slong column, fme_ctx *ctx) {
  fme_rows *rays = &cone->rays;
  for (slong k = 0; k < cone->pairs.count; k++) {
    fme_pair pair = cone->pairs.items[k];
    assert(cone->signs[pair.first] * cone->signs[pair.second] < 0);
    FME_TRY(fme_rows_push(rays, ctx));
    const fmpz *x = fme_row(rays, pair.first), *y = fme_row(rays, pair.second);
    if (values)
      fme_vec_cancel_lazily(fme_last_row(rays), x, values + pair.first, y, values + pair.second,
                            rays->width, ctx);
    else
      fme_vec_cancel(fme_last_row(rays), x, x + column, y, y + column, rays->width, ctx);
    FME_TRY(fme_charge(ctx, 0));
  }
  return FME_OK;
}

/* Lists the moves, and returns the number of rays that stay. */
static slong plan_moves(fme_cone *cone) {
  const signed char *keep = cone->signs;
  slong count = cone->zero_sets.count, kept = 0, gaps = 0;
  fme_pair *moves = cone->moves.items;
  for (slong i = 0; i < count; i++)
    kept += keep[i] != 0;
  for (slong i = 0; i < kept; i++) {
    moves[gaps].first = i;
    gaps += keep[i] == 0;
  }
  for (slong i = kept, filled = 0; filled < gaps; i++) {
    moves[filled].second = i;
    filled += keep[i] != 0;
  }
  cone->moves.count = gaps;
  return kept;
}

fme_status fme_cone_filter(fme_cone *cone, fme_ctx *ctx) {
  fme_rows *rays = &cone->rays;
  assert((rays->count == 0 || rays->count == cone->zero_sets.count) &&
         "either all rays have coordinates, or none");
  FME_RESERVE(cone->moves.items, cone->zero_sets.count / 2 + 1, ctx);
  slong kept = plan_moves(cone);
  fme_incidence_move(&cone->zero_sets, &cone->moves, kept);
  fme_incidence_move(&cone->unused, &cone->moves, kept);
  for (slong k = 0; k < cone->moves.count && rays->count > 0; k++)
    fme_vec_swap(fme_row(rays, cone->moves.items[k].first),
                 fme_row(rays, cone->moves.items[k].second), rays->width);
  fme_rows_truncate(rays, kept, ctx);
  return fme_charge(ctx, kept + cone->moves.count * (rays->width + cone->zero_sets.words));
}
