/* The choice of a solver. Projection is the quicker on small programs, and on some that have many
 * parameters; the walk's cost follows the number of cells. */
#include "fme/base/system.h"
#include "fme/parametric/solvers.h"
#include "fme/parametric/walk.h"

static fme_status solve_with_parameters(fme_plp *plp, const fme_plp_problem *problem,
                                        fme_ctx *ctx) {
  fme_walk walk;
  fme_status status;
  fme_walk_init(&walk, problem, ctx);
  if (ctx->method == FME_METHOD_HULL) {
    status = fme_rival_finish(&walk.rival);
  } else {
    walk.rival.head_start = 500000;
    walk.rival.share = problem->parameters <= problem->n ? 6 : 1;
    fme_race_begin(&walk.rival, ctx);
    status = fme_race_end(&walk.rival, fme_plp_by_projection(plp, problem, ctx));
  }
  if (walk.rival.state == FME_RIVAL_WON) {
    fme_plp unfinished = *plp;
    *plp = walk.plp;
    walk.plp = unfinished;
  }
  fme_walk_clear(&walk);
  return status;
}

fme_status fme_plp_solve(fme_plp *plp, const fme_system *system, slong parameters,
                         const fmpz *objective, fme_sense sense, fme_ctx *ctx) {
  if (!fme_system_is_valid(system) || parameters < 0 || parameters > system->variables ||
      fmpz_sgn(objective + FME_FUNCTION_DENOMINATOR) <= 0 ||
      (sense != FME_MINIMIZE && sense != FME_MAXIMIZE))
    return FME_BAD_INPUT;
  fme_plp_problem problem = {system, system->variables - parameters, parameters, objective, sense};
  fme_method method = ctx->method;
  if (!fme_method_is_minimal(method))
    ctx->method = FME_METHOD_AUTO;
  fme_plp solved;
  fme_plp_init(&solved);
  fme_status status = !fme_method_chooses(ctx->method)
                          ? fme_plp_by_projection(&solved, &problem, ctx)
                      : parameters == 0 ? fme_plp_plain(&solved, &problem, ctx)
                                        : solve_with_parameters(&solved, &problem, ctx);
  ctx->method = method;
  fme_plp_clear(plp);
  *plp = solved;
  return status;
}
