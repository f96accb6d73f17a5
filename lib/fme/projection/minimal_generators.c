/* Generators are the inequalities of the polar cone, and lines its equations, so removing the
 * redundant ones is a minimisation like any other. */
#include "fme/base/system.h"
#include "fme/cone/generators.h"

#include <flint/fmpz_vec.h>

static fme_status append_to_polar(fme_matrix *out, const fme_matrix *generators) {
  for (slong i = 0; i < generators->rows; i++) {
    fmpz *row = fme_matrix_push(out);
    if (!row)
      return FME_NO_MEMORY;
    _fmpz_vec_set(row + 1, fme_matrix_row(generators, i), generators->columns);
  }
  return FME_OK;
}

static fme_status append_from_polar(fme_rows *out, const fme_matrix *rows, fme_ctx *ctx) {
  for (slong i = 0; i < rows->rows; i++)
    FME_TRY(fme_rows_append(out, fme_matrix_row(rows, i) + 1, ctx));
  return FME_OK;
}

static fme_status minimize(fme_generators *out, fme_system *polar, fme_rows *rays, fme_rows *lines,
                           const fme_generators *generators, fme_ctx *ctx) {
  if (generators->vertices.rows > 0) {
    FME_TRY(append_to_polar(&polar->inequalities, &generators->vertices));
    FME_TRY(append_to_polar(&polar->inequalities, &generators->rays));
    FME_TRY(append_to_polar(&polar->equations, &generators->lines));
  }
  FME_TRY(fme_minimize(polar, polar, ctx));
  FME_TRY(append_from_polar(rays, &polar->inequalities, ctx));
  FME_TRY(append_from_polar(lines, &polar->equations, ctx));
  return fme_generators_export(out, rays, lines, ctx);
}

fme_status fme_minimize_generators(fme_generators *out, const fme_generators *generators,
                                   fme_ctx *ctx) {
  if (!fme_generators_are_valid(generators))
    return FME_BAD_INPUT;
  fme_rows rays = {.width = generators->vertices.columns}, lines = rays;
  fme_system polar;
  fme_system_init(&polar, rays.width);
  fme_method method = ctx->method;
  if (!fme_method_is_minimal(method))
    ctx->method = FME_METHOD_AUTO;
  fme_status status = minimize(out, &polar, &rays, &lines, generators, ctx);
  ctx->method = method;
  fme_system_clear(&polar);
  fme_rows_clear(&rays, ctx);
  fme_rows_clear(&lines, ctx);
  return status;
}
