/* A polyhedron as constraints that people can read. */
#include "format/printing/text_stream.h"

typedef struct {
  text_stream stream;
  int parameters, dimensions;
} printer;

static void print_column(const printer *p, int column) {
  int dimension = column - 1 - p->parameters;
  if (dimension < 0)
    print_name(p->stream.out, p->stream.names.parameters, 'p', column - 1);
  else if (dimension < p->dimensions)
    print_name(p->stream.out, p->stream.names.variables, 'c', dimension);
  else
    print_name(p->stream.out, NULL, 'e', dimension - p->dimensions);
}

static void print_term(const printer *p, const int64_t *row, int column, bool minus, bool first) {
  uint64_t magnitude = magnitude_of(row[column]);
  if (minus || !first)
    fputs(first ? "-" : minus ? " - " : " + ", p->stream.out);
  if (column == 0 || magnitude != 1)
    fprintf(p->stream.out, "%" PRIu64 "%s", magnitude, column == 0 ? "" : "*");
  if (column != 0)
    print_column(p, column);
}

/* Prints the terms before column `end` that have one sign, parameters last, and returns how many
 * terms are printed in all. */
static int print_terms(const printer *p, const int64_t *row, int end, bool negated, bool minus,
                       int printed) {
  int names = end - 1;
  int shift = p->parameters < names ? p->parameters : 0;
  for (int i = 0; i < names; i++) {
    int column = 1 + (i + shift) % names;
    if (row[column] != 0 && ((row[column] < 0) != negated) == minus)
      print_term(p, row, column, minus, printed++ == 0);
  }
  return printed;
}

static void print_constraint(const printer *p, const int64_t *row, int columns, bool equation) {
  int top = columns - 1;
  while (top > 0 && row[top] == 0)
    top--;
  if (top == 0) {
    fprintf(p->stream.out, "%" PRId64 " %s 0\n", row[0], equation ? "==" : ">=");
    return;
  }
  bool lower = row[top] > 0;
  print_term(p, row, top, false, true);
  fputs(equation ? " == " : lower ? " >= " : " <= ", p->stream.out);
  int printed = print_terms(p, row, top, lower, false, 0);
  printed = print_terms(p, row, top, lower, true, printed);
  if (row[0] != 0 || printed == 0)
    print_term(p, row, 0, row[0] != 0 && (row[0] < 0) != lower, printed == 0);
  fputc('\n', p->stream.out);
}

static void print_matrix(const printer *p, const mz_matrix *matrix, bool equations, int indent) {
  for (int i = 0; i < matrix->rows; i++) {
    fprintf(p->stream.out, "%*s", indent, "");
    print_constraint(p, mz_matrix_row(matrix, i), matrix->columns, equations);
  }
}

char *mz_polyhedron_to_text(const mz_polyhedron *polyhedron, int parameters, int dimensions,
                            const mz_names *names, int indent) {
  printer p = {.parameters = parameters, .dimensions = dimensions};
  if (!text_stream_open(&p.stream, names))
    return NULL;
  print_matrix(&p, &polyhedron->equations, true, indent);
  print_matrix(&p, &polyhedron->inequalities, false, indent);
  return text_stream_close(&p.stream);
}
