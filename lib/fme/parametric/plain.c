#include "fme/base/system.h"
#include "fme/lp/program.h"
#include "fme/parametric/solvers.h"

#include <stdlib.h>

static fme_status put_optimum(fme_plp *plp, const fme_plp_problem *problem, const fmpz *vertex,
                              fme_ctx *ctx) {
  const slong width = 2;
  fme_cells cells = {0};
  plp->cells = fme_cells_push(&cells, width);
  plp->cell_count = cells.count;
  plp->pieces = calloc(1, sizeof *plp->pieces);
  if (!plp->cells || !plp->pieces)
    return FME_NO_MEMORY;
  plp->piece_count = 1;
  fme_system_init(&plp->pieces->region, 0);
  fme_matrix_init(&plp->pieces->value, width);
  FME_TRY(fme_append_value(&plp->pieces->value, problem, vertex, ctx));
  return fme_append_point(&plp->cells->point, problem, vertex, ctx);
}

static fme_status solve(fme_plp *plp, const fme_plp_problem *problem, fme_program *program,
                        fme_rows *rows, fme_rows *cost, fme_ctx *ctx) {
  const fme_system *system = problem->system;
  FME_TRY(fme_rows_append_primitive(rows, &system->equations, ctx));
  FME_TRY(fme_rows_append_primitive(rows, &system->inequalities, ctx));
  FME_TRY(fme_append_cost(cost, problem, ctx));
  FME_TRY(fme_program_start(program, rows, system->equations.rows, ctx));
  FME_TRY(fme_program_minimize(&plp->result, program, cost->entries, ctx));
  if (plp->result == FME_INFEASIBLE)
    return fme_system_set_contradiction(&plp->domain, 0);
  return plp->result == FME_OPTIMAL ? put_optimum(plp, problem, program->answer, ctx) : FME_OK;
}

fme_status fme_plp_plain(fme_plp *plp, const fme_plp_problem *problem, fme_ctx *ctx) {
  fme_program program = {0};
  fme_rows rows = {.width = problem->n + 1}, cost = rows;
  fme_status status = solve(plp, problem, &program, &rows, &cost, ctx);
  fme_program_clear(&program, ctx);
  fme_rows_clear(&rows, ctx);
  fme_rows_clear(&cost, ctx);
  return status;
}
