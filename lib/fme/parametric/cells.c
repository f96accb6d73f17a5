#include "fme/parametric/cells.h"

#include <flint/fmpz_vec.h>
#include <stdlib.h>

void fme_cells_truncate(fme_cells *cells, slong count) {
  for (; cells->count > count; cells->count--) {
    fme_system_clear(&cells->items[cells->count - 1].region);
    fme_matrix_clear(&cells->items[cells->count - 1].point);
  }
}

void fme_cells_clear(fme_cells *cells) {
  fme_cells_truncate(cells, 0);
  free(cells->items);
}

void fme_plp_init(fme_plp *plp) {
  *plp = (fme_plp){.result = FME_INFEASIBLE};
  fme_system_init(&plp->domain, 0);
}

void fme_plp_clear(fme_plp *plp) {
  for (slong k = 0; k < plp->piece_count; k++) {
    fme_system_clear(&plp->pieces[k].region);
    fme_matrix_clear(&plp->pieces[k].value);
  }
  free(plp->pieces);
  fme_cells_clear(&(fme_cells){plp->cell_count, plp->cell_count, plp->cells});
  fme_system_clear(&plp->domain);
  fme_plp_init(plp);
}

fme_plp_cell *fme_cells_push(fme_cells *cells, slong width) {
  if (cells->count == cells->capacity) {
    fme_plp_cell *items = realloc(cells->items, (2 * cells->capacity + 4) * sizeof *items);
    if (!items)
      return NULL;
    cells->items = items;
    cells->capacity = 2 * cells->capacity + 4;
  }
  fme_plp_cell *cell = &cells->items[cells->count++];
  cell->piece = 0;
  fme_system_init(&cell->region, 0);
  fme_matrix_init(&cell->point, width);
  return cell;
}

fme_status fme_append_cost(fme_rows *out, const fme_plp_problem *problem, fme_ctx *ctx) {
  FME_TRY(fme_rows_push(out, ctx));
  _fmpz_vec_scalar_mul_si(fme_last_row(out) + 1, problem->objective + FME_FUNCTION_CONSTANT + 1,
                          problem->n, problem->sense);
  return FME_OK;
}

fme_status fme_append_point(fme_matrix *out, const fme_plp_problem *problem, const fmpz *map,
                            fme_ctx *ctx) {
  slong width = problem->system->variables + 1;
  for (slong variable = 1; variable <= problem->n; variable++) {
    fmpz *function = fme_matrix_push(out);
    if (!function)
      return FME_NO_MEMORY;
    fmpz_set(function + FME_FUNCTION_DENOMINATOR, map);
    for (slong k = 0; k <= problem->parameters; k++)
      fmpz_set(function + FME_FUNCTION_CONSTANT + k, map + k * width + variable);
    fme_vec_make_primitive(function, out->columns, ctx);
  }
  return fme_charge(ctx, 0);
}

fme_status fme_append_value(fme_matrix *out, const fme_plp_problem *problem, const fmpz *map,
                            fme_ctx *ctx) {
  slong width = problem->system->variables + 1;
  fmpz *function = fme_matrix_push(out);
  if (!function)
    return FME_NO_MEMORY;
  fmpz_mul(function + FME_FUNCTION_DENOMINATOR, problem->objective + FME_FUNCTION_DENOMINATOR, map);
  for (slong k = 0; k <= problem->parameters; k++)
    fme_vec_dot(function + FME_FUNCTION_CONSTANT + k, problem->objective + FME_FUNCTION_CONSTANT,
                map + k * width, width, ctx);
  fme_vec_make_primitive(function, out->columns, ctx);
  return fme_charge(ctx, 0);
}
