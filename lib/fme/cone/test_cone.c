/* Algorithms 4 and 5 on explicit matrices. Projection itself works on zero sets: see balas.c. */
#include <fme/generators.h>

#include "fme/base/echelon.h"
#include "fme/base/system.h"

#include <flint/fmpz_mat.h>
#include <flint/fmpz_vec.h>

/* Each generator, without its first p coordinates, constrains the rows that hold on it. */
static fme_status append_polar(fme_matrix *out, const fme_matrix *generators, slong p) {
  for (slong i = 0; i < generators->rows; i++) {
    const fmpz *generator = fme_matrix_row(generators, i);
    fmpz *row = fme_matrix_push(out);
    if (!row)
      return FME_NO_MEMORY;
    fmpz_set(row + 1, generator);
    _fmpz_vec_set(row + 2, generator + 1 + p, out->columns - 2);
  }
  return FME_OK;
}

static fme_status polar(fme_system *cone, fme_generators *generators, const fme_system *system,
                        slong p, fme_ctx *ctx) {
  FME_TRY(fme_double_description(generators, system, ctx));
  if (p < 0 || p > system->variables || generators->vertices.rows == 0)
    return FME_BAD_INPUT;
  fme_system_reset(cone, 1 + system->variables - p);
  FME_TRY(append_polar(&cone->equations, &generators->lines, p));
  FME_TRY(append_polar(&cone->inequalities, &generators->vertices, p));
  return append_polar(&cone->inequalities, &generators->rays, p);
}

fme_status fme_test_cone(fme_system *cone, const fme_system *system, slong p, fme_ctx *ctx) {
  fme_generators generators;
  fme_generators_init(&generators);
  fme_status status = polar(cone, &generators, system, p, ctx);
  fme_generators_clear(&generators);
  return status;
}

/* With m rows c + A u + B x >= 0 and q kept variables x, W0 has the columns 1, w, v0, v. */
typedef struct {
  slong m, p, q;
  fmpz_mat_t b0, inverse;
  fmpz_t denominator; /* of the inverse; positive */
  fme_rows equations, inequalities;
  fme_system projection_cone;
  fme_generators multipliers;
} lifting;

/* Step 1. B0 is B beside the unit vectors of those rows that are not in a basis of B's rows; the
 * paper takes the first q rows to be one. */
static fme_status invert_b0(lifting *l, const fme_matrix *rows) {
  for (slong i = 0; i < l->m; i++)
    _fmpz_vec_set(fmpz_mat_entry(l->b0, i, 0), fme_matrix_row(rows, i) + 1 + l->p, l->q);
  fmpz_mat_transpose(l->inverse, l->b0);
  if (fmpz_mat_rref(l->inverse, l->denominator, l->inverse) != l->q)
    return FME_BAD_INPUT;
  for (slong i = 0, basis = 0; i < l->m; i++) {
    if (basis < l->q && !fmpz_is_zero(fmpz_mat_entry(l->inverse, basis, i)))
      basis++;
    else
      fmpz_one(fmpz_mat_entry(l->b0, i, l->q + i - basis));
  }
  fmpz_mat_inv(l->inverse, l->denominator, l->b0);
  if (fmpz_sgn(l->denominator) < 0)
    fmpz_mat_neg(l->inverse, l->inverse);
  fmpz_abs(l->denominator, l->denominator);
  return FME_OK;
}

/* Adds to a row of W0 a multiple of multiplier i, which is entry i of (v, w) B0^-1. */
static void add_multiplier(fmpz *row, const lifting *l, slong i, const fmpz_t factor) {
  for (slong k = 0; k < l->m; k++) {
    slong column = k < l->q ? 2 + l->m - l->q + k : 1 + k - l->q;
    fmpz_addmul(row + column, factor, fmpz_mat_entry(l->inverse, k, i));
  }
}

/* Step 2: the multipliers y are non-negative, y A = 0, and v0 - y c is non-negative or zero. */
static fme_status build_w0(lifting *l, const fme_matrix *rows, fme_lift lift, fme_ctx *ctx) {
  const fmpz_t one = {1};
  for (slong i = 0; i < l->m; i++) {
    FME_TRY(fme_rows_push(&l->inequalities, ctx));
    add_multiplier(fme_last_row(&l->inequalities), l, i, one);
  }
  for (slong column = 0; column <= l->p; column++) {
    fme_rows *target = column == 0 && lift == FME_LIFT_CORRECTED ? &l->inequalities : &l->equations;
    FME_TRY(fme_rows_push(target, ctx));
    fmpz *row = fme_last_row(target);
    for (slong i = 0; i < l->m; i++)
      add_multiplier(row, l, i, fme_matrix_row(rows, i) + column);
    fme_vec_negate(row, target->width);
    if (column == 0)
      fmpz_set(row + 1 + l->m - l->q, l->denominator);
  }
  return FME_OK;
}

/* Lemma 11: the multipliers of the inequalities that cancel the unsolved w. */
static fme_status build_projection_cone(lifting *l) {
  slong count = l->inequalities.count;
  fme_system_reset(&l->projection_cone, count);
  for (slong k = 0; k < count + l->m - l->q; k++) {
    fmpz *row = fme_system_push(&l->projection_cone, k >= count);
    if (!row)
      return FME_NO_MEMORY;
    if (k < count)
      row[1 + k] = 1;
    for (slong i = 0; i < count && k >= count; i++)
      fmpz_set(row + 1 + i, fme_row(&l->inequalities, i) + 1 + k - count);
  }
  return FME_OK;
}

static fme_status write_cone(fme_system *cone, const lifting *l) {
  slong w = l->m - l->q;
  fme_system_reset(cone, 1 + l->q);
  for (slong i = 0; i < l->equations.count; i++) {
    const fmpz *equation = fme_row(&l->equations, i);
    /* The w are zero here, so the last of them serves as the constant. */
    if (fme_vec_lead(equation, l->equations.width) > w)
      FME_TRY(fme_matrix_append(&cone->equations, equation + w));
  }
  for (slong k = 0; k < l->multipliers.rays.rows; k++) {
    fmpz *row = fme_matrix_push(&cone->inequalities);
    if (!row)
      return FME_NO_MEMORY;
    for (slong i = 0; i < l->inequalities.count; i++)
      _fmpz_vec_scalar_addmul_fmpz(row + 1, fme_row(&l->inequalities, i) + 1 + w, 1 + l->q,
                                   fme_matrix_row(&l->multipliers.rays, k) + 1 + i);
  }
  return FME_OK;
}

static fme_status lift_and_project(fme_system *cone, lifting *l, const fme_matrix *rows,
                                   fme_lift lift, fme_ctx *ctx) {
  bool unused = false;
  FME_TRY(invert_b0(l, rows));
  FME_TRY(build_w0(l, rows, lift, ctx));
  FME_TRY(fme_echelon_form(&l->equations, &unused, ctx));                /* step 3 */
  FME_TRY(fme_echelon_substitute(&l->inequalities, &l->equations, ctx)); /* step 4 */
  FME_TRY(build_projection_cone(l));                                     /* step 5 */
  FME_TRY(fme_double_description(&l->multipliers, &l->projection_cone, ctx));
  return write_cone(cone, l);
}

fme_status fme_test_cone_lifted(fme_system *cone, const fme_system *system, slong p, fme_lift lift,
                                fme_ctx *ctx) {
  slong m = system->inequalities.rows, q = system->variables - p;
  if (!fme_system_is_valid(system) || system->equations.rows > 0 || p < 0 || q < 0 || q > m)
    return FME_BAD_INPUT;
  size_t bytes = 2 * sizeof(fmpz) * m * m;
  FME_TRY(fme_charge(ctx, 10 * (uint64_t)m * m * (q + 1)));
  FME_TRY(fme_hold(ctx, bytes));
  lifting l = {.m = m, .p = p, .q = q, .equations.width = m + 2, .inequalities.width = m + 2};
  fmpz_mat_init(l.b0, m, m);
  fmpz_mat_init(l.inverse, m, m);
  fme_system_init(&l.projection_cone, 0);
  fme_generators_init(&l.multipliers);
  fme_status status = lift_and_project(cone, &l, &system->inequalities, lift, ctx);
  fmpz_mat_clear(l.b0);
  fmpz_mat_clear(l.inverse);
  fmpz_clear(l.denominator);
  fme_rows_clear(&l.equations, ctx);
  fme_rows_clear(&l.inequalities, ctx);
  fme_system_clear(&l.projection_cone);
  fme_generators_clear(&l.multipliers);
  fme_release(ctx, bytes);
  return status;
}

/* Collects the constraints that are tight on the row, unless it fails one. */
static fme_status collect_tight(bool *inside, fme_rows *tight, const fme_system *cone,
                                const fmpz *row, fme_ctx *ctx) {
  *inside = true;
  for (slong i = 0; i < fme_system_rows(cone) && *inside; i++) {
    fmpz_t value = {0};
    _fmpz_vec_dot(value, fme_system_row(cone, i) + 1, row, cone->variables);
    int sign = fmpz_sgn(value);
    fmpz_clear(value);
    *inside = sign == 0 || (sign > 0 && i >= cone->equations.rows);
    if (sign == 0)
      FME_TRY(fme_rows_append(tight, fme_system_row(cone, i), ctx));
  }
  return fme_charge(ctx, 10 * fme_system_rows(cone) * cone->variables);
}

/* The rank to reach is one less than the cone's dimension; the paper has n - 1. */
fme_status fme_redundancy_test(bool *extreme, const fme_system *cone, const fmpz *row,
                               fme_ctx *ctx) {
  if (!fme_system_is_valid(cone))
    return FME_BAD_INPUT;
  fme_rows tight = {.width = cone->variables + 1};
  bool inside, has_constant = false;
  fme_status status = collect_tight(&inside, &tight, cone, row, ctx);
  if (status == FME_OK && inside)
    status = fme_echelon_form(&tight, &has_constant, ctx);
  *extreme = status == FME_OK && inside && tight.count == cone->variables - 1 &&
             !_fmpz_vec_is_zero(row, cone->variables);
  fme_rows_clear(&tight, ctx);
  return status;
}
