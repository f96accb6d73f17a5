/* From a set with existential variables to disjoint conjunctions, each with its projections. */
#ifndef MOTZKIN_SCAN_PROJECT_H
#define MOTZKIN_SCAN_PROJECT_H

#include "scan/sets/constraint.h"

/* Whether the matrix has no rows, or entries for rows of that length. */
bool mzs_has_shape(const mz_matrix *matrix, int columns);
/* Fails with MZ_BAD_INPUT unless the matrices have the shape that the set declares. */
void mzs_validate_set(scanner *s, const mz_set *set);
/* The variables of a matrix's columns: the parameters, `dimensions` levels from position `first`,
 * and new locals. */
variable **mzs_columns(scanner *s, int first, int dimensions, int locals);
conjunction mzs_import(scanner *s, const mz_polyhedron *part, variable *const *columns, int count);

/* Appends conjunctions without locals whose union has exactly the same integer points. */
void mzs_eliminate_locals(scanner *s, disjunction *out, conjunction constraints);

/* The same union without overlaps, in the context. */
disjunction mzs_make_disjoint(scanner *s, disjunction parts);

/* libfme's rational projection of inequalities along some variables, tightened and added to `out`
 * with the given origin. */
void mzs_eliminate(scanner *s, conjunction *out, conjunction constraints,
                   variable *const *variables, int count, int origin);

/* The same integer points, by libfme's minimal projected representation. It takes no floors. */
conjunction mzs_represent(scanner *s, conjunction constraints);

/* The same integer points in the context, with at each level from `first` the minimal constraints
 * of the projection onto the levels up to it. A level has one equation, or else bounds, at most one
 * congruence that gives its stride, and opaque constraints. Unless `with_floors`, it makes no new
 * floors. */
conjunction mzs_project(scanner *s, conjunction constraints, int first, bool with_floors);

#endif
