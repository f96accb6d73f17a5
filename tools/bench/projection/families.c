/* The generated cases. Each family takes two sizes, of which some use only the first. */
#include "bench.h"

#include <fme/generators.h>
#include <stdio.h>

fmpz *new_row(fme_system *system, slong constant) {
  fmpz *row = fme_matrix_push(&system->inequalities);
  fmpz_set_si(row, constant);
  return row;
}

/* Knuth's linear congruential generator. */
slong draw(uint64_t *state, slong bound) {
  *state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
  return (slong)(*state >> 33) % (2 * bound + 1) - bound;
}

void random_rows(fme_system *system, slong variables, slong rows, slong bound) {
  uint64_t state = 1000 * variables + rows;
  fme_system_reset(system, variables);
  for (slong i = 0; i < rows; i++) {
    fmpz *row = new_row(system, 1 + bound + draw(&state, bound));
    for (slong k = 1; k <= variables; k++)
      row[k] = draw(&state, bound);
  }
}

static void dense(fme_system *system, slong variables, slong rows) {
  random_rows(system, variables, rows, 100);
}

/* Entries of -1, 0 and 1 make many rows meet in a vertex. */
static void ternary(fme_system *system, slong variables, slong rows) {
  random_rows(system, variables, rows, 1);
}

/* Rows that all cut off the origin; with enough of them no point is left. */
static void empty(fme_system *system, slong variables, slong rows) {
  dense(system, variables, rows);
  for (slong i = 0; i < rows; i++)
    fme_matrix_row(&system->inequalities, i)[0] *= -1;
}

/* The facets of the hull of points on the moment curve: the rays of the cone of valid rows. */
static void cyclic(fme_system *system, slong variables, slong points) {
  fme_generators valid;
  fme_ctx *ctx = fme_ctx_new();
  fme_generators_init(&valid);
  fme_system_reset(system, variables + 1);
  for (slong t = 1; t <= points; t++) {
    fmpz *row = new_row(system, 0);
    row[1] = 1;
    for (slong k = 1; k <= variables; k++)
      fmpz_mul_si(row + k + 1, row + k, t);
  }
  fme_double_description(&valid, system, ctx);
  fme_system_reset(system, variables);
  for (slong i = 0; i < valid.rays.rows; i++)
    fme_matrix_append(&system->inequalities, fme_matrix_row(&valid.rays, i) + 1);
  fme_generators_clear(&valid);
  fme_ctx_free(ctx);
}

static void cross(fme_system *system, slong variables, slong unused) {
  (void)unused;
  fme_system_reset(system, variables);
  for (slong signs = 0; signs < WORD(1) << variables; signs++) {
    fmpz *row = new_row(system, 1);
    for (slong k = 1; k <= variables; k++)
      row[k] = (signs >> (k - 1)) & 1 ? -1 : 1;
  }
}

static void cube(fme_system *system, slong variables, slong unused) {
  (void)unused;
  fme_system_reset(system, variables);
  for (slong k = 1; k <= variables; k++) {
    new_row(system, 1)[k] = 1;
    new_row(system, 1)[k] = -1;
  }
}

/* A cube in which neighbouring variables stay close: connected, with too many vertices to list. */
static void chain(fme_system *system, slong variables, slong unused) {
  cube(system, variables, unused);
  for (slong k = 1; k < variables; k++)
    for (slong side = -1; side <= 1; side += 2) {
      fmpz *row = new_row(system, 1);
      row[k] = 3 * side;
      row[k + 1] = -3 * side;
    }
}

static void simplex(fme_system *system, slong variables, slong unused) {
  (void)unused;
  fme_system_reset(system, variables);
  for (slong k = 1; k <= variables; k++)
    new_row(system, 0)[k] = 1;
  fmpz *row = new_row(system, 1);
  for (slong k = 1; k <= variables; k++)
    row[k] = -1;
}

/* A loop domain has the columns: point loops from the innermost, tile loops likewise, then n. */
static void add_tiles(fme_system *system, slong depth, slong tile) {
  fme_system_reset(system, 2 * depth + 1);
  for (slong k = 1; k <= depth; k++) {
    fmpz *lower = new_row(system, 0);
    lower[k] = 1;
    lower[depth + k] = -tile;
    fmpz *upper = new_row(system, tile - 1);
    upper[k] = -1;
    upper[depth + k] = tile;
  }
}

/* Adds constant + x(plus) - factor x(minus) >= 0, where variable 0 stands for none. */
static void add_difference(fme_system *system, slong constant, slong plus, slong factor,
                           slong minus) {
  fmpz *row = new_row(system, 0);
  row[plus] = 1;
  row[minus] = -factor;
  row[0] = constant;
}

/* 0 <= i1 <= i2 <= ... < n */
static void triangle(fme_system *system, slong depth, slong tile) {
  add_tiles(system, depth, tile);
  add_difference(system, 0, 1, 0, 0);
  for (slong k = 1; k < depth; k++)
    add_difference(system, 0, k + 1, 1, k);
  add_difference(system, -1, 2 * depth + 1, 1, depth);
}

/* 0 <= k < i, j, ... < n, as in an LU factorisation. */
static void factor(fme_system *system, slong depth, slong tile) {
  add_tiles(system, depth, tile);
  add_difference(system, 0, depth, 0, 0);
  for (slong k = 1; k < depth; k++) {
    add_difference(system, -1, k, 1, depth);
    add_difference(system, -1, 2 * depth + 1, 1, k);
  }
}

/* A stencil whose time loop is outermost, with each other loop skewed by all outside it. */
static void stencil(fme_system *system, slong depth, slong tile) {
  add_tiles(system, depth, tile);
  for (slong k = 1; k <= depth; k++)
    for (slong side = -1; side <= 1; side += 2) {
      fmpz *row = new_row(system, side > 0 ? -1 : -2);
      row[k] = side;
      for (slong outer = k + 1; outer <= depth; outer++)
        row[outer] = -side;
      row[2 * depth + 1] = side < 0;
    }
}

static const struct {
  const char *name;
  void (*build)(fme_system *system, slong first, slong second);
  bool loops;
  slong sizes[7][2];
} families[] = {
    {"dense", dense, false, {{3, 8}, {4, 12}, {5, 20}, {6, 24}, {8, 20}, {4, 100}, {10, 18}}},
    {"ternary", ternary, false, {{4, 12}, {6, 20}, {8, 24}}},
    {"empty", empty, false, {{10, 40}, {20, 60}}},
    {"cyclic", cyclic, false, {{3, 8}, {4, 12}, {6, 14}, {8, 16}, {6, 24}}},
    {"cross", cross, false, {{4}, {8}, {10}, {12}}},
    {"cube", cube, false, {{4}, {10}, {30}, {80}}},
    {"chain", chain, false, {{10}, {30}}},
    {"simplex", simplex, false, {{5}, {20}, {60}, {120}}},
    {"triangle", triangle, true, {{2, 32}, {3, 32}, {5, 16}, {8, 8}}},
    {"factor", factor, true, {{3, 32}, {5, 16}}},
    {"stencil", stencil, true, {{2, 32}, {3, 32}, {4, 16}, {5, 16}}},
};

int generate_families(bench_case *cases) {
  bench_case *next = cases;
  for (size_t f = 0; f < sizeof families / sizeof *families; f++)
    for (int k = 0; k < 7 && families[f].sizes[k][0]; k++, next++) {
      const slong *size = families[f].sizes[k];
      int used = snprintf(next->name, sizeof next->name, "%s-%ld", families[f].name, size[0]);
      if (size[1])
        snprintf(next->name + used, sizeof next->name - used, "x%ld", size[1]);
      next->loops = families[f].loops;
      fme_system_init(&next->system, 0);
      families[f].build(&next->system, size[0], size[1]);
    }
  return (int)(next - cases);
}
