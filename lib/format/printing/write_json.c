#include "format/printing/write.h"

#include "format/lexing/text.h"

static void write_string(FILE *out, const char *text) {
  putc('"', out);
  while (*text) {
    size_t length = mz_utf8_length(text);
    if (length == 0)
      fputs("\\ufffd", out);
    else if (*text == '"' || *text == '\\')
      fprintf(out, "\\%c", *text);
    else if ((unsigned char)*text < ' ')
      fprintf(out, "\\u%04x", *text);
    else
      fwrite(text, 1, length, out);
    text += length ? length : 1;
  }
  putc('"', out);
}

/* Many parsers round numbers to doubles, so what a double cannot hold is a string. */
static void write_number(FILE *out, const fmpz_t numerator, const fmpz_t denominator) {
  fmpq_t value;
  fmpq_init(value);
  fmpq_set_fmpz_frac(value, numerator, denominator);
  bool quoted = !fmpz_is_one(fmpq_denref(value)) || fmpz_bits(fmpq_numref(value)) > 53;
  fputs(quoted ? "\"" : "", out);
  mz_write_fraction(out, fmpq_numref(value), fmpq_denref(value));
  fputs(quoted ? "\"" : "", out);
  fmpq_clear(value);
}

/* What the first column of a matrix is. */
typedef enum { ENTRY, ZERO, DIVISOR } first_column;

static void write_vector(FILE *out, const fme_matrix *rows, slong i, first_column first) {
  const fmpz_t one = {1};
  const fmpz *row = fme_matrix_row(rows, i);
  putc('[', out);
  for (slong k = first != ENTRY; k < rows->columns; k++) {
    write_number(out, row + k, first == DIVISOR ? row : one);
    fputs(k + 1 < rows->columns ? ", " : "", out);
  }
  putc(']', out);
}

static void write_range(FILE *out, const char *key, const fme_matrix *rows, slong start, slong end,
                        first_column first) {
  fprintf(out, "%s: [", key);
  for (slong i = start; i < end; i++) {
    write_vector(out, rows, i, first);
    fputs(i + 1 < end ? ", " : "", out);
  }
  putc(']', out);
}

static void write_matrix(FILE *out, const char *key, const fme_matrix *rows, first_column first) {
  write_range(out, key, rows, 0, rows->rows, first);
}

static void write_names(FILE *out, const char *key, char *const *names, slong count) {
  fprintf(out, "%s: [", key);
  for (slong k = 0; k < count; k++) {
    write_string(out, names[k]);
    fputs(k + 1 < count ? ", " : "", out);
  }
  putc(']', out);
}

static void write_head(FILE *out, char *const *names, slong variables, bool empty) {
  write_names(out, "\"variables\"", names, variables);
  fprintf(out, ", \"empty\": %s", empty ? "true" : "false");
}

void mz_json_system(FILE *out, const fme_system *system, char *const *names) {
  write_head(out, names, system->variables, fme_system_is_contradiction(system));
  write_matrix(out, ", \"equations\"", &system->equations, ENTRY);
  write_matrix(out, ", \"inequalities\"", &system->inequalities, ENTRY);
}

void mz_json_generators(FILE *out, const fme_generators *generators, char *const *names) {
  write_head(out, names, generators->vertices.columns - 1, generators->vertices.rows == 0);
  write_matrix(out, ", \"vertices\"", &generators->vertices, DIVISOR);
  write_matrix(out, ", \"rays\"", &generators->rays, ZERO);
  write_matrix(out, ", \"lines\"", &generators->lines, ZERO);
}

void mz_json_bounds(FILE *out, const fme_system *system, char *const *names) {
  write_head(out, names, system->variables, fme_system_is_contradiction(system));
  fputs(", \"bounds\": [", out);
  for (slong variable = system->variables; variable > 0; variable--) {
    mz_bound_range equal = mz_find_bounds(&system->equations, variable);
    mz_bound_range bounds = mz_find_bounds(&system->inequalities, variable);
    fputs("\n  {\"variable\": ", out);
    write_string(out, names[variable - 1]);
    write_range(out, ", \"equations\"", &system->equations, equal.first, equal.end, ENTRY);
    write_range(out, ", \"lower\"", &system->inequalities, bounds.first, bounds.upper, ENTRY);
    write_range(out, ", \"upper\"", &system->inequalities, bounds.upper, bounds.end, ENTRY);
    fputs(variable > 1 ? "}," : "}", out);
  }
  putc(']', out);
}

static void write_region(FILE *out, const char *key, const fme_system *region, char *const *names) {
  fprintf(out, "%s: {", key);
  mz_json_system(out, region, names);
  putc('}', out);
}

void mz_json_plp(FILE *out, const fme_plp *plp, fme_sense sense, char *const *names,
                 slong variables) {
  static const char *const results[] = {
      [FME_OPTIMAL] = "optimal", [FME_UNBOUNDED] = "unbounded", [FME_INFEASIBLE] = "infeasible"};
  fprintf(out, "\"sense\": \"%s\", \"result\": \"%s\"",
          sense == FME_MINIMIZE ? "minimize" : "maximize", results[plp->result]);
  write_names(out, ", \"variables\"", names, variables);
  write_names(out, ", \"parameters\"", names + variables, plp->domain.variables);
  write_region(out, ", \"domain\"", &plp->domain, names + variables);
  fputs(", \"pieces\": [", out);
  for (slong k = 0, cell = 0; k < plp->piece_count; k++) {
    fputs("\n  {\"value\": ", out);
    write_vector(out, &plp->pieces[k].value, 0, DIVISOR);
    write_region(out, ", \"region\"", &plp->pieces[k].region, names + variables);
    fputs(", \"cells\": [", out);
    for (slong start = cell; cell < plp->cell_count && plp->cells[cell].piece == k; cell++) {
      write_matrix(out, cell > start ? ", {\"point\"" : "{\"point\"", &plp->cells[cell].point,
                   DIVISOR);
      write_region(out, ", \"region\"", &plp->cells[cell].region, names + variables);
      putc('}', out);
    }
    fputs(k + 1 < plp->piece_count ? "]}," : "]}", out);
  }
  putc(']', out);
}
