/* Loop trees and integer sets as text. */
#ifndef MOTZKIN_PRINT_H
#define MOTZKIN_PRINT_H

#include "motzkin/scan.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Either list may be NULL, for the names p1, p2, ... and c1, c2, ... */
typedef struct {
  const char *const *parameters;
  const char *const *variables; /* a tree's variables, or a set's dimensions */
} mz_names;

/* The functions return a string for the caller to free, or NULL without memory. Each line starts
 * with `indent` spaces or more. */

/* C statements that call S1(...), S2(...), and use min, max, floord, ceild and mod. */
char *mz_tree_to_c(const mz_tree *tree, const mz_names *names, int indent);

/* The same, but calls leave out their first `skipped` arguments. */
char *mz_tree_to_c_skipping(const mz_tree *tree, const mz_names *names, int indent, int skipped);

/* One constraint a line, solved for its innermost variable: `2*j <= i + n`. Locals are e1, e2... */
char *mz_polyhedron_to_text(const mz_polyhedron *polyhedron, int parameters, int dimensions,
                            const mz_names *names, int indent);

#ifdef __cplusplus
}
#endif

#endif
