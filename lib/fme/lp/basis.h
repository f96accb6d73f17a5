/* An exact simplex basis without a tableau, so that a pivot does not depend on the number of rows.
 *
 * Of a frame of vectors, number 0 is the vertex {d, d x} and the others are directions {0, x}.
 * Direction k belongs to slot k. The row in a slot is positive on its own direction, and zero on
 * all other vectors. For x >= 3 in slot 1 of the line, the frame is {1, 3} and {0, 1}. */
#ifndef FME_BASIS_H
#define FME_BASIS_H

#include "fme/base/rows.h"

/* Slots without a row. */
enum {
  FME_SLOT_FREE = -1,   /* the direction may be taken either way */
  FME_SLOT_LINE = -2,   /* the same, and all rows are known to be zero on it */
  FME_SLOT_PINNED = -3, /* it belongs to a parameter, and is never taken */
};

/* A zeroed struct owns nothing. */
typedef struct {
  const fme_rows *rows;
  slong equations; /* so many of the first rows are equations, which never leave their slots */
  fme_rows frame;  /* each vector is followed by its cost in the dual simplex */
  slong *slots;
  /* Equal costs are told apart by these rows in turn. That lexicographic rule excludes cycling,
   * and makes the optimum unique. */
  slong *tiebreaks, tiebreak_count;
  fme_rows values; /* one row: the last form's value on each vector */
  slong *support;  /* scratch */
} fme_basis;

static inline fmpz *fme_basis_vector(const fme_basis *basis, slong k) {
  return fme_row(&basis->frame, k);
}

static inline bool fme_basis_has_inequality(const fme_basis *basis, slong slot) {
  return basis->slots[slot] >= basis->equations;
}

/* The origin, with all slots free and all costs zero. The rows may grow later. */
fme_status fme_basis_reset(fme_basis *basis, const fme_rows *rows, slong equations, fme_ctx *ctx);
void fme_basis_clear(fme_basis *basis, fme_ctx *ctx);
/* The copy must have been reset for the same rows. */
void fme_basis_copy(fme_basis *copy, const fme_basis *basis, fme_ctx *ctx);

/* The slot that holds a row, or 0. */
slong fme_basis_find(const fme_basis *basis, slong row);

/* Sets basis->values. */
void fme_basis_evaluate(fme_basis *basis, const fmpz *form, fme_ctx *ctx);
/* Puts the row that was just evaluated in a slot on whose direction it is not zero. */
fme_status fme_basis_exchange(fme_basis *basis, slong row, slong slot, fme_ctx *ctx);
/* Puts a row in a free slot, if it is independent of the rows in the others. */
fme_status fme_basis_extend(bool *extended, fme_basis *basis, slong row, fme_ctx *ctx);

/* Prepares for the dual simplex, with the form's costs made non-negative; or, for NULL, removes
 * the costs. */
void fme_basis_set_costs(fme_basis *basis, const fmpz *form, fme_ctx *ctx);
/* One dual pivot, on a row that the vertex fails. If there is none, the row contradicts those in
 * the slots on which basis->values is not zero. */
fme_status fme_basis_enforce(bool *possible, fme_basis *basis, slong row, fme_ctx *ctx);

#endif
