/* libfme. As with isl, the context outlives the runs; the results are allocated anew in each. */
#include "bench.h"

#include <fme/generators.h>
#include <fme/plp.h>
#include <stdlib.h>

static fme_ctx *ctx;

void configure_ours(fme_method method, int threads) {
  fme_ctx_free(ctx);
  ctx = fme_ctx_new();
  fme_ctx_set_method(ctx, method);
  fme_ctx_set_threads(ctx, threads);
}

typedef struct {
  const bench_case *c;
  const fme_system *system;
  fme_generators generators;
  fme_plp plp;
  fme_system levels[];
} job;

static void *prepare(const bench_case *c) {
  const fme_system *system = &c->system;
  job *j = malloc(sizeof *j + system->variables * sizeof *j->levels);
  j->c = c;
  j->system = system;
  fme_plp_init(&j->plp);
  fme_generators_init(&j->generators);
  for (slong k = 0; k < system->variables; k++)
    fme_system_init(&j->levels[k], 0);
  return j;
}

static void dispose(void *state) {
  job *j = state;
  fme_generators_clear(&j->generators);
  fme_plp_clear(&j->plp);
  for (slong k = 0; k < j->system->variables; k++)
    fme_system_clear(&j->levels[k]);
  free(j);
}

static long run_levels(void *state) {
  job *j = state;
  if (fme_levels(j->levels, j->system, ctx) != FME_OK)
    return -1;
  long rows = 0;
  for (slong k = 0; k < j->system->variables; k++)
    rows += j->levels[k].equations.rows + j->levels[k].inequalities.rows;
  return rows > 0 && fme_system_is_contradiction(j->levels) ? 0 : rows;
}

static long run_generators(void *state) {
  job *j = state;
  if (fme_double_description(&j->generators, j->system, ctx) != FME_OK)
    return -1;
  return j->generators.vertices.rows + j->generators.rays.rows + j->generators.lines.rows;
}

static long run_program(job *j) {
  slong variables = j->system->variables, parameters = j->c->task == PIECES ? j->c->kept - 1 : 0;
  fmpz *objective = calloc(variables + 2, sizeof *objective);
  objective[0] = objective[1 + variables - parameters] = 1;
  fme_status status = fme_plp_solve(&j->plp, j->system, parameters, objective, FME_MINIMIZE, ctx);
  free(objective);
  return status == FME_OK ? j->plp.piece_count : -1;
}

static long run_projection(job *j) {
  slong count = j->c->task == PROJECTION ? j->system->variables - j->c->kept : 0;
  slong *gone = malloc((count + 1) * sizeof *gone);
  for (slong k = 0; k < count; k++)
    gone[k] = k + 1;
  fme_status status = fme_project(j->levels, j->system, gone, count, ctx);
  free(gone);
  return status == FME_OK ? fme_system_rows(j->levels) : -1;
}

static long run_task(void *state) {
  job *j = state;
  const fme_generators points = {.vertices = j->system->inequalities};
  switch (j->c->task) {
  case OPTIMUM:
  case PIECES:
    return run_program(j);
  case PROJECTION:
  case MINIMAL_ROWS:
    return run_projection(j);
  case VERTICES:
    return run_generators(j);
  case MINIMAL_POINTS:
    return fme_minimize_generators(&j->generators, &points, ctx) == FME_OK
               ? j->generators.vertices.rows
               : -1;
  case FACETS:
    return fme_facets(j->levels, &points, ctx) == FME_OK ? fme_system_rows(j->levels) : -1;
  }
  return -1;
}

const contender our_task = {"fme", prepare, run_task, dispose};
const contender our_levels = {"fme", prepare, run_levels, dispose};
const contender our_generators = {"fme", prepare, run_generators, dispose};
