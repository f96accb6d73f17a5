/* The lexicographic rule makes the optimal point unique, and so a continuous function of the
 * parameters. A cell is where one of its affine maps is feasible, and cells meet face to face.
 *
 * To cross a facet g >= 0, only the rows whose slack is a multiple of g matter: pivots on them do
 * not move the point on the facet, inside which all other rows stay positive. */
#include "fme/parametric/walk.h"
#include "fme/base/echelon.h"
#include "fme/base/system.h"
#include "fme/lp/interior.h"
#include "fme/lp/program.h"

#include <flint/fmpz_vec.h>

/* The vector of the frame for the constant, which is 0, or for parameter k. Its own coordinate has
 * the same number. */
static slong pinned(const fme_walk *w, slong k) { return k == 0 ? 0 : w->problem->n + k; }

/* Appends the basis's map, in lowest terms. */
static fme_status append_map(fme_walk *w, const fme_basis *basis, fme_ctx *ctx) {
  slong width = w->rows.width;
  FME_TRY(fme_rows_push(&w->maps, ctx));
  fmpz *map = fme_last_row(&w->maps);
  fmpz_t common = {1}, factor = {0};
  for (slong k = 0; k <= w->problem->parameters; k++)
    fmpz_lcm(common, common, fme_basis_vector(basis, pinned(w, k)) + pinned(w, k));
  for (slong k = 0; k <= w->problem->parameters; k++) {
    const fmpz *vector = fme_basis_vector(basis, pinned(w, k));
    fmpz_divexact(factor, common, vector + pinned(w, k));
    _fmpz_vec_scalar_mul_fmpz(map + k * width, vector, width, factor);
  }
  fmpz_clear(common);
  fmpz_clear(factor);
  fme_vec_make_primitive(map, w->maps.width, ctx);
  return fme_charge(ctx, 200 + 10 * w->maps.width);
}

/* The place in the hash table that has a cell with the same map, or else -1. */
static slong *find_place(const fme_walk *w, slong cell) {
  const fmpz *map = fme_row(&w->maps, cell);
  uint64_t hash = 0;
  for (slong j = 0; j < w->maps.width; j++)
    hash = fme_mix(hash + fme_hash(map + j));
  for (;; hash++) {
    slong *place = &w->table[hash % w->table_size];
    if (*place < 0 || _fmpz_vec_equal(fme_row(&w->maps, *place), map, w->maps.width))
      return place;
  }
}

static fme_status grow_table(fme_walk *w, fme_ctx *ctx) {
  FME_RESERVE(w->table, 4 * (w->maps.count + 1), ctx);
  w->table_size = 4 * (w->maps.count + 1);
  memset(w->table, -1, w->table_size * sizeof *w->table);
  for (slong cell = 0; cell < w->maps.count; cell++)
    *find_place(w, cell) = cell;
  return FME_OK;
}

/* The basis for the next cell to be found. Earlier ones may move. */
static fme_status reserve_trial(fme_walk *w, fme_ctx *ctx) {
  if (w->basis_count > w->maps.count)
    return FME_OK;
  FME_RESERVE(w->bases, w->basis_count + 1, ctx);
  w->bases[w->basis_count++] = (fme_basis){0};
  return fme_basis_reset(&w->bases[w->maps.count], &w->rows, w->equations, ctx);
}

/* Finds the cell of the trial basis, which it keeps if the cell is new. */
static fme_status enter(slong *cell, fme_walk *w, fme_ctx *ctx) {
  slong fresh = w->maps.count;
  if (2 * fresh >= w->table_size)
    FME_TRY(grow_table(w, ctx));
  FME_TRY(append_map(w, &w->bases[fresh], ctx));
  slong *place = find_place(w, fresh);
  if (*place < 0)
    *place = fresh;
  else
    fme_rows_truncate(&w->maps, fresh, ctx);
  *cell = *place;
  return FME_OK;
}

static fme_status find_slacks(fme_walk *w, const fme_basis *basis, const fmpz *map, fme_ctx *ctx) {
  for (slong i = w->equations; i < w->rows.count; i++) {
    fmpz *slack = fme_row(&w->slacks, i);
    bool basic = fme_basis_find(basis, i) != 0;
    for (slong k = 0; k < w->slacks.width; k++)
      if (basic)
        fmpz_zero(slack + k);
      else
        fme_vec_dot(slack + k, fme_row(&w->rows, i), map + k * w->rows.width, w->rows.width, ctx);
    fme_vec_make_primitive(slack, w->slacks.width, ctx);
  }
  return fme_charge(ctx, w->rows.count * w->rows.width);
}

/* A row that the basis fails just beyond the facet, or -1. The slacks are those before it. */
static slong failed_beyond(const fme_walk *w, const fme_basis *basis, const fmpz *facet,
                           fme_ctx *ctx) {
  slong width = w->slacks.width, k = fme_vec_lead(facet, width);
  const fmpz *across = fme_basis_vector(basis, pinned(w, k));
  ctx->work += 4 * w->rows.count;
  for (slong i = w->equations; i < w->rows.count; i++) {
    const fmpz *slack = fme_row(&w->slacks, i);
    if ((_fmpz_vec_equal(slack, facet, width) || _fmpz_vec_is_zero(slack, width)) &&
        !fme_basis_find(basis, i) &&
        fme_vec_dot_sign(fme_row(&w->rows, i), across, w->rows.width, ctx) == fme_sign(facet + k))
      return i;
  }
  return -1;
}

static fme_status cross(slong *neighbour, fme_walk *w, slong cell, const fmpz *facet,
                        fme_ctx *ctx) {
  FME_TRY(reserve_trial(w, ctx));
  fme_basis *trial = &w->bases[w->maps.count];
  fme_basis_copy(trial, &w->bases[cell], ctx);
  bool possible = true;
  for (slong row; possible && (row = failed_beyond(w, trial, facet, ctx)) >= 0;)
    FME_TRY(fme_basis_enforce(&possible, trial, row, ctx));
  *neighbour = -1;
  return possible ? enter(neighbour, w, ctx) : FME_OK;
}

static fme_status find_region(fme_system *region, fme_walk *w, fme_ctx *ctx) {
  FME_TRY(fme_walk_reset_region(region, w));
  for (slong i = w->equations; i < w->rows.count; i++)
    if (fme_vec_lead(fme_row(&w->slacks, i), w->slacks.width) < w->slacks.width)
      FME_TRY(fme_matrix_append(&region->inequalities, fme_row(&w->slacks, i)));
  return fme_minimize(region, region, ctx);
}

static fme_status visit(fme_walk *w, fme_ctx *ctx) {
  slong index = w->cells.count;
  const fmpz *map = fme_row(&w->maps, index);
  fme_plp_cell *cell = fme_cells_push(&w->cells, w->slacks.width + 1);
  if (!cell)
    return FME_NO_MEMORY;
  FME_TRY(fme_append_point(&cell->point, w->problem, map, ctx));
  FME_TRY(find_slacks(w, &w->bases[index], map, ctx));
  FME_TRY(find_region(&w->region, w, ctx));
  FME_TRY(fme_system_set(&cell->region, &w->region));
  const fme_matrix *facets = &cell->region.inequalities;
  size_t bytes = (cell->point.rows + 2 * facets->rows) * (w->slacks.width + 1) *
                 (sizeof(fmpz) + fme_vec_big_bytes(map, 1));
  FME_TRY(fme_hold(ctx, bytes));
  w->held += bytes;
  FME_RESERVE(w->neighbours, w->neighbour_count + facets->rows, ctx);
  for (slong i = 0; i < facets->rows; i++)
    FME_TRY(cross(&w->neighbours[w->neighbour_count++], w, index, fme_matrix_row(facets, i), ctx));
  fme_basis_clear(&w->bases[index], ctx);
  return FME_OK;
}

/* Scratch for finding the first cell. */
typedef struct {
  fme_rows equations, inequalities, interior;
  fme_rows fixed; /* the rows at the interior point's parameters */
  fme_rows cost;
  fme_program program;
  slong *variables;
} start;

/* Without its equations the set has an interior, and so has the domain without its own. */
static fme_status load_rows(bool *empty, fme_walk *w, start *s, fme_ctx *ctx) {
  const fme_system *system = w->problem->system;
  FME_TRY(fme_rows_append_primitive(&s->equations, &system->equations, ctx));
  FME_TRY(fme_rows_append_primitive(&s->inequalities, &system->inequalities, ctx));
  FME_TRY(fme_echelon_form(&s->equations, empty, ctx));
  FME_TRY(fme_echelon_substitute(&s->inequalities, &s->equations, ctx));
  FME_TRY(fme_find_interior(&s->interior, empty, &s->equations, &s->inequalities, ctx));
  FME_TRY(fme_echelon_form(&s->equations, empty, ctx));
  for (slong i = 0; i < s->equations.count; i++) {
    const fmpz *row = fme_row(&s->equations, i);
    bool has_variable = fme_vec_lead(row, w->rows.width) <= w->problem->n;
    FME_TRY(fme_rows_append(has_variable ? &w->rows : &w->flat, row, ctx));
  }
  w->equations = w->rows.count;
  FME_TRY(fme_rows_append_all(&w->rows, &s->inequalities, ctx));
  return fme_rows_extend(&w->slacks, w->rows.count, ctx);
}

static fme_status solve_inside(fme_walk *w, start *s, fme_ctx *ctx) {
  fmpz *point = s->interior.entries;
  _fmpz_vec_zero(point + 1, w->problem->n);
  for (slong i = 0; i < w->rows.count; i++) {
    FME_TRY(fme_rows_push(&s->fixed, ctx));
    fmpz *row = fme_last_row(&s->fixed);
    fme_vec_dot(row, fme_row(&w->rows, i), point, w->rows.width, ctx);
    _fmpz_vec_set(row + 1, fme_row(&w->rows, i) + 1, w->problem->n);
  }
  FME_TRY(fme_append_cost(&s->cost, w->problem, ctx));
  FME_TRY(fme_program_start(&s->program, &s->fixed, w->equations, ctx));
  return fme_program_minimize(&w->plp.result, &s->program, s->cost.entries, ctx);
}

/* A row that is tight at the optimum, and fails once the parameters move by (e, e^2, ...). */
static slong failed_nearby(const fme_walk *w, const start *s, const fme_basis *basis,
                           fme_ctx *ctx) {
  for (slong i = w->equations; i < w->rows.count; i++) {
    int sign = fme_vec_dot_sign(fme_row(&s->fixed, i), s->program.answer, s->fixed.width, ctx);
    for (slong k = 1; sign == 0 && k <= w->problem->parameters; k++)
      sign = fme_vec_dot_sign(fme_row(&w->rows, i), fme_basis_vector(basis, pinned(w, k)),
                              w->rows.width, ctx);
    if (sign < 0)
      return i;
  }
  return -1;
}

static fme_status enter_first_cell(fme_walk *w, start *s, fme_ctx *ctx) {
  const slong *slots = s->program.basis.slots;
  bool possible;
  slong cell;
  FME_TRY(reserve_trial(w, ctx));
  fme_basis *basis = w->bases;
  for (slong k = 1; k <= w->problem->parameters; k++)
    basis->slots[pinned(w, k)] = FME_SLOT_PINNED;
  for (slong k = 1; k <= w->problem->n; k++)
    if (slots[k] >= 0)
      FME_TRY(fme_basis_extend(&possible, basis, slots[k], ctx));
  fme_basis_set_costs(basis, s->cost.entries, ctx);
  for (slong row; (row = failed_nearby(w, s, basis, ctx)) >= 0;) {
    FME_TRY(fme_basis_enforce(&possible, basis, row, ctx));
    assert(possible && "the parameters are inside the domain");
  }
  return enter(&cell, w, ctx);
}

static fme_status begin_with(fme_walk *w, start *s, fme_ctx *ctx) {
  const fme_plp_problem *problem = w->problem;
  bool empty = false;
  FME_TRY(load_rows(&empty, w, s, ctx));
  if (empty)
    return fme_system_set_contradiction(&w->plp.domain, problem->parameters);
  FME_TRY(solve_inside(w, s, ctx));
  if (w->plp.result == FME_OPTIMAL)
    return enter_first_cell(w, s, ctx);
  FME_RESERVE(s->variables, problem->n, ctx);
  for (slong k = 0; k < problem->n; k++)
    s->variables[k] = k + 1;
  return fme_project(&w->plp.domain, problem->system, s->variables, problem->n, ctx);
}

static fme_status begin(fme_walk *w, fme_ctx *ctx) {
  fme_rows none = {.width = w->rows.width};
  start s = {none, none, none, .fixed.width = w->problem->n + 1, .cost = none};
  fme_status status = begin_with(w, &s, ctx);
  fme_rows_clear(&s.equations, ctx);
  fme_rows_clear(&s.inequalities, ctx);
  fme_rows_clear(&s.interior, ctx);
  fme_program_clear(&s.program, ctx);
  fme_rows_clear(&s.fixed, ctx);
  fme_rows_clear(&s.cost, ctx);
  fme_free(s.variables, ctx);
  return status;
}

static fme_status step(fme_rival *rival) {
  fme_walk *w = (fme_walk *)rival;
  fme_report(rival->ctx, "cells", w->cells.count, w->maps.count, w->rows.count);
  FME_TRY(w->maps.count == 0 ? begin(w, rival->ctx) : visit(w, rival->ctx));
  if (w->cells.count < w->maps.count)
    return FME_OK;
  if (w->cells.count > 0)
    FME_TRY(fme_walk_make_pieces(w));
  rival->state = FME_RIVAL_WON;
  return FME_OK;
}

void fme_walk_init(fme_walk *walk, const fme_plp_problem *problem, fme_ctx *ctx) {
  slong width = problem->system->variables + 1;
  *walk = (fme_walk){.rival = {.step = step, .ctx = ctx},
                     .problem = problem,
                     .rows.width = width,
                     .flat.width = width,
                     .maps.width = width * (problem->parameters + 1),
                     .slacks.width = problem->parameters + 1};
  fme_plp_init(&walk->plp);
  fme_system_init(&walk->region, 0);
}

void fme_walk_clear(fme_walk *walk) {
  fme_ctx *ctx = walk->rival.ctx;
  for (slong k = 0; k < walk->basis_count; k++)
    fme_basis_clear(&walk->bases[k], ctx);
  fme_free(walk->bases, ctx);
  fme_free(walk->table, ctx);
  fme_free(walk->neighbours, ctx);
  fme_rows_clear(&walk->rows, ctx);
  fme_rows_clear(&walk->flat, ctx);
  fme_rows_clear(&walk->maps, ctx);
  fme_rows_clear(&walk->slacks, ctx);
  fme_system_clear(&walk->region);
  fme_cells_clear(&walk->cells);
  fme_plp_clear(&walk->plp);
  fme_release(ctx, walk->held);
}
