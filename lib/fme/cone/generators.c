/* Vertices, rays and lines: the double description of the homogenised polyhedron. */
#include "fme/cone/generators.h"

#include "fme/base/echelon.h"
#include "fme/base/system.h"
#include "fme/cone/pruned_run.h"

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

/* Whether each row has this width, and a first entry of this sign. */
static bool all_start_with(const fme_matrix *rows, slong columns, int sign) {
  for (slong i = 0; i < rows->rows; i++)
    if (rows->columns != columns || fme_sign(fme_matrix_row(rows, i)) != sign)
      return false;
  return true;
}

bool fme_generators_are_valid(const fme_generators *generators) {
  slong columns = generators->vertices.columns;
  return columns >= 1 && all_start_with(&generators->vertices, columns, 1) &&
         all_start_with(&generators->rays, columns, 0) &&
         all_start_with(&generators->lines, columns, 0);
}

static void reset(fme_generators *generators, slong columns) {
  fme_matrix_reset(&generators->vertices, columns);
  fme_matrix_reset(&generators->rays, columns);
  fme_matrix_reset(&generators->lines, columns);
}

fme_status fme_reduce_by_lines(fme_rows *rays, fme_rows *lines, fme_ctx *ctx) {
  bool unused = false;
  FME_TRY(fme_echelon_form(lines, &unused, ctx));
  FME_TRY(fme_echelon_substitute(rays, lines, ctx));
  for (slong i = 0; i < rays->count; i++)
    fme_vec_make_primitive(fme_row(rays, i), rays->width, ctx);
  return FME_OK;
}

fme_status fme_generators_export(fme_generators *out, fme_rows *rays, fme_rows *lines,
                                 fme_ctx *ctx) {
  fme_key *keys = NULL;
  reset(out, rays->width);
  FME_TRY(fme_reduce_by_lines(rays, lines, ctx));
  for (slong i = 0; i < lines->count; i++)
    FME_TRY(fme_matrix_append(&out->lines, fme_row(lines, i)));
  fme_status status = fme_rows_sort(&keys, rays, ctx);
  for (slong i = 0; i < rays->count && status == FME_OK; i++)
    status = fme_matrix_append(keys[i].row[0] != 0 ? &out->vertices : &out->rays, keys[i].row);
  fme_free(keys, ctx);
  return status;
}

static fme_status describe(fme_generators *out, fme_dd *dd, fme_rows *rows, fme_rows *equations,
                           const fme_system *system, fme_ctx *ctx) {
  FME_TRY(fme_rows_append_primitive(equations, &system->equations, ctx));
  FME_TRY(fme_rows_append_primitive(rows, &system->inequalities, ctx));
  FME_TRY(fme_dd_run_pruned(dd, rows, equations, ctx));
  return dd->has_vertex ? fme_generators_export(out, &dd->cone.rays, &dd->lines, ctx) : FME_OK;
}

fme_status fme_double_description(fme_generators *out, const fme_system *system, fme_ctx *ctx) {
  if (!fme_system_is_valid(system))
    return FME_BAD_INPUT;
  fme_rows rows = {.width = system->variables + 1}, equations = rows;
  fme_dd dd = {0};
  reset(out, rows.width);
  fme_status status = describe(out, &dd, &rows, &equations, system, ctx);
  fme_dd_clear(&dd, ctx);
  fme_rows_clear(&rows, ctx);
  fme_rows_clear(&equations, ctx);
  return status;
}
