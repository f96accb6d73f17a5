/* The loops of a scanning problem as C that compiles. */
#ifndef MOTZKIN_FORMAT_WRITE_NEST_H
#define MOTZKIN_FORMAT_WRITE_NEST_H

#include "format/cloog/nest.h"

typedef enum {
  MZ_C_STATEMENTS, /* to paste or include in a function */
  MZ_C_FUNCTION,   /* void scan(long n, ...) */
  MZ_C_PROGRAM,    /* prints the visits for the parameters on its command line */
} mz_c_form;

/* The names must be identifiers. Fails only without memory. */
bool mz_write_nest(FILE *out, const mz_scan_input *nest, const mz_tree *tree, mz_c_form form);

#endif
