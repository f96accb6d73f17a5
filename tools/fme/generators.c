/* What the commands do with vertices, rays and lines. */
#include "cli.h"

#include "format/printing/write.h"
#include "format/systems/generators.h"

#include <flint/fmpz_vec.h>
#include <stdlib.h>

int cli_take_facets(cli *c) {
  mz_problem *problem = &c->problem;
  if (!problem->has_generators)
    return CLI_DONE;
  problem->has_generators = false;
  return cli_check(c, fme_facets(&problem->system, &problem->generators, c->ctx));
}

int cli_lift_generators(const cli *c, fme_system *out, const char *path) {
  mz_error error;
  return mz_lift_generators(out, &c->problem.generators, &error) ? CLI_DONE
                                                                 : cli_report_error(path, &error);
}

static void remove_columns(fme_matrix *matrix, const bool *removed, slong count) {
  fmpz *out = matrix->entries;
  for (slong k = 0; k < matrix->rows * matrix->columns; k++)
    if (removed[k % matrix->columns])
      fmpz_clear(matrix->entries + k);
    else
      *out++ = matrix->entries[k];
  matrix->columns -= count;
}

int cli_project_generators(cli *c, const slong *gone, slong count) {
  fme_generators *all = &c->problem.generators;
  bool *removed = calloc(all->vertices.columns, sizeof *removed);
  if (!removed)
    return cli_out_of_memory();
  for (slong k = 0; k < count; k++)
    removed[gone[k]] = true;
  remove_columns(&all->vertices, removed, count);
  remove_columns(&all->rays, removed, count);
  remove_columns(&all->lines, removed, count);
  free(removed);
  return CLI_DONE;
}

/* Keeps the vertex of least cost; or one direction that lowers the cost, if there is any. */
static void keep_best(fme_matrix *rows, const mz_problem *problem, bool either_way) {
  slong best = -1;
  fmpq_t cost, least;
  fmpq_init(cost);
  fmpq_init(least);
  for (slong i = 0; i < rows->rows; i++) {
    const fmpz *row = fme_matrix_row(rows, i);
    fmpz_t value = {0};
    _fmpz_vec_dot(value, problem->objective.entries + 1, row, rows->columns);
    fmpz_mul_si(value, value, either_way ? -fmpz_sgn(value) : problem->sense);
    fmpq_set_fmpz_frac(cost, value, fmpz_is_zero(row) ? &(fmpz){1} : row);
    fmpz_clear(value);
    if (fmpq_cmp(cost, least) < 0 || (i == 0 && !fmpz_is_zero(row))) {
      best = i;
      fmpq_swap(least, cost);
    }
  }
  fmpq_clear(cost);
  fmpq_clear(least);
  if (best > 0)
    _fmpz_vec_swap(rows->entries, fme_matrix_row(rows, best), rows->columns);
  for (; rows->rows > (best >= 0); rows->rows--)
    _fmpz_vec_zero(fme_matrix_row(rows, rows->rows - 1), rows->columns);
}

void cli_keep_best_generators(mz_problem *problem) {
  keep_best(&problem->generators.vertices, problem, false);
  keep_best(&problem->generators.rays, problem, false);
  keep_best(&problem->generators.lines, problem, true);
}

int cli_print_generators(cli *c, bool json) {
  mz_problem *problem = &c->problem;
  fme_generators *generators = &problem->generators;
  CLI_TRY(cli_check(c, problem->has_generators
                           ? fme_minimize_generators(generators, generators, c->ctx)
                           : fme_double_description(generators, &problem->system, c->ctx)));
  CLI_TRY(cli_open_output(c));
  if (json) {
    cli_begin_result(c, CLI_JSON);
    mz_json_generators(c->output.stream, generators, problem->names);
    cli_end_result(c, CLI_JSON);
  } else {
    mz_write_ext(c->output.stream, generators, problem->named ? problem->names : NULL);
  }
  cli_stat_generators(c, "result", generators);
  return CLI_DONE;
}
