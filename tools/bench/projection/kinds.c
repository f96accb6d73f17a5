/* The cases of the daily tasks. A family takes up to three sizes, and gives a system, or points as
 * its inequalities. Where variables are kept or are parameters, they are the last. */
#include "bench.h"

#include <fme/generators.h>
#include <math.h>
#include <stdio.h>

static void random_polytope(bench_case *c, const slong *size) {
  random_rows(&c->system, size[0], size[1], 20);
  for (slong i = 0; i < size[1]; i++)
    fme_matrix_row(&c->system.inequalities, i)[0] += 40;
  c->kept = size[2];
}

/* Unit normals of 12 decimals, at distances from 1 to 1 + spread. */
static void decimals(bench_case *c, const slong *size) {
  const slong one = 1000000000000, grain = 1000000;
  uint64_t state = size[0];
  fme_system_reset(&c->system, size[0]);
  for (slong i = 0; i < size[1]; i++) {
    fmpz *row = new_row(&c->system, one + (grain + draw(&state, grain)) * size[2] * grain / 2);
    double square = 0;
    for (slong k = 1; k <= size[0]; k++) {
      row[k] = draw(&state, grain) + draw(&state, grain) + draw(&state, grain);
      square += (double)row[k] * (double)row[k];
    }
    for (slong k = 1; k <= size[0]; k++)
      row[k] = lround((double)row[k] * (double)one / sqrt(square));
  }
}

/* Shannon's elemental inequalities, with a variable for the entropy of each subset. */
static void entropy(bench_case *c, const slong *size) {
  slong all = (WORD(1) << size[0]) - 1;
  fme_system_reset(&c->system, all);
  for (slong i = 1; i <= all; i *= 2) {
    fmpz *row = new_row(&c->system, 0);
    row[all] = 1;
    row[all - i] = -1;
    for (slong j = 2 * i; j <= all; j *= 2)
      for (slong rest = 0; rest <= all; rest++)
        if (!(rest & (i | j))) {
          row = new_row(&c->system, 0);
          row[rest | i] = row[rest | j] = 1;
          row[rest | i | j] = -1;
          row[rest] = -(rest != 0);
        }
  }
}

/* x is the sum of u times a generator, for u in a cube. */
static void zonotope(bench_case *c, const slong *size) {
  uint64_t state = size[1];
  slong generators = size[1];
  fme_system_reset(&c->system, generators + (c->kept = size[0]));
  for (slong k = 1; k <= c->kept; k++) {
    fmpz *row = fme_matrix_push(&c->system.equations);
    row[generators + k] = -1;
    for (slong g = 1; g <= generators; g++)
      row[g] = draw(&state, 1000000000);
  }
  for (slong g = 1; g <= generators; g++) {
    new_row(&c->system, 1)[g] = 1;
    new_row(&c->system, 1)[g] = -1;
  }
}

static void random_points(bench_case *c, const slong *size) {
  random_rows(&c->system, size[0], size[1], 1000);
  for (slong i = 0; i < size[1]; i++)
    fme_matrix_row(&c->system.inequalities, i)[0] = 1;
}

/* For each subset of the nodes, the edges that leave it. */
static void cut_points(bench_case *c, const slong *size) {
  slong nodes = size[0];
  fme_system_reset(&c->system, nodes * (nodes - 1) / 2);
  for (slong subset = 0; subset < WORD(1) << (nodes - 1); subset++) {
    fmpz *entry = new_row(&c->system, 1);
    for (slong i = 0; i < nodes; i++)
      for (slong j = i + 1; j < nodes; j++)
        *++entry = (subset >> i ^ subset >> j) & 1;
  }
}

/* The local polytope of two parties: their outcomes of 0 or 1, and the products. */
static void bell_points(bench_case *c, const slong *size) {
  slong outcomes = size[0] + size[1];
  fme_system_reset(&c->system, outcomes + size[0] * size[1]);
  for (slong subset = 0; subset < WORD(1) << outcomes; subset++) {
    fmpz *entry = new_row(&c->system, 1);
    for (slong i = 0; i < outcomes; i++)
      *++entry = subset >> i & 1;
    for (slong i = 0; i < size[0]; i++)
      for (slong j = size[0]; j < outcomes; j++)
        *++entry = subset >> i & subset >> j & 1;
  }
}

static void take_facets(bench_case *c) {
  fme_ctx *ctx = fme_ctx_new();
  fme_generators points = {.vertices = c->system.inequalities};
  fme_matrix_init(&c->system.inequalities, 1);
  fme_facets(&c->system, &points, ctx);
  fme_generators_clear(&points);
  fme_ctx_free(ctx);
}

/* The points' hull, with a weight for each. */
static void lift(bench_case *c) {
  fme_matrix points = c->system.inequalities;
  c->kept = c->system.variables;
  fme_matrix_init(&c->system.inequalities, 1);
  fme_system_reset(&c->system, points.rows + c->kept);
  for (slong j = 0; j <= c->kept; j++) {
    fmpz *row = fme_matrix_push(&c->system.equations);
    row[j ? points.rows + j : 0] = -1;
    for (slong i = 0; i < points.rows; i++)
      fmpz_set(row + 1 + i, fme_matrix_row(&points, i) + j);
  }
  for (slong i = 0; i < points.rows; i++)
    new_row(&c->system, 0)[1 + i] = 1;
  fme_matrix_clear(&points);
}

static const struct {
  const char *name;
  bench_task task;
  void (*build)(bench_case *c, const slong *size);
  void (*convert)(bench_case *c);
  slong sizes[4][3];
} kinds[] = {
    {"lp", OPTIMUM, random_polytope, NULL, {{14, 40}, {40, 150}, {80, 300}, {15, 3000}}},
    {"plp", PIECES, random_polytope, NULL, {{8, 24, 2}, {10, 26, 3}, {14, 40, 3}}},
    {"range", PROJECTION, random_polytope, NULL, {{20, 60, 1}, {50, 200, 1}}},
    {"shadow", PROJECTION, random_polytope, NULL, {{8, 24, 2}, {12, 50, 2}, {10, 40, 3}}},
    {"zonotope", PROJECTION, zonotope, NULL, {{3, 10}, {4, 16}}},
    {"lifted-points", PROJECTION, random_points, lift, {{3, 200}, {5, 60}}},
    {"lifted-bell", PROJECTION, bell_points, lift, {{3, 3}, {3, 4}}},
    {"redund-cut", MINIMAL_ROWS, cut_points, take_facets, {{6}}},
    {"redund-entropy", MINIMAL_ROWS, entropy, NULL, {{6}, {7}}},
    {"redund-decimals", MINIMAL_ROWS, decimals, NULL, {{3, 2000, 1}, {6, 300, 1}, {10, 2000, 1}}},
    {"redund-points", MINIMAL_POINTS, random_points, NULL, {{3, 2000}, {8, 500}}},
    {"vertices-cut", VERTICES, cut_points, take_facets, {{6}}},
    {"vertices-bell", VERTICES, bell_points, take_facets, {{3, 3}}},
    {"facets-cut", FACETS, cut_points, NULL, {{6}}},
    {"facets-bell", FACETS, bell_points, NULL, {{3, 3}}},
    {"facets-points", FACETS, random_points, NULL, {{3, 2000}, {6, 100}}},
};

int generate_kinds(bench_case *cases) {
  bench_case *next = cases;
  for (size_t f = 0; f < sizeof kinds / sizeof *kinds; f++)
    for (int k = 0; k < 4 && kinds[f].sizes[k][0]; k++, next++) {
      const slong *size = kinds[f].sizes[k];
      int used = snprintf(next->name, sizeof next->name, "%s", kinds[f].name);
      for (int s = 0; s < 3 && size[s]; s++)
        used += snprintf(next->name + used, sizeof next->name - used, s ? "x%ld" : "-%ld", size[s]);
      next->task = kinds[f].task;
      fme_system_init(&next->system, 0);
      kinds[f].build(next, size);
      if (kinds[f].convert)
        kinds[f].convert(next);
    }
  return (int)(next - cases);
}

/* Fisher and Yates's shuffle, of the items from `first` to before `end`. */
static void shuffle_range(slong *items, slong first, slong end, uint64_t *state) {
  for (slong k = first; k < end; k++) {
    slong other = first + (draw(state, INT32_MAX) + INT32_MAX) % (k - first + 1);
    items[k] = k;
    items[k] = items[other];
    items[other] = k;
  }
}

void shuffle_case(bench_case *out, const bench_case *c, uint64_t seed) {
  slong variables = c->system.variables, rows = fme_system_rows(&c->system);
  slong equations = c->system.equations.rows, gone = variables - c->kept;
  slong *order = flint_malloc((variables + rows + 1) * sizeof *order);
  bool objective = c->task == OPTIMUM || c->task == PIECES;
  /* The objective is the first kept variable, or else the last of all. */
  slong fixed = !objective ? -1 : c->task == PIECES ? gone : variables - 1;
  shuffle_range(order, 0, objective ? fixed : gone, &seed);
  shuffle_range(order, objective ? fixed + 1 : gone, variables, &seed);
  for (slong k = 0; k < variables; k++)
    order[k] = 1 + (k == fixed ? k : order[k]);
  fme_system permuted;
  fme_system_init(&permuted, 0);
  fme_system_permute(&permuted, &c->system, order);
  shuffle_range(order, 0, equations, &seed);
  shuffle_range(order, equations, rows, &seed);
  *out = *c;
  fme_system_init(&out->system, variables);
  for (slong i = 0; i < rows; i++)
    fme_matrix_append(i < equations ? &out->system.equations : &out->system.inequalities,
                      fme_system_row(&permuted, order[i]));
  fme_system_clear(&permuted);
  flint_free(order);
}
