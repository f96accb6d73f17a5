/* Exact linear programs over fixed rows, for one objective after another. The guide proposes a
 * basis; the exact simplex takes it, checks it, and pivots on where it is wrong. */
#ifndef FME_PROGRAM_H
#define FME_PROGRAM_H

#include "fme/lp/guide.h"

/* A zeroed struct owns nothing. */
typedef struct {
  fme_scaled scaled;
  fme_guide guide;
  fme_basis basis;
  bool feasible;  /* the vertex is known to satisfy all rows */
  slong conflict; /* a row that contradicts the basis, or -1 */
  /* The optimal vertex, or a ray on which the objective falls. It lives until the next call. */
  const fmpz *answer;
  fme_rows scratch;
} fme_program;

/* The first rows are equations. All must outlive the program. */
fme_status fme_program_start(fme_program *program, const fme_rows *rows, slong equations,
                             fme_ctx *ctx);
void fme_program_clear(fme_program *program, fme_ctx *ctx);

/* Under FME_OPTIMAL, the slots without a row are lines, and basis.values holds the form's values.
 */
fme_status fme_program_minimize(fme_lp_result *result, fme_program *program, const fmpz *form,
                                fme_ctx *ctx);

#endif
