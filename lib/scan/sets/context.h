/* What is known at the point being generated: the user's context, and the enclosing loops and
 * guards. It is a stack, and its answers err only on the side of "not proved".
 *
 * Inequalities live in libfme's simplex. Equations and congruences are solved over the integers
 * instead: assuming that i is odd replaces i by 2 * y + 1 in all that follows. Bounds are tightened
 * after the replacement, so i >= 0 then proves i >= 1. */
#ifndef MOTZKIN_SCAN_CONTEXT_H
#define MOTZKIN_SCAN_CONTEXT_H

#include "scan/sets/constraint.h"

typedef struct {
  int rows, columns, replacements, unknowns;
  bool empty;
} scope;

/* Creates the table of forms and an empty context. A job calls this before it uses any set. */
void mzs_sets_init(scanner *s);

/* mzs_leave forgets what was assumed since the matching mzs_enter. */
scope mzs_enter(scanner *s);
void mzs_leave(scanner *s, scope outer);

void mzs_assume(scanner *s, constraint c);
void mzs_assume_all(scanner *s, conjunction constraints);

bool mzs_is_impossible(const scanner *s);
bool mzs_implies(scanner *s, constraint c);
bool mzs_implies_all(scanner *s, conjunction constraints);
/* Whether the context and `constraints` are proved to have no common integer point. */
bool mzs_excludes(scanner *s, conjunction constraints);
/* The same by branch and bound, which gives up at an integer point or after `branches`. */
bool mzs_refutes(scanner *s, conjunction constraints, int branches);

/* x in the variables that the equations and congruences leave free. Its form shows what x is a
 * multiple of, and is not for use in generated code. */
affine mzs_reduce(scanner *s, affine x);
/* Sets `residue` if x is known modulo `modulus`. */
bool mzs_known_residue(int64_t *residue, scanner *s, affine x, int64_t modulus);

/* Drops the constraints that the context and the others imply, or finds that they have no solution.
 * Opaque constraints never make others redundant, so a bounded loop keeps its bounds. */
conjunction mzs_minimize(scanner *s, conjunction constraints);

#endif
