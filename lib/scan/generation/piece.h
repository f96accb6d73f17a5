/* The statements as the recursion over levels sees them. */
#ifndef MOTZKIN_SCAN_PIECE_H
#define MOTZKIN_SCAN_PIECE_H

#include "scan/sets/constraint.h"

/* A convex part of a statement's instances, in terms of their times.
 *
 * The scanner is exact because of one rule: a required constraint leaves a piece only when the
 * context and the piece's other constraints imply it, and what remains at the call is tested there.
 * Loops therefore only have to cover their pieces; all else is a matter of quality. */
typedef struct {
  int statement;
  conjunction current; /* on the current level, and on outer ones: its guards */
  conjunction inner;   /* on the levels not yet entered */
  const quotient *arguments;
  wide phase;          /* its rank among the pieces in one iteration of the current level */
  int tiles_separated; /* up to this level, full and partial tiles are already apart */
  bool full;           /* it is in the code for the full ones */
  int retries;         /* how often the current level has been generated again */
  int strip_mined;     /* the last level that was strip-mined */
} piece;

typedef MZS_LIST(piece) group;
typedef MZS_LIST(group) group_list;

group mzs_group_copy(scanner *s, group pieces);

/* What the piece's schedule says about a level; nothing where its time is a constant. */
mz_level mzs_schedule_level(const scanner *s, const piece *p, int level);
int mzs_last_level(const scanner *s, const piece *p);
/* The equation that fixes a level not yet entered, or NULL. */
const constraint *mzs_fixing_equation(const scanner *s, const piece *p, int level);
/* The innermost level inside `level` that is a loop, those of full tiles aside; or else `level`. */
int mzs_innermost_loop(const scanner *s, const piece *p, int level);
bool mzs_has_inner_loop(const scanner *s, group pieces, int level);

/* Drops the guards that were derived from `level`, whose own constraints take over. */
void mzs_drop_derived(scanner *s, piece *p, int level);
/* The same, then moves the constraints of `level` from `inner` to `current`. */
void mzs_enter_level(scanner *s, piece *p, int level);
/* Substitutes in the inner constraints and the arguments. */
void mzs_substitute_inside(scanner *s, piece *p, variable *v, quotient value);

/* The pieces with further current constraints, or without those that `known` states. */
group mzs_restrict(scanner *s, group pieces, conjunction constraints);
group mzs_strip(scanner *s, group pieces, conjunction known);
/* The pieces that are possible in the context, with minimal current constraints. */
group mzs_prune(scanner *s, group pieces);

/* A slice is a piece's `current` conjunction: its range at the level, and its guards. Pieces often
 * have the same, so this lists the distinct ones of a group, and that of each piece. */
typedef struct {
  conjunction *items;
  int count;
  int *of_piece;
} slices;

slices mzs_slices(scanner *s, group pieces);

/* Splits pieces into as many groups as can run one after the other at `level`, in that order. */
group_list mzs_order(scanner *s, group pieces, int level);
/* Whether, for the same outer values, the level can have a value in `b` and one in `a` that is
 * more than `distance` larger. */
bool mzs_may_exceed(scanner *s, conjunction a, conjunction b, int level, int distance);

#endif
