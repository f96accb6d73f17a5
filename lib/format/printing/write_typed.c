/* Systems, bounds and optima as inequalities with names. */
#include "format/printing/write.h"

#include <flint/fmpz_vec.h>

static void write_term(FILE *out, const fmpz_t coefficient, bool negate, const char *name,
                       bool first) {
  bool negative = (fmpz_sgn(coefficient) < 0) != negate;
  fputs(first ? (negative ? "-" : "") : (negative ? " - " : " + "), out);
  if (!name || !fmpz_is_pm1(coefficient)) {
    fmpz_t size = {0};
    fmpz_abs(size, coefficient);
    mz_write_integer(out, size);
    fmpz_clear(size);
    fputs(name ? "*" : "", out);
  }
  fputs(name ? name : "", out);
}

/* The terms of a row from column `from` on, then its constant if that is wanted. */
typedef struct {
  const fmpz *row;
  slong from, length;
  bool constant, negate;
} sum;

static void write_sum(FILE *out, sum s, char *const *names) {
  bool first = true;
  for (slong k = s.from; k < s.length; k++)
    if (!fmpz_is_zero(s.row + k)) {
      write_term(out, s.row + k, s.negate, names[k - 1], first);
      first = false;
    }
  if (s.constant && !fmpz_is_zero(s.row))
    write_term(out, s.row, s.negate, NULL, first);
  else if (first)
    putc('0', out);
}

/* The sum over the absolute value of a divisor. */
static void write_quotient(FILE *out, sum s, const fmpz_t divisor, char *const *names) {
  slong terms = !fmpz_is_zero(s.row);
  for (slong k = s.from; k < s.length; k++)
    terms += !fmpz_is_zero(s.row + k);
  bool divided = !fmpz_is_pm1(divisor);
  fputs(divided && terms > 1 ? "(" : "", out);
  write_sum(out, s, names);
  if (divided) {
    fputs(terms > 1 ? ")/" : "/", out);
    write_term(out, divisor, fmpz_sgn(divisor) < 0, NULL, true);
  }
}

/* Variables on the left, the first of them positive, and the constant on the right. */
static void write_relation(FILE *out, const fmpz *row, slong length, bool equation,
                           char *const *names) {
  slong lead = 1;
  while (lead < length && fmpz_is_zero(row + lead))
    lead++;
  bool flip = lead < length && fmpz_sgn(row + lead) < 0;
  write_sum(out, (sum){row, 1, length, false, flip}, names);
  fputs(equation ? " = " : flip ? " <= " : " >= ", out);
  write_sum(out, (sum){row, length, length, true, !flip}, names);
}

static void write_relations(FILE *out, const fme_system *system, const char *separator,
                            char *const *names) {
  slong equations = system->equations.rows;
  for (slong i = 0; i < fme_system_rows(system); i++) {
    fputs(i > 0 ? separator : "", out);
    write_relation(out, fme_system_row(system, i), system->variables + 1, i < equations, names);
  }
}

static bool is_whole_space(const fme_system *system) { return fme_system_rows(system) == 0; }

static void write_declaration(FILE *out, slong variables, char *const *names) {
  fputs("variables:", out);
  for (slong k = 0; k < variables; k++)
    fprintf(out, " %s", names[k]);
  putc('\n', out);
}

void mz_write_typed(FILE *out, const fme_system *system, char *const *names) {
  write_declaration(out, system->variables, names);
  write_relations(out, system, "\n", names);
  fputs(is_whole_space(system) ? "" : "\n", out);
}

/* The first row that comes after all with an earlier first variable, and with `upper` also after
 * the lower bounds of this one. */
static slong partition_point(const fme_matrix *rows, slong variable, bool upper) {
  slong low = 0, high = rows->rows;
  while (low < high) {
    slong middle = (low + high) / 2;
    const fmpz *row = fme_matrix_row(rows, middle);
    if (!_fmpz_vec_is_zero(row + 1, variable - 1) || (upper && fmpz_sgn(row + variable) > 0))
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

mz_bound_range mz_find_bounds(const fme_matrix *rows, slong variable) {
  return (mz_bound_range){partition_point(rows, variable, false),
                          partition_point(rows, variable, true),
                          partition_point(rows, variable + 1, false)};
}

static void write_extreme(FILE *out, const char *function, const fme_matrix *rows, slong first,
                          slong end, slong variable, char *const *names) {
  if (end - first > 1)
    fprintf(out, "%s(", function);
  for (slong i = first; i < end; i++) {
    const fmpz *row = fme_matrix_row(rows, i);
    fputs(i > first ? ", " : "", out);
    write_quotient(out, (sum){row, variable + 1, rows->columns, true, fmpz_sgn(row + variable) > 0},
                   row + variable, names);
  }
  fputs(end - first > 1 ? ")" : "", out);
}

static void write_bounds_of(FILE *out, const fme_system *system, slong variable,
                            char *const *names) {
  const fme_matrix *rows = &system->inequalities;
  mz_bound_range equal = mz_find_bounds(&system->equations, variable);
  mz_bound_range bounds = mz_find_bounds(rows, variable);
  if (equal.first < equal.end) {
    fprintf(out, "%s = ", names[variable - 1]);
    write_extreme(out, "", &system->equations, equal.first, equal.end, variable, names);
    fputs(bounds.first < bounds.end ? "; " : "", out);
  } else if (bounds.first == bounds.end) {
    fprintf(out, "# %s is free", names[variable - 1]);
  }
  if (bounds.first < bounds.end) {
    write_extreme(out, "max", rows, bounds.first, bounds.upper, variable, names);
    fprintf(out, "%s%s%s", bounds.first < bounds.upper ? " <= " : "", names[variable - 1],
            bounds.upper < bounds.end ? " <= " : "");
    write_extreme(out, "min", rows, bounds.upper, bounds.end, variable, names);
  }
  putc('\n', out);
}

void mz_write_bounds(FILE *out, const fme_system *system, char *const *names) {
  write_declaration(out, system->variables, names);
  if (fme_system_is_contradiction(system)) {
    fputs("0 >= 1 # the set is empty\n", out);
    return;
  }
  for (slong variable = system->variables; variable > 0; variable--)
    write_bounds_of(out, system, variable, names);
}

static void write_function(FILE *out, const fme_matrix *functions, slong i, char *const *names) {
  const fmpz *function = fme_matrix_row(functions, i);
  write_quotient(out, (sum){function + 1, 1, functions->columns - 1, true, false}, function, names);
}

static void write_region(FILE *out, const char *label, const fme_system *region,
                         char *const *names) {
  fprintf(out, "%s %s", label, is_whole_space(region) ? "always" : "");
  write_relations(out, region, "; ", names);
  putc('\n', out);
}

static void write_cell(FILE *out, const fme_plp_cell *cell, bool alone, char *const *names) {
  char *const *parameters = names + cell->point.rows;
  fputs("  at", out);
  for (slong k = 0; k < cell->point.rows; k++) {
    fprintf(out, "%s %s = ", k > 0 ? ";" : "", names[k]);
    write_function(out, &cell->point, k, parameters);
  }
  putc('\n', out);
  if (!alone)
    write_region(out, "    if", &cell->region, parameters);
}

void mz_write_plp(FILE *out, const fme_plp *plp, fme_sense sense, char *const *names,
                  slong variables) {
  if (plp->result == FME_INFEASIBLE) {
    fputs("infeasible\n", out);
    return;
  }
  bool parametric = plp->domain.variables > 0;
  if (parametric)
    write_region(out, "feasible:", &plp->domain, names + variables);
  if (plp->result == FME_UNBOUNDED)
    fputs(parametric ? "unbounded wherever feasible\n" : "unbounded\n", out);
  for (slong k = 0, cell = 0; k < plp->piece_count; k++) {
    const fme_plp_piece *piece = &plp->pieces[k];
    fprintf(out, "%s%s = ", parametric ? "\n" : "", sense == FME_MINIMIZE ? "minimum" : "maximum");
    write_function(out, &piece->value, 0, names + variables);
    putc('\n', out);
    if (parametric)
      write_region(out, "  where", &piece->region, names + variables);
    for (; cell < plp->cell_count && plp->cells[cell].piece == k; cell++)
      if (variables > 0)
        write_cell(out, &plp->cells[cell],
                   fme_system_equal(&plp->cells[cell].region, &piece->region), names);
  }
}
