#include "fme/lp/clarkson.h"

#include <flint/fmpz_vec.h>

enum { DROPPED, UNTESTED, FACET };
enum { INTERIOR, WITNESS, POINTS };
/* Partial pricing: after this many rows for each column, the best so far is taken if it will do. */
enum { PRICING_WINDOW = 16 };
/* Whoever checks a witness is much quicker if it fits machine words. */
enum { SHORT_WITNESS_BITS = 24 };

/* The least lead, relative to the direction, with which a row counts as hit before the others. */
static const double margin = 1e-9;

void fme_clarkson_clear(fme_clarkson *clarkson, fme_ctx *ctx) {
  fme_free(clarkson->needed, ctx);
  fme_rows_clear(&clarkson->cone, ctx);
  fme_free(clarkson->columns, ctx);
  fme_rows_clear(&clarkson->points, ctx);
  fme_farkas_clear(&clarkson->farkas, ctx);
  fme_scaled_clear(&clarkson->polar, ctx);
  fme_free(clarkson->facets.items, ctx);
  fme_free(clarkson->untested.items, ctx);
  fme_free(clarkson->beyond, ctx);
  fme_nnls_clear(&clarkson->nnls, ctx);
  fme_enclosure_clear(&clarkson->enclosure, ctx);
  *clarkson = (fme_clarkson){0};
}

static fme_status append_narrowed(fme_rows *out, const fme_clarkson *c, const fmpz *row,
                                  fme_ctx *ctx) {
  FME_TRY(fme_rows_push(out, ctx));
  for (slong j = 0; j < out->width; j++)
    fmpz_init_set(fme_last_row(out) + j, row + c->columns[j]);
  return fme_charge(ctx, out->width);
}

static fme_status load_cone(fme_clarkson *c, const fme_rows *rows, const fmpz *interior,
                            fme_ctx *ctx) {
  FME_RESERVE(c->columns, rows->width, ctx);
  for (slong j = 0; j < rows->width; j++) {
    slong i = 0;
    while (i < rows->count && fme_row(rows, i)[j] == 0)
      i++;
    if (i < rows->count)
      c->columns[c->cone.width++] = j;
  }
  c->points.width = c->cone.width;
  for (slong i = 0; i < rows->count; i++)
    FME_TRY(append_narrowed(&c->cone, c, fme_row(rows, i), ctx));
  if (c->columns[0] == 0) {
    FME_TRY(fme_rows_push(&c->cone, ctx));
    fme_last_row(&c->cone)[0] = 1;
  }
  FME_TRY(append_narrowed(&c->points, c, interior, ctx));
  return fme_rows_extend(&c->points, POINTS - 1, ctx);
}

/* Moving the interior point to the axis is exact, so a small set far from the origin loses no
 * precision. */
static fme_status load_polar(fme_clarkson *c, fme_rows *moved, fme_ctx *ctx) {
  const fmpz *interior = fme_row(&c->points, INTERIOR);
  fme_scaled *polar = &c->polar, *plain = &c->farkas.scaled;
  fme_scaled_load(plain, interior);
  for (slong j = 1; j < moved->width && c->columns[0] != 0; j++)
    c->axis = FLINT_ABS(plain->vector[j]) > FLINT_ABS(plain->vector[c->axis]) ? j : c->axis;
  FME_TRY(fme_rows_append_all(moved, &c->cone, ctx));
  for (slong i = 0; i < moved->count; i++)
    fme_vec_dot(fme_row(moved, i) + c->axis, fme_row(&c->cone, i), interior, moved->width, ctx);
  FME_TRY(fme_scaled_set(polar, moved, ctx));
  for (slong i = 0; i < polar->count; i++) {
    slong k = polar->starts[i];
    while (polar->columns[k] != c->axis)
      k++;
    fme_doubles_scale(polar->values + polar->starts[i], 1 / FLINT_MAX(polar->values[k], 1e-17),
                      fme_scaled_length(polar, i));
  }
  return FME_OK;
}

static double *beyond_facet(const fme_clarkson *c, slong k) {
  return c->beyond + k * c->cone.width;
}

static fme_status add_facet(fme_clarkson *c, slong row, fme_ctx *ctx) {
  FME_RESERVE(c->beyond, (c->facets.count + 1) * c->cone.width, ctx);
  memset(beyond_facet(c, c->facets.count), 0, c->cone.width * sizeof *c->beyond);
  c->facets.items[c->facets.count++] = (int)row;
  c->needed[row] = FACET;
  return FME_OK;
}

fme_status fme_clarkson_start(fme_clarkson *clarkson, const fme_rows *inequalities,
                              const fmpz *interior, fme_ctx *ctx) {
  fme_clarkson *c = clarkson;
  slong count = c->count = inequalities->count;
  FME_RESERVE(c->needed, count + 1, ctx);
  FME_RESERVE(c->facets.items, count + 1, ctx);
  FME_RESERVE(c->untested.items, count, ctx);
  c->done = count == 0;
  if (c->done)
    return FME_OK;
  FME_TRY(load_cone(c, inequalities, interior, ctx));
  FME_TRY(fme_farkas_start(&c->farkas, &c->cone, ctx));
  FME_TRY(fme_nnls_init(&c->nnls, c->cone.width, c->cone.count, ctx));
  /* Neighbouring rows are often alike, and partial pricing needs a fair sample. */
  for (int *order = c->untested.items, i = 0; i < count; i++) {
    slong place = (slong)(fme_mix(i) % (i + 1));
    order[i] = place < i ? order[place] : i;
    order[place] = i;
  }
  c->untested.count = count;
  memset(c->needed, UNTESTED, count);
  fme_rows moved = {.width = c->cone.width};
  fme_status status = load_polar(c, &moved, ctx);
  fme_rows_clear(&moved, ctx);
  return status == FME_OK && c->cone.count > count ? add_facet(c, count, ctx) : status;
}

/* Along minus the residual, rows are hit in the order of their falling products with it. */
typedef struct {
  slong row;
  double first, second;
} hits;

static inline void note_hit(hits *h, const fme_clarkson *c, slong row) {
  double product = fme_scaled_dot(&c->polar, row, c->nnls.residual);
  if (product > h->first)
    *h = (hits){row, product, h->first};
  else if (product > h->second)
    h->second = product;
}

/* It may stop early at a facet whose product is `enough`. */
static hits price_facets(fme_clarkson *c, double enough, fme_ctx *ctx) {
  hits h = {-1, 0, 0};
  slong k = 0, window = PRICING_WINDOW * c->cone.width;
  for (; k < c->facets.count && (k < window || h.first < enough); k++) {
    c->cursor = c->cursor + 1 < c->facets.count ? c->cursor + 1 : 0;
    note_hit(&h, c, c->facets.items[c->cursor]);
  }
  ctx->work += k * fme_scaled_dot_work(&c->polar);
  return h;
}

/* A point on the ray, between its first two hits. */
static void place_beyond(double *point, const fme_clarkson *c, hits h) {
  for (slong j = 0; j < c->cone.width; j++)
    point[j] = -c->nnls.residual[j];
  point[c->axis] += (h.first + h.second) / 2;
}

/* Makes a facet of the untested row that the ray hits first. */
static fme_status shoot(hits *h, fme_clarkson *c, slong target, fme_ctx *ctx) {
  slong left = 0;
  *h = (hits){target, fme_scaled_dot(&c->polar, target, c->nnls.residual), h->first};
  for (slong k = 0; k < c->untested.count; k++) {
    int row = c->untested.items[k];
    if (c->needed[row] == UNTESTED) {
      c->untested.items[left++] = row;
      note_hit(h, c, row);
    }
  }
  c->untested.count = left;
  FME_TRY(add_facet(c, h->row, ctx));
  place_beyond(beyond_facet(c, c->facets.count - 1), c, *h);
  return fme_charge(ctx, left * (1 + fme_scaled_dot_work(&c->polar)));
}

/* Approaches the target from the cone of the facets. If a ray hits it first, it is added to them.
 * Otherwise the support is likely to imply it. */
static fme_status search(fme_clarkson *c, slong target, fme_ctx *ctx) {
  fme_nnls *nnls = &c->nnls;
  hits h;
  fme_scaled_get_row(nnls->ray, &c->polar, target);
  fme_nnls_start(nnls);
  do {
    double lead = margin * fme_doubles_height(nnls->residual, nnls->width);
    double enough = nnls->distance - FLINT_MIN(lead, nnls->distance / 2);
    h = price_facets(c, enough, ctx);
    if (h.first < enough)
      FME_TRY(shoot(&h, c, target, ctx));
    if (h.row == target || h.row < 0)
      break;
    fme_scaled_get_row(nnls->ray, &c->polar, h.row);
    FME_TRY(fme_charge(ctx, 40 + 2 * nnls->width));
  } while (fme_nnls_add(nnls, h.row, ctx));
  return FME_OK;
}

/* Drops the target if the facets imply it. Otherwise farkas.vector separates it from them. */
static fme_status decide(fme_clarkson *c, slong target, fme_ctx *ctx) {
  bool implied;
  FME_TRY(fme_enclosure_prove(&implied, &c->enclosure, &c->polar, target, &c->nnls.support, ctx));
  if (!implied)
    FME_TRY(fme_farkas_separate(&c->farkas, target, &c->facets, &c->nnls.support, ctx));
  if (implied || !c->farkas.vector) {
    c->needed[target] = DROPPED;
    c->dropped++;
  }
  return FME_OK;
}

static fme_status test(fme_clarkson *c, slong target, fme_ctx *ctx) {
  FME_TRY(search(c, target, ctx));
  if (c->needed[target] == UNTESTED)
    FME_TRY(decide(c, target, ctx));
  return c->needed[target] == UNTESTED ? add_facet(c, target, ctx) : FME_OK;
}

/* Sets the witness to factor * vector + weight * (the interior point), on the caller's columns. */
static void put_witness(fme_clarkson *c, slong row, const fmpz *factor, const fmpz *vector,
                        const fmpz *weight, fme_ctx *ctx) {
  fmpz *out = fme_row(c->witnesses, row);
  out[0] = 1;
  for (slong j = 0; j < c->cone.width; j++) {
    fmpz_mul(out + c->columns[j], factor, vector + j);
    fmpz_addmul(out + c->columns[j], weight, fme_row(&c->points, INTERIOR) + j);
  }
  fme_vec_make_primitive(out, c->witnesses->width, ctx);
}

/* Whether the rounded point fails the row, and no other of the facets. */
static bool separates_at(fme_clarkson *c, slong row, const double *point, int bits, fme_ctx *ctx) {
  fme_scaled_round(&c->polar, point, bits);
  if (fme_scaled_sign(&c->polar, row) >= 0)
    return false;
  ctx->work += 2 * c->facets.count * fme_scaled_dot_work(&c->polar);
  for (slong k = 0; k < c->facets.count; k++)
    if (c->facets.items[k] != row && fme_scaled_sign(&c->polar, c->facets.items[k]) <= 0)
      return false;
  if (c->witnesses) {
    fmpz *vector = fme_row(&c->points, WITNESS);
    fmpz_t weight = {0};
    fme_scaled_get_vector(vector, &c->polar);
    fmpz_swap(weight, vector + c->axis);
    put_witness(c, row, &(fmpz){1}, vector, weight, ctx);
    fmpz_clear(weight);
  }
  return true;
}

static bool separates(fme_clarkson *c, slong row, const double *point, fme_ctx *ctx) {
  return (c->witnesses && separates_at(c, row, point, SHORT_WITNESS_BITS, ctx)) ||
         separates_at(c, row, point, FME_VECTOR_BITS, ctx);
}

/* The exact vector may be a ray. Its value of the row is at most -1, so this point is outside. */
static void put_exact_witness(fme_clarkson *c, slong row, fme_ctx *ctx) {
  fmpz *factor = fme_row(&c->points, WITNESS);
  fme_vec_dot(factor, fme_row(&c->cone, row), fme_row(&c->points, INTERIOR), c->cone.width, ctx);
  fmpz_add(factor, factor, &(fmpz){1});
  put_witness(c, row, factor, c->farkas.vector, &(fmpz){1}, ctx);
}

/* The facets after number k are confirmed, so the last can take its place during the test. */
static fme_status confirm(fme_clarkson *c, slong k, fme_ctx *ctx) {
  slong row = c->facets.items[k];
  if (row == c->count || separates(c, row, beyond_facet(c, k), ctx))
    return fme_charge(ctx, 0);
  slong others = --c->facets.count;
  c->facets.items[k] = c->facets.items[others];
  FME_TRY(search(c, row, ctx));
  if (c->facets.count > others && separates(c, row, beyond_facet(c, others), ctx))
    return FME_OK;
  c->facets.count = others;
  FME_TRY(decide(c, row, ctx));
  if (c->needed[row] == DROPPED)
    return FME_OK;
  if (c->witnesses)
    put_exact_witness(c, row, ctx);
  return add_facet(c, row, ctx);
}

fme_status fme_clarkson_step(fme_clarkson *clarkson, fme_ctx *ctx) {
  fme_clarkson *c = clarkson;
  fme_report(ctx, "redundancy", c->count - c->untested.count, c->count, c->count - c->dropped);
  while (c->untested.count > 0) {
    slong row = c->untested.items[--c->untested.count];
    if (c->needed[row] == UNTESTED)
      return test(c, row, ctx);
  }
  if (!c->confirming)
    c->next = c->facets.count;
  c->confirming = true;
  c->done = c->next == 0;
  return c->done ? FME_OK : confirm(c, --c->next, ctx);
}
