/* The two kinds of evidence in a certificate. */
#ifndef FME_EVIDENCE_H
#define FME_EVIDENCE_H

#include <fme/certificate.h>

/* Appends the multipliers that give each claim from the sources, or that show the sources to be
 * empty. Variable k of the claims is variable kept[k - 1] of the sources. */
fme_status fme_find_multipliers(fme_matrix *terms, const fme_system *claims,
                                const fme_system *sources, const fmpz *kept, fme_ctx *ctx);

/* For each row of a canonical minimal system, a point that fails only it. */
fme_status fme_find_witnesses(fme_matrix *witnesses, const fme_system *system, fme_ctx *ctx);

#endif
