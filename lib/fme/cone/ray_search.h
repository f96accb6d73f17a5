/* A dual simplex that finds one extreme ray of a pointed cone with very many rows.
 *
 * The cone is cut by the plane on which a positive form, the height, is 1. The search keeps the
 * optimal vertex of a few rows with its edges, and swaps in rows that the vertex fails. Unlike
 * fme_simplex it holds no tableau, so a pivot does not depend on the number of rows. */
#ifndef FME_RAY_SEARCH_H
#define FME_RAY_SEARCH_H

#include "fme/base/rows.h"

/* A zeroed struct owns nothing. */
typedef struct {
  const fme_rows *rows;
  fme_rows corners; /* the rays of a simplicial cone around the cone */
  fme_rows heights; /* one row: the height of each corner */
  /* The vertex, then its edges, each after its value of the objective. */
  fme_rows frame;
  fme_rows values; /* one row: a form's value on each vector of the frame */
  slong next_row;
} fme_ray_search;

/* The rows have full rank. */
fme_status fme_ray_search_start(fme_ray_search *search, const fme_rows *rows, fme_ctx *ctx);
void fme_ray_search_clear(fme_ray_search *search, fme_ctx *ctx);

/* Sets `ray` to an extreme ray on which sign * objective is negative, or to NULL if there is none.
 * It lives until the next call. */
fme_status fme_ray_search_find(const fmpz **ray, fme_ray_search *search, const fmpz *objective,
                               int sign, fme_ctx *ctx);

#endif
