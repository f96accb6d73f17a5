/* Parametric linear programming by elimination (section 6 of the paper), or by pivoting.
 *
 * A function is a row {d, b, a1, a2, ...} with d > 0, and stands for (b + a1 y1 + ...) / d. */
#ifndef FME_PLP_H
#define FME_PLP_H

#include <fme/fme.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum { FME_MINIMIZE = 1, FME_MAXIMIZE = -1 } fme_sense;

/* Parameters on which one affine map gives an optimal point. */
typedef struct {
  slong piece;       /* the piece that it lies in */
  fme_system region; /* minimal */
  fme_matrix point;  /* a function of the parameters for each variable */
} fme_plp_cell;

/* Parameters on which the optimum is one affine function. */
typedef struct {
  fme_system region; /* minimal */
  fme_matrix value;  /* one function of the parameters */
} fme_plp_piece;

/* The pieces cover the domain and overlap only on their boundaries, and so do the cells of a piece.
 * A piece has several cells only if its optimal point is not unique. */
typedef struct {
  /* FME_INFEASIBLE: for all parameters. FME_UNBOUNDED: on the whole domain. Neither has pieces. */
  fme_lp_result result;
  fme_system domain; /* the parameters with a feasible point; minimal */
  slong piece_count, cell_count;
  fme_plp_piece *pieces;
  fme_plp_cell *cells; /* sorted by piece */
} fme_plp;

FME_API void fme_plp_init(fme_plp *plp);
FME_API void fme_plp_clear(fme_plp *plp);

/* The last `parameters` variables of the system are the parameters. The objective is a function of
 * all its variables. FME_METHOD_BALAS and FME_METHOD_LP eliminate, FME_METHOD_HULL pivots, and the
 * others choose. Where the optimal point is not unique, the cells depend on that. */
FME_API fme_status fme_plp_solve(fme_plp *plp, const fme_system *system, slong parameters,
                                 const fmpz *objective, fme_sense sense, fme_ctx *ctx);

#ifdef __cplusplus
}
#endif

#endif
