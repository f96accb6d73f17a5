/* Writers. They leave the checking of the stream to the caller. `names` has one for each variable.
 */
#ifndef MOTZKIN_FORMAT_WRITE_H
#define MOTZKIN_FORMAT_WRITE_H

#include <stdio.h>

#include <fme/certificate.h>
#include <fme/generators.h>
#include <fme/plp.h>

/* Numbers. */

void mz_write_integer(FILE *out, const fmpz_t value);
/* In lowest terms, and without "/1". */
void mz_write_fraction(FILE *out, const fmpz_t numerator, const fmpz_t denominator);
/* Each entry after a space. */
void mz_write_row(FILE *out, const fmpz *row, slong length);

/* Matrices. Here `names` may be NULL, for no comment with them. */

/* lrs refuses a matrix without rows; `never_blank` writes the whole space as 1 >= 0. */
void mz_write_ine(FILE *out, const fme_system *system, char *const *names, bool never_blank);
void mz_write_ext(FILE *out, const fme_generators *generators, char *const *names);
void mz_write_polylib(FILE *out, const fme_system *system, char *const *names);

/* Typed inequalities, which read back. */

/* A line `variables:`, then a line for each row. */
void mz_write_typed(FILE *out, const fme_system *system, char *const *names);
/* A projected representation: a line of bounds for each variable, the last first. */
void mz_write_bounds(FILE *out, const fme_system *system, char *const *names);
/* `names` has the variables, then the parameters. */
void mz_write_plp(FILE *out, const fme_plp *plp, fme_sense sense, char *const *names,
                  slong variables);

/* A certificate, as mz_read_certificate reads it. */
void mz_write_certificate(FILE *out, const fme_certificate *certificate);

/* JSON. These write the members of an object, without its braces. */

void mz_json_system(FILE *out, const fme_system *system, char *const *names);
void mz_json_generators(FILE *out, const fme_generators *generators, char *const *names);
void mz_json_bounds(FILE *out, const fme_system *system, char *const *names);
void mz_json_plp(FILE *out, const fme_plp *plp, fme_sense sense, char *const *names,
                 slong variables);

/* The rows of a matrix in canonical order whose first variable is the given one. */
typedef struct {
  slong first, upper, end; /* lower bounds are before `upper` */
} mz_bound_range;

mz_bound_range mz_find_bounds(const fme_matrix *rows, slong variable);

#endif
