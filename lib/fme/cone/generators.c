/* Vertices, rays and lines: the double description of the homogenised polyhedron. */
#include <fme/generators.h>

#include "fme/base/echelon.h"
#include "fme/base/system.h"
#include "fme/cone/double_description.h"

void fme_generators_init(fme_generators *generators) {
  fme_matrix_init(&generators->vertices, 1);
  fme_matrix_init(&generators->rays, 1);
  fme_matrix_init(&generators->lines, 1);
}

void fme_generators_clear(fme_generators *generators) {
  fme_matrix_clear(&generators->vertices);
  fme_matrix_clear(&generators->rays);
  fme_matrix_clear(&generators->lines);
}

static fme_status export(fme_generators *out, fme_dd *dd, fme_ctx *ctx) {
  fme_rows *rays = &dd->cone.rays;
  bool unused = false;
  FME_TRY(fme_echelon_form(&dd->lines, &unused, ctx));
  FME_TRY(fme_echelon_substitute(rays, &dd->lines, ctx));
  for (slong i = 0; i < rays->count; i++)
    fme_vec_make_primitive(fme_row(rays, i), rays->width, ctx);
  FME_TRY(fme_rows_sort(&dd->order, rays, ctx));
  for (slong i = 0; i < rays->count; i++) {
    const fmpz *ray = dd->order[i].row;
    FME_TRY(fme_matrix_append(ray[0] != 0 ? &out->vertices : &out->rays, ray));
  }
  for (slong i = 0; i < dd->lines.count; i++)
    FME_TRY(fme_matrix_append(&out->lines, fme_row(&dd->lines, i)));
  return FME_OK;
}

static fme_status describe(fme_generators *out, fme_dd *dd, fme_rows *rows, fme_rows *equations,
                           const fme_system *system, fme_ctx *ctx) {
  FME_TRY(fme_rows_append_primitive(equations, &system->equations, ctx));
  FME_TRY(fme_rows_append_primitive(rows, &system->inequalities, ctx));
  FME_TRY(fme_dd_run(dd, rows, equations, ctx));
  return dd->has_vertex ? export(out, dd, ctx) : FME_OK;
}

fme_status fme_double_description(fme_generators *out, const fme_system *system, fme_ctx *ctx) {
  if (!fme_system_is_valid(system))
    return FME_BAD_INPUT;
  fme_rows rows = {.width = system->variables + 1}, equations = rows;
  fme_dd dd = {0};
  fme_matrix_reset(&out->vertices, rows.width);
  fme_matrix_reset(&out->rays, rows.width);
  fme_matrix_reset(&out->lines, rows.width);
  fme_status status = describe(out, &dd, &rows, &equations, system, ctx);
  fme_dd_clear(&dd, ctx);
  fme_rows_clear(&rows, ctx);
  fme_rows_clear(&equations, ctx);
  return status;
}
