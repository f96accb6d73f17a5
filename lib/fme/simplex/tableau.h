/* The tableau behind fme_simplex, and its pivots.
 *
 * There is an unknown for each of the n variables and for each added form. At any time n of them
 * are columns, and are zero at the sample point. Each other one has a row {d, k, c1, ..., cn}, with
 * d > 0, which says
 *
 *     d unknown = k + c1 column1 + ... + cn columnn.
 *
 * For example, adding s = x - 3 >= 0 to the whole line swaps x for s, and leaves the row {1, 3, 1}
 * for x = 3 + s. Adding t = 5 - x >= 0 then gives the row {1, 2, -1}.
 *
 * Invariants, unless the set is empty:
 * - a constrained row has k >= 0, so the sample point is feasible;
 * - a constrained row is zero in the columns of free unknowns, which can thus move without bound.
 */
#ifndef FME_TABLEAU_H
#define FME_TABLEAU_H

#include "fme/base/rows.h"

enum { FME_DENOMINATOR, FME_CONSTANT, FME_FIRST_COLUMN };

typedef enum { FME_FREE, FME_NONNEGATIVE, FME_ZERO, FME_DROPPED } fme_unknown_kind;

typedef struct {
  int place; /* its row, or the position of its column within a row */
  bool in_row;
  unsigned char kind;
} fme_unknown;

struct fme_simplex {
  fme_ctx *ctx;
  slong variables;
  slong added;       /* forms; form i is unknown number variables + i */
  slong empty_since; /* the form that made the set empty, or -1; later ones get no row */
  bool moved;        /* there was a pivot since fme_simplex_prune last looked */
  fme_rows rows;
  fme_unknown *unknowns;
  int *row_unknown, *column_unknown;
  slong *support; /* scratch, as long as a row */
  fme_rows form;  /* scratch for the int64_t interface */
};

/* A simplex that lives in the caller's frame. Reset it before use. */
static inline fme_simplex fme_simplex_unallocated(fme_ctx *ctx) {
  return (fme_simplex){.ctx = ctx};
}
void fme_simplex_clear(fme_simplex *simplex);

/* Gives the form a new unknown, and the last row. */
fme_status fme_tableau_push(fme_simplex *simplex, const fmpz *form, fme_unknown_kind kind);
void fme_tableau_remove_row(fme_simplex *simplex, slong row);
fme_status fme_tableau_pivot(fme_simplex *simplex, slong row, slong column);

/* The ratio test: the constrained row, other than `except`, that first reaches zero as the column
 * moves up (direction 1) or down (-1); or -1 if none does. */
slong fme_tableau_blocking_row(const fme_simplex *simplex, slong column, int direction,
                               slong except);

typedef enum {
  FME_TO_OPTIMUM,
  FME_TO_ZERO,   /* stop when the next step can bring the row to zero */
  FME_PAST_ZERO, /* stop when it can bring the row beyond zero */
} fme_goal;

/* Pivots other rows so as to move `row` in a direction. Sets `column` to one whose step would meet
 * the goal or is unbounded, or to -1 if the row is at its optimum. */
fme_status fme_tableau_move(slong *column, fme_simplex *simplex, slong row, int direction,
                            fme_goal goal);

/* Brings a row to the values that the kind allows, as a column if it has to move, or else finds the
 * set empty. */
fme_status fme_tableau_enforce(fme_simplex *simplex, slong row, fme_unknown_kind kind);

/* Drops the rows of the variables. After that, only the next three functions apply. */
void fme_simplex_forget_variables(fme_simplex *simplex);
/* Like fme_simplex_drop_if_redundant, but it may drop other redundant rows too. */
fme_status fme_simplex_prune(bool *dropped, fme_simplex *simplex, slong index);
/* Makes `facet` the part of `whole` on which inequality `index`, which is needed, is zero. */
fme_status fme_simplex_copy_facet(fme_simplex *facet, fme_simplex *whole, slong index);
/* Whether inequality `index` is zero on the whole set. */
fme_status fme_simplex_is_tight(bool *tight, fme_simplex *simplex, slong index);

#endif
