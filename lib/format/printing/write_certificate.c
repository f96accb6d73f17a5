#include "format/printing/write.h"
#include "format/systems/certificate_file.h"

static void write_constraint(FILE *out, const fme_system *system, slong i) {
  slong equations = system->equations.rows;
  fputs(i < equations ? "=" : ">=", out);
  mz_write_row(out, fme_system_row(system, i), system->variables + 1);
  putc('\n', out);
}

/* Writes the claims of row i, whose terms start at *next. */
static void write_claims(FILE *out, const fme_matrix *terms, slong *next, const fme_system *system,
                         slong i) {
  for (int side = 0; side <= (i < system->equations.rows); side++) {
    fputs(side ? "  opposite" : "  multipliers", out);
    for (; *next < terms->rows; ++*next) {
      const fmpz *term = fme_matrix_row(terms, *next);
      if (term[FME_TERM_CLAIM] != 2 * i + side)
        break;
      fprintf(out, " %ld:", term[FME_TERM_SOURCE] + 1);
      mz_write_fraction(out, term + FME_TERM_NUMERATOR, term + FME_TERM_DENOMINATOR);
    }
    putc('\n', out);
  }
}

static void write_result(FILE *out, const fme_certificate *c) {
  fprintf(out, "result %ld\n", fme_system_rows(&c->result));
  for (slong i = 0, next = 0; i < fme_system_rows(&c->result); i++) {
    write_constraint(out, &c->result, i);
    write_claims(out, &c->multipliers, &next, &c->result, i);
    fputs("  witness", out);
    const fmpz *point = fme_matrix_row(&c->witnesses, i);
    for (slong k = 1; k <= c->result.variables; k++) {
      putc(' ', out);
      mz_write_fraction(out, point + k, point);
    }
    putc('\n', out);
  }
}

void mz_write_certificate(FILE *out, const fme_certificate *c) {
  fprintf(out, "fme-certificate %d\nvariables %ld\nkeep", MZ_CERTIFICATE_VERSION,
          c->input.variables);
  mz_write_row(out, c->kept.entries, c->kept.rows);
  fprintf(out, "\ninput %ld\n", fme_system_rows(&c->input));
  for (slong i = 0; i < fme_system_rows(&c->input); i++)
    write_constraint(out, &c->input, i);
  write_result(out, c);
  if (c->result.variables == c->input.variables && !fme_system_is_contradiction(&c->result)) {
    fputs("converse\n", out);
    for (slong i = 0, next = 0; i < fme_system_rows(&c->input); i++)
      write_claims(out, &c->converse, &next, &c->input, i);
  }
  fputs("end\n", out);
}
