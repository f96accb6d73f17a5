/* Section 6. A unimodular change x = U t makes the objective a multiple of the last variable tn. In
 * the projected representation, the greatest lower bound of tn is then the optimum, and bounds of
 * the other variables, taken from tn back to t1, give a point that attains it. */
#include "fme/base/system.h"
#include "fme/parametric/solvers.h"

#include <flint/fmpz_mat.h>
#include <flint/fmpz_vec.h>
#include <stdlib.h>

enum { DENOMINATOR = FME_FUNCTION_DENOMINATOR, CONSTANT = FME_FUNCTION_CONSTANT };

/* While solving, a cell's point holds the functions chosen so far, for tn first. */
typedef struct {
  fme_ctx *ctx;
  slong n, width; /* variables, and the entries of a function of the parameters */
  fmpz_mat_t u;
  fme_system bounds; /* the projected representation in t and the parameters */
  fme_matrix candidates;
  fme_system region;
  fme_cells cells, next, lower, upper;
  size_t held;
} solver;

/* sum += factor * function, in lowest terms. */
static void add_function(fmpz *sum, const fmpz_t factor, const fmpz *function, const solver *s) {
  if (fmpz_is_zero(factor))
    return;
  fmpz_t scale = {0};
  fmpz_mul(scale, factor, sum + DENOMINATOR);
  _fmpz_vec_scalar_mul_fmpz(sum, sum, s->width, function + DENOMINATOR);
  _fmpz_vec_scalar_addmul_fmpz(sum + CONSTANT, function + CONSTANT, s->width - 1, scale);
  fme_vec_make_primitive(sum, s->width, s->ctx);
  fmpz_clear(scale);
}

/* Appends the function that is a row's constant and its part in the parameters, or zero. */
static fmpz *push_function(fme_matrix *out, const fmpz *row, const solver *s) {
  fmpz *function = fme_matrix_push(out);
  if (function)
    function[DENOMINATOR] = 1;
  if (function && row) {
    fmpz_set(function + CONSTANT, row);
    _fmpz_vec_set(function + CONSTANT + 1, row + 1 + s->n, s->width - 2);
  }
  return function;
}

static void divide_function(fmpz *function, const fmpz_t divisor, const solver *s) {
  fmpz_mul(function + DENOMINATOR, function + DENOMINATOR, divisor);
  if (fmpz_sgn(function + DENOMINATOR) < 0)
    fme_vec_negate(function, s->width);
  fme_vec_make_primitive(function, s->width, s->ctx);
}

/* Finds U with (sense c) U = (0, ..., 0, g) and g >= 0. The Hermite transform T of the column c has
 * T c = (g, 0, ..., 0), so U is its transpose with the columns reversed. */
static void find_unimodular(solver *s, const fmpz *c, fme_sense sense) {
  fmpz_mat_t column, hermite, transform;
  fmpz_mat_init(column, s->n, 1);
  fmpz_mat_init(hermite, s->n, 1);
  fmpz_mat_init(transform, s->n, s->n);
  for (slong i = 0; i < s->n; i++)
    fmpz_mul_si(fmpz_mat_entry(column, i, 0), c + i, sense);
  if (fmpz_mat_is_zero(column))
    fmpz_mat_one(transform);
  else
    fmpz_mat_hnf_transform(hermite, transform, column);
  for (slong i = 0; i < s->n; i++)
    for (slong j = 0; j < s->n; j++)
      fmpz_set(fmpz_mat_entry(s->u, i, j), fmpz_mat_entry(transform, s->n - 1 - j, i));
  fmpz_mat_clear(column);
  fmpz_mat_clear(hermite);
  fmpz_mat_clear(transform);
}

static fme_status change_variables(solver *s, const fme_system *system) {
  fme_system_reset(&s->bounds, system->variables);
  for (slong i = 0; i < fme_system_rows(system); i++) {
    const fmpz *old = fme_system_row(system, i);
    fmpz *row = fme_system_push(&s->bounds, i < system->equations.rows);
    if (!row)
      return FME_NO_MEMORY;
    _fmpz_vec_set(row, old, system->variables + 1);
    _fmpz_vec_zero(row + 1, s->n);
    for (slong k = 0; k < s->n; k++)
      _fmpz_vec_scalar_addmul_fmpz(row + 1, fmpz_mat_entry(s->u, k, 0), s->n, old + 1 + k);
    FME_TRY(fme_charge(s->ctx, s->n * s->n));
  }
  return FME_OK;
}

static fme_status find_domain(fme_system *domain, const solver *s) {
  const fme_system *bounds = &s->bounds;
  fme_system_reset(domain, bounds->variables - s->n);
  for (slong i = 0; i < fme_system_rows(bounds); i++) {
    const fmpz *old = fme_system_row(bounds, i);
    if (fme_vec_lead(old, bounds->variables + 1) <= s->n)
      continue;
    fmpz *row = fme_system_push(domain, i < bounds->equations.rows);
    if (!row)
      return FME_NO_MEMORY;
    fmpz_set(row, old);
    _fmpz_vec_set(row + 1, old + 1 + s->n, domain->variables);
  }
  return fme_minimize(domain, domain, s->ctx);
}

/* The lower (side 1) or upper (-1) bounds of the cell's next variable. An equation is both. */
static fme_status list_candidates(solver *s, const fme_plp_cell *cell, int side) {
  slong variable = s->n - cell->point.rows;
  fme_matrix_reset(&s->candidates, s->width);
  for (slong i = 0; i < fme_system_rows(&s->bounds); i++) {
    const fmpz *row = fme_system_row(&s->bounds, i);
    if (fme_vec_lead(row, variable + 1) != variable ||
        (i >= s->bounds.equations.rows && fme_sign(row + variable) != side))
      continue;
    fmpz *bound = push_function(&s->candidates, row, s);
    if (!bound)
      return FME_NO_MEMORY;
    for (slong k = 0; k < cell->point.rows; k++)
      add_function(bound, row + s->n - k, fme_matrix_row(&cell->point, k), s);
    fme_vec_negate(bound + CONSTANT, s->width - 1);
    divide_function(bound, row + variable, s);
  }
  return fme_charge(s->ctx, fme_system_rows(&s->bounds) * s->n);
}

/* Sets s->region to the part of the cell on which a candidate is the tightest. */
static fme_status find_region(solver *s, const fme_plp_cell *cell, const fmpz *bound, int side) {
  FME_TRY(fme_system_set(&s->region, &cell->region));
  for (slong i = 0; i < s->candidates.rows; i++) {
    const fmpz *other = fme_matrix_row(&s->candidates, i);
    const fmpz *high = side > 0 ? bound : other, *low = side > 0 ? other : bound;
    fmpz *row = fme_matrix_push(&s->region.inequalities);
    if (!row)
      return FME_NO_MEMORY;
    _fmpz_vec_scalar_mul_fmpz(row, high + CONSTANT, s->width - 1, low + DENOMINATOR);
    _fmpz_vec_scalar_submul_fmpz(row, low + CONSTANT, s->width - 1, high + DENOMINATOR);
  }
  return s->candidates.rows == 1 ? fme_system_set(&s->region, &cell->region)
                                 : fme_minimize(&s->region, &s->region, s->ctx);
}

/* Regions of lower dimension lie in the boundaries of others, and tied bounds give the same region
 * twice. */
static bool is_new_region(const solver *s, const fme_plp_cell *cell, const fme_cells *parts) {
  if (fme_system_is_contradiction(&s->region) ||
      s->region.equations.rows > cell->region.equations.rows)
    return false;
  for (slong k = 0; k < parts->count; k++)
    if (fme_system_equal(&parts->items[k].region, &s->region))
      return false;
  return true;
}

/* Splits a cell by which of the candidates is the tightest. */
static fme_status split_by_candidates(fme_cells *parts, solver *s, const fme_plp_cell *cell,
                                      int side) {
  fme_cells_truncate(parts, 0);
  for (slong i = 0; i < s->candidates.rows; i++) {
    const fmpz *bound = fme_matrix_row(&s->candidates, i);
    FME_TRY(find_region(s, cell, bound, side));
    if (!is_new_region(s, cell, parts))
      continue;
    fme_plp_cell *part = fme_cells_push(parts, s->width);
    if (!part)
      return FME_NO_MEMORY;
    part->piece = cell->piece;
    FME_TRY(fme_system_set(&part->region, &s->region));
    for (slong k = 0; k < cell->point.rows; k++)
      FME_TRY(fme_matrix_append(&part->point, fme_matrix_row(&cell->point, k)));
    FME_TRY(fme_matrix_append(&part->point, bound));
    if (fme_system_equal(&s->region, &cell->region))
      break;
  }
  return FME_OK;
}

static fme_status split(fme_cells *parts, solver *s, const fme_plp_cell *cell, int side) {
  FME_TRY(list_candidates(s, cell, side));
  return split_by_candidates(parts, s, cell, side);
}

static fme_status move_to_next(solver *s, fme_cells *parts) {
  for (slong k = 0; k < parts->count; k++) {
    fme_plp_cell *moved = fme_cells_push(&s->next, s->width);
    if (!moved)
      return FME_NO_MEMORY;
    fme_plp_cell blank = *moved;
    *moved = parts->items[k];
    parts->items[k] = blank;
  }
  return FME_OK;
}

/* Any value between its bounds will do for a variable that is not in the objective, so this takes
 * the side that needs fewer cells, or zero if there is no bound. */
static fme_status choose_freely(solver *s, const fme_plp_cell *cell) {
  FME_TRY(split(&s->lower, s, cell, 1));
  if (s->lower.count == 1)
    return move_to_next(s, &s->lower);
  FME_TRY(split(&s->upper, s, cell, -1));
  if (s->lower.count + s->upper.count == 0) {
    FME_TRY(push_function(&s->candidates, NULL, s) ? FME_OK : FME_NO_MEMORY);
    FME_TRY(split_by_candidates(&s->lower, s, cell, 1));
  }
  bool upper = s->upper.count > 0 && (s->lower.count == 0 || s->upper.count < s->lower.count);
  return move_to_next(s, upper ? &s->upper : &s->lower);
}

/* Makes the next cells the current ones. */
static void advance(solver *s) {
  fme_cells done = s->cells;
  s->cells = s->next;
  s->next = done;
  fme_cells_truncate(&s->next, 0);
}

static fme_status choose_all(solver *s) {
  assert(s->cells.count > 0);
  while (s->cells.items[0].point.rows < s->n) {
    for (slong k = 0; k < s->cells.count; k++) {
      const fme_plp_cell *cell = &s->cells.items[k];
      FME_TRY(choose_freely(s, cell));
      size_t bytes = 2 * sizeof(fmpz) * s->next.count * s->width *
                     (s->n + fme_system_rows(&cell->region) + 16);
      FME_TRY(fme_hold(s->ctx, bytes - FLINT_MIN(bytes, s->held)));
      s->held = FLINT_MAX(s->held, bytes);
    }
    advance(s);
  }
  return FME_OK;
}

/* Each cell becomes a piece. Its value is the objective at t = (0, ..., 0, tn). */
static fme_status make_pieces(fme_plp *plp, solver *s, const fmpz *objective, const fmpz_t slope) {
  plp->pieces = calloc(s->cells.count, sizeof *plp->pieces);
  if (!plp->pieces)
    return FME_NO_MEMORY;
  for (slong k = 0; k < s->cells.count; k++) {
    fme_plp_cell *cell = &s->cells.items[k];
    fme_plp_piece *piece = &plp->pieces[cell->piece = plp->piece_count++];
    fme_matrix_init(&piece->value, s->width);
    FME_TRY(fme_system_set(&piece->region, &cell->region));
    fmpz *value = push_function(&piece->value, objective + CONSTANT, s);
    if (!value)
      return FME_NO_MEMORY;
    add_function(value, slope, cell->point.entries, s);
    divide_function(value, objective + DENOMINATOR, s);
  }
  return FME_OK;
}

/* x = U t. */
static fme_status restore_variables(solver *s, fme_plp_cell *cell) {
  fme_matrix_reset(&s->candidates, s->width);
  for (slong i = 0; i < s->n; i++) {
    fmpz *x = push_function(&s->candidates, NULL, s);
    if (!x)
      return FME_NO_MEMORY;
    for (slong k = 0; k < s->n; k++)
      add_function(x, fmpz_mat_entry(s->u, i, s->n - 1 - k), fme_matrix_row(&cell->point, k), s);
  }
  fme_matrix t = cell->point;
  cell->point = s->candidates;
  s->candidates = t;
  return fme_charge(s->ctx, s->n * s->n);
}

static fme_status optimise(fme_plp *plp, solver *s, const fmpz *objective, const fmpz_t slope) {
  fme_plp_cell *whole = fme_cells_push(&s->cells, s->width);
  FME_TRY(whole ? fme_system_set(&whole->region, &plp->domain) : FME_NO_MEMORY);
  if (!fmpz_is_zero(slope)) {
    FME_TRY(split(&s->next, s, whole, 1));
    advance(s);
  }
  plp->result = s->cells.count > 0 ? FME_OPTIMAL : FME_UNBOUNDED;
  if (plp->result == FME_UNBOUNDED)
    return FME_OK;
  FME_TRY(make_pieces(plp, s, objective, slope));
  FME_TRY(choose_all(s));
  for (slong k = 0; k < s->cells.count; k++)
    FME_TRY(restore_variables(s, &s->cells.items[k]));
  plp->cells = s->cells.items;
  plp->cell_count = s->cells.count;
  s->cells = (fme_cells){0};
  return FME_OK;
}

static fme_status solve(fme_plp *plp, solver *s, const fme_system *system, const fmpz *objective,
                        fme_sense sense) {
  const fmpz *c = objective + CONSTANT + 1;
  find_unimodular(s, c, sense);
  FME_TRY(change_variables(s, system));
  FME_TRY(fme_projected_representation(&s->bounds, &s->bounds, s->ctx));
  FME_TRY(find_domain(&plp->domain, s));
  if (fme_system_is_contradiction(&plp->domain))
    return FME_OK;
  fmpz_t slope = {0};
  _fmpz_vec_content(slope, c, s->n);
  fmpz_mul_si(slope, slope, sense);
  fme_status status = optimise(plp, s, objective, slope);
  fmpz_clear(slope);
  return status;
}

static void clear_solver(solver *s) {
  fmpz_mat_clear(s->u);
  fme_system_clear(&s->bounds);
  fme_system_clear(&s->region);
  fme_matrix_clear(&s->candidates);
  fme_cells_clear(&s->cells);
  fme_cells_clear(&s->next);
  fme_cells_clear(&s->lower);
  fme_cells_clear(&s->upper);
  fme_release(s->ctx, s->held);
}

fme_status fme_plp_by_projection(fme_plp *plp, const fme_plp_problem *problem, fme_ctx *ctx) {
  slong n = problem->n;
  solver s = {
      .ctx = ctx, .n = n, .width = problem->parameters + 2, .held = 4 * sizeof(fmpz) * n * n};
  FME_TRY(fme_charge(ctx, (uint64_t)n * n * n));
  FME_TRY(fme_hold(ctx, s.held));
  fmpz_mat_init(s.u, n, n);
  fme_status status = solve(plp, &s, problem->system, problem->objective, problem->sense);
  clear_solver(&s);
  return status;
}
