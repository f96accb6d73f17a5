/* The double description without a single gcd, for dense rows in general position.
 *
 * A simple ray is the vector of maximal minors of the rows on which it is tight. If n is such a
 * vector, p is a neighbour, and row j is tight on n but not on p, then by Sylvester's identity
 *
 *     ((a . p) n - (a . n) p) / (row j . p)
 *
 * is again a vector of minors, with row j replaced by a. Hadamard's bound says how many limbs any
 * minor needs, and an exact quotient is a product with an inverse modulo that many limbs. So rays
 * have a fixed size, and an entry costs two truncated products. */
#ifndef FME_MINORS_H
#define FME_MINORS_H

#include "fme/cone/double_description.h"

/* Starts the double description and takes rows from dd->order until one meets two rays that are
 * both degenerate. If the rows do not suit the method, it leaves `dd` as it was. */
fme_status fme_dd_run_on_minors(fme_dd *dd, const fme_rows *rows, fme_ctx *ctx);

#endif
