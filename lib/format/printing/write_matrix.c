/* Numbers, and the matrix formats of cddlib, lrs and PolyLib. */
#include "format/printing/write.h"

void mz_write_integer(FILE *out, const fmpz_t value) {
  if (COEFF_IS_MPZ(*value)) {
    fmpz_fprint(out, value);
    return;
  }
  /* Most of a large result is short numbers, and fprintf would take longer than finding them. */
  char digits[24], *at = digits + sizeof digits;
  ulong rest = FLINT_ABS(*value);
  do
    *--at = (char)('0' + rest % 10);
  while ((rest /= 10) > 0);
  if (*value < 0)
    *--at = '-';
  for (; at < digits + sizeof digits; at++)
    putc_unlocked(*at, out);
}

void mz_write_fraction(FILE *out, const fmpz_t numerator, const fmpz_t denominator) {
  fmpq_t value;
  fmpq_init(value);
  fmpq_set_fmpz_frac(value, numerator, denominator);
  mz_write_integer(out, fmpq_numref(value));
  if (!fmpz_is_one(fmpq_denref(value))) {
    putc('/', out);
    mz_write_integer(out, fmpq_denref(value));
  }
  fmpq_clear(value);
}

void mz_write_row(FILE *out, const fmpz *row, slong length) {
  for (slong k = 0; k < length; k++) {
    putc_unlocked(' ', out);
    mz_write_integer(out, row + k);
  }
}

static void write_rows(FILE *out, const fme_matrix *rows) {
  for (slong i = 0; i < rows->rows; i++) {
    mz_write_row(out, fme_matrix_row(rows, i), rows->columns);
    putc('\n', out);
  }
}

/* cddlib looks for keywords in comments too, so a variable called begin needs its quotes. */
static void write_names(FILE *out, char comment, char *const *names, slong count) {
  if (!names || count == 0)
    return;
  fprintf(out, "%c variables:", comment);
  for (slong k = 0; k < count; k++)
    fprintf(out, " \"%s\"", names[k]);
  putc('\n', out);
}

/* The first `linear` rows are equations or lines. */
static void write_head(FILE *out, char kind, slong linear, slong rows, slong columns) {
  fprintf(out, "%c-representation\n", kind);
  if (linear > 0) {
    fprintf(out, "linearity %ld", linear);
    for (slong k = 1; k <= linear; k++)
      fprintf(out, " %ld", k);
    putc('\n', out);
  }
  fprintf(out, "begin\n %ld %ld %s\n", rows, columns, kind == 'H' ? "integer" : "rational");
}

void mz_write_ine(FILE *out, const fme_system *system, char *const *names, bool never_blank) {
  slong rows = fme_system_rows(system);
  bool filler = rows == 0 && never_blank;
  write_names(out, '*', names, system->variables);
  write_head(out, 'H', system->equations.rows, rows + filler, system->variables + 1);
  write_rows(out, &system->equations);
  write_rows(out, &system->inequalities);
  for (slong k = 0; filler && k <= system->variables; k++)
    fprintf(out, " %d%s", k == 0, k == system->variables ? "\n" : "");
  fputs("end\n", out);
}

void mz_write_ext(FILE *out, const fme_generators *generators, char *const *names) {
  const fme_matrix *vertices = &generators->vertices;
  slong lines = generators->lines.rows;
  write_names(out, '*', names, vertices->columns - 1);
  write_head(out, 'V', lines, lines + vertices->rows + generators->rays.rows, vertices->columns);
  write_rows(out, &generators->lines);
  for (slong i = 0; i < vertices->rows; i++) {
    const fmpz *vertex = fme_matrix_row(vertices, i);
    for (slong k = 0; k < vertices->columns; k++) {
      putc(' ', out);
      mz_write_fraction(out, vertex + k, vertex);
    }
    putc('\n', out);
  }
  write_rows(out, &generators->rays);
  fputs("end\n", out);
}

static void write_polylib_rows(FILE *out, const fme_matrix *rows, char flag) {
  for (slong i = 0; i < rows->rows; i++) {
    putc(flag, out);
    mz_write_row(out, fme_matrix_row(rows, i) + 1, rows->columns - 1);
    mz_write_row(out, fme_matrix_row(rows, i), 1);
    putc('\n', out);
  }
}

void mz_write_polylib(FILE *out, const fme_system *system, char *const *names) {
  write_names(out, '#', names, system->variables);
  fprintf(out, "%ld %ld\n", fme_system_rows(system), system->variables + 2);
  write_polylib_rows(out, &system->equations, '0');
  write_polylib_rows(out, &system->inequalities, '1');
}
