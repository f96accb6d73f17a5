/* With 1 >= 0 among the rows r, either a convex combination of them is zero, which shows hidden
 * equations, or the shortest one is positive on all of them. Both come from the point of the cone
 * of the (r, 1) that is nearest to (0, 1). */
#include "fme/lp/interior.h"

#include "fme/base/echelon.h"
#include "fme/lp/farkas.h"
#include "fme/lp/nnls.h"

#include <flint/fmpz_vec.h>

/* A point of so few bits is tried first, since all that is computed from it stays short. */
enum { SHORT_BITS = 16 };

typedef struct {
  fme_rows *rows;
  fme_rows found; /* equations that are not yet substituted */
  fme_key *keys;
  fme_farkas farkas;
  fme_nnls nnls;
} search;

/* Most hidden equations are written as two inequalities, and these are found all at once. */
static fme_status find_opposites(search *s, fme_ctx *ctx) {
  FME_TRY(fme_rows_sort(&s->keys, s->rows, ctx));
  for (slong i = 0; i < s->rows->count; i++) {
    if (fme_sign(s->keys[i].row + s->keys[i].lead) < 0)
      continue;
    FME_TRY(fme_rows_append(&s->found, s->keys[i].row, ctx));
    fme_vec_negate(fme_last_row(&s->found), s->found.width);
    if (!fme_keys_find(s->keys, s->rows->count, fme_last_row(&s->found), s->found.width))
      fme_rows_truncate(&s->found, s->found.count - 1, ctx);
  }
  return fme_charge(ctx, s->rows->count * (50 + 2 * s->found.width));
}

/* Leaves minus a likely interior point in the residual, or else a likely dependence in the
 * support. */
static fme_status propose(search *s, fme_ctx *ctx) {
  const fme_scaled *scaled = &s->farkas.scaled;
  fme_nnls *nnls = &s->nnls;
  slong width = scaled->width, worst;
  FME_TRY(fme_nnls_init(nnls, width + 1, scaled->count, ctx));
  memset(nnls->ray, 0, width * sizeof *nnls->ray);
  nnls->ray[width] = 1;
  fme_nnls_start(nnls);
  do {
    double largest = -0.9 * nnls->distance;
    worst = -1;
    for (slong i = 0; i < scaled->count; i++) {
      double product = fme_scaled_dot(scaled, i, nnls->residual);
      worst = product > largest ? i : worst;
      largest = FLINT_MAX(largest, product);
    }
    FME_TRY(fme_charge(ctx, scaled->count * fme_scaled_dot_work(scaled)));
    if (worst >= 0)
      fme_scaled_get_row(nnls->ray, scaled, worst);
  } while (worst >= 0 && fme_nnls_add(nnls, worst, ctx));
  return FME_OK;
}

/* Appends the point, or finds some equations. */
static fme_status examine(fme_rows *point, search *s, fme_ctx *ctx) {
  fme_farkas *farkas = &s->farkas;
  FME_TRY(fme_farkas_start(farkas, s->rows, ctx));
  FME_TRY(propose(s, ctx));
  fme_doubles_scale(s->nnls.residual, -1, point->width);
  FME_TRY(fme_rows_push(point, ctx));
  for (int bits = SHORT_BITS; bits <= FME_VECTOR_BITS; bits += FME_VECTOR_BITS - SHORT_BITS) {
    fmpz *rounded = fme_last_row(point);
    fme_scaled_round(&farkas->scaled, s->nnls.residual, bits);
    fme_scaled_get_vector(rounded, &farkas->scaled);
    fme_vec_make_primitive(rounded, point->width, ctx);
    if (fme_scaled_find_violated(&farkas->scaled, s->rows, NULL, rounded, 1, ctx) < 0)
      return FME_OK;
  }
  fme_rows_truncate(point, point->count - 1, ctx);
  FME_TRY(fme_farkas_find_interior(farkas, &s->nnls.support, ctx));
  if (farkas->vector)
    return fme_rows_append(point, farkas->vector, ctx);
  for (slong k = 0; k < farkas->proof.count; k++)
    FME_TRY(fme_rows_append(&s->found, fme_row(s->rows, farkas->proof.items[k]), ctx));
  return FME_OK;
}

static fme_status find(fme_rows *point, bool *empty, fme_rows *equations, search *s, fme_ctx *ctx) {
  for (fme_rows_drop_constants(s->rows, empty, ctx); !*empty;) {
    fme_report(ctx, "interior", equations->count, s->rows->width - 1, s->rows->count);
    FME_TRY(find_opposites(s, ctx));
    if (s->found.count == 0) {
      FME_TRY(fme_rows_push(s->rows, ctx));
      fme_last_row(s->rows)[0] = 1;
      FME_TRY(examine(point, s, ctx));
      fme_rows_truncate(s->rows, s->rows->count - 1, ctx);
    }
    if (s->found.count == 0)
      break;
    FME_TRY(fme_echelon_form(&s->found, empty, ctx));
    FME_TRY(fme_echelon_substitute(s->rows, &s->found, ctx));
    FME_TRY(fme_rows_append_all(equations, &s->found, ctx));
    fme_rows_truncate(&s->found, 0, ctx);
    fme_rows_drop_constants(s->rows, empty, ctx);
  }
  return FME_OK;
}

fme_status fme_find_interior(fme_rows *point, bool *empty, fme_rows *equations,
                             fme_rows *inequalities, fme_ctx *ctx) {
  search s = {.rows = inequalities, .found.width = inequalities->width};
  fme_status status = find(point, empty, equations, &s, ctx);
  fme_rows_clear(&s.found, ctx);
  fme_free(s.keys, ctx);
  fme_farkas_clear(&s.farkas, ctx);
  fme_nnls_clear(&s.nnls, ctx);
  return status;
}
