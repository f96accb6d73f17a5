/* libfme. As with isl, the context outlives the runs; the results are allocated anew in each. */
#include "bench.h"

#include <fme/generators.h>
#include <stdlib.h>

static fme_ctx *ctx;

void configure_ours(fme_method method, int threads) {
  fme_ctx_free(ctx);
  ctx = fme_ctx_new();
  fme_ctx_set_method(ctx, method);
  fme_ctx_set_threads(ctx, threads);
}

typedef struct {
  const fme_system *system;
  fme_generators generators;
  fme_system levels[];
} job;

static void *prepare(const fme_system *system) {
  job *j = malloc(sizeof *j + system->variables * sizeof *j->levels);
  j->system = system;
  fme_generators_init(&j->generators);
  for (slong k = 0; k < system->variables; k++)
    fme_system_init(&j->levels[k], 0);
  return j;
}

static void dispose(void *state) {
  job *j = state;
  fme_generators_clear(&j->generators);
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

const contender our_levels = {"fme", prepare, run_levels, dispose};
const contender our_generators = {"fme", prepare, run_generators, dispose};
