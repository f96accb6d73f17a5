/* The convex hull: its facets are the extreme rays of the cone of the rows that hold on it. */
#include "fme/base/system.h"
#include "fme/cone/generators.h"
#include "fme/cone/pruned_run.h"

static fme_status find_facets(fme_system *out, fme_dd *dd, fme_rows *rows, fme_rows *lines,
                              const fme_generators *generators, fme_ctx *ctx) {
  bool unused = false;
  FME_TRY(fme_rows_append_primitive(rows, &generators->vertices, ctx));
  FME_TRY(fme_rows_append_primitive(rows, &generators->rays, ctx));
  FME_TRY(fme_rows_append_primitive(lines, &generators->lines, ctx));
  FME_TRY(fme_dd_run_pruned(dd, rows, lines, ctx));
  fme_rows *facets = &dd->cone.rays;
  FME_TRY(fme_reduce_by_lines(facets, &dd->lines, ctx));
  fme_rows_drop_constants(facets, &unused, ctx);
  FME_TRY(fme_rows_sort(&dd->order, facets, ctx));
  fme_system_reset(out, rows->width - 1);
  for (slong i = 0; i < dd->lines.count; i++)
    FME_TRY(fme_matrix_append(&out->equations, fme_row(&dd->lines, i)));
  for (slong i = 0; i < facets->count; i++)
    FME_TRY(fme_matrix_append(&out->inequalities, dd->order[i].row));
  return FME_OK;
}

fme_status fme_facets(fme_system *out, const fme_generators *generators, fme_ctx *ctx) {
  if (!fme_generators_are_valid(generators))
    return FME_BAD_INPUT;
  fme_rows rows = {.width = generators->vertices.columns}, lines = rows;
  if (generators->vertices.rows == 0)
    return fme_system_set_contradiction(out, rows.width - 1);
  fme_dd dd = {.of_points = true};
  fme_status status = find_facets(out, &dd, &rows, &lines, generators, ctx);
  fme_dd_clear(&dd, ctx);
  fme_rows_clear(&rows, ctx);
  fme_rows_clear(&lines, ctx);
  return status;
}
