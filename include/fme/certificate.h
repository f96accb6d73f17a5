/* Evidence for a projection that plain arithmetic can check.
 *
 * The rows of a system are numbered from 0, equations first. Row r makes claim 2r, that its form is
 * non-negative; an equation also makes claim 2r + 1, that the opposite form is. */
#ifndef FME_CERTIFICATE_H
#define FME_CERTIFICATE_H

#include <fme/fme.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The columns of a table of multipliers. Its rows are sorted by claim. A claim's form is the sum of
 * its multipliers times their source rows, plus a non-negative constant. */
enum { FME_TERM_CLAIM, FME_TERM_SOURCE, FME_TERM_NUMERATOR, FME_TERM_DENOMINATOR, FME_TERM_WIDTH };

typedef struct {
  fme_system input, result;
  fme_matrix kept;        /* one column: the input's variable for each of the result's, rising */
  fme_matrix multipliers; /* the claims of the result, from the rows of the input */
  fme_matrix witnesses;   /* for each row of the result, a point {d, d x} that fails only it */
  /* If every variable is kept and the result is not empty: the claims of the input, from the rows
   * of the result. */
  fme_matrix converse;
} fme_certificate;

FME_API void fme_certificate_init(fme_certificate *certificate);
FME_API void fme_certificate_clear(fme_certificate *certificate);

/* Projects as fme_project does, into certificate->result, and finds the evidence. The context's
 * method must be a minimal one. */
FME_API fme_status fme_certify(fme_certificate *certificate, const fme_system *system,
                               const slong *variables, slong count, fme_ctx *ctx);

typedef enum {
  /* The result is the projection, and none of its rows is redundant. */
  FME_PROVED_EQUAL,
  /* The result contains the projection, and none of its rows is redundant. It may lack rows. */
  FME_PROVED_CONTAINS,
  FME_MALFORMED,      /* shapes or indices do not match */
  FME_BAD_MULTIPLIER, /* those of a result row are negative or do not give it */
  FME_BAD_WITNESS,    /* that of a result row satisfies it, or fails another */
  FME_BAD_CONVERSE,   /* the multipliers of an input row are negative or do not give it */
} fme_verdict;

/* Uses sums, products and comparisons of rationals, and nothing else of this library. For a bad
 * multiplier or witness, `row` is the row that it belongs to. */
FME_API fme_verdict fme_certificate_verify(slong *row, const fme_certificate *certificate);

#ifdef __cplusplus
}
#endif

#endif
