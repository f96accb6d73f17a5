/* The witnesses of a small system are vertices, which have short numbers. Those of a large one come
 * from Clarkson's method, which is far quicker. */
#include "fme/certificates/evidence.h"
#include "fme/lp/clarkson.h"
#include "fme/lp/interior.h"
#include "fme/simplex/tableau.h"

#include <flint/fmpz_vec.h>

enum { FEW_INEQUALITIES = 40 };

typedef struct {
  fme_matrix *witnesses;
  const fme_system *system;
  fme_simplex simplex;
  fme_rows form;
  fmpq_t value;
  fme_rows rows, interior, points;
  fme_clarkson clarkson;
} finder;

/* With all other rows in the simplex, lowers the row as far as -1. An equation of a minimal result
 * has a variable of its own, so it can go down too. */
static fme_status find_witness(finder *p, const fmpz *row) {
  fme_matrix *witnesses = p->witnesses;
  fme_lp_result result;
  _fmpz_vec_set(p->form.entries, row, witnesses->columns);
  fmpz_add_ui(p->form.entries, p->form.entries, 1);
  FME_TRY(fme_simplex_add_inequality(&p->simplex, p->form.entries));
  FME_TRY(fme_simplex_minimum(&result, p->value, &p->simplex, row));
  assert(result == FME_OPTIMAL && fme_sign(fmpq_numref(p->value)) < 0 &&
         "no constraint of a minimal result is redundant");
  fmpz *point = fme_matrix_push(witnesses);
  return point ? fme_simplex_sample(point, &p->simplex) : FME_NO_MEMORY;
}

static fme_status add_rows(fme_simplex *simplex, const fme_system *system, slong first, slong end) {
  for (slong i = first; i < end; i++)
    FME_TRY(i < system->equations.rows
                ? fme_simplex_add_equation(simplex, fme_system_row(system, i))
                : fme_simplex_add_inequality(simplex, fme_system_row(system, i)));
  return FME_OK;
}

/* The simplex holds the rows outside the range. Halving it adds each row log m times, not m. */
static fme_status find_by_halves(finder *p, slong first, slong end) {
  const fme_system *result = p->system;
  fme_report(p->simplex.ctx, "witnesses", first, fme_system_rows(result), p->simplex.added);
  if (end - first <= 1)
    return first == end ? FME_OK : find_witness(p, fme_system_row(result, first));
  slong middle = (first + end) / 2, snapshot = fme_simplex_snapshot(&p->simplex);
  FME_TRY(add_rows(&p->simplex, result, middle, end));
  FME_TRY(find_by_halves(p, first, middle));
  FME_TRY(fme_simplex_rollback(&p->simplex, snapshot));
  FME_TRY(add_rows(&p->simplex, result, first, middle));
  return find_by_halves(p, middle, end);
}

/* Appends a point, moved onto the equations along their first variables, which no inequality uses.
 * It is then moved off equation number `failed`, if there is one. */
static fme_status append_on_equations(finder *p, const fmpz *point, slong failed, fme_ctx *ctx) {
  const fme_matrix *equations = &p->system->equations;
  slong width = equations->columns;
  FME_TRY(fme_matrix_append(p->witnesses, point));
  fmpz *copy = fme_matrix_row(p->witnesses, p->witnesses->rows - 1), *value = fmpq_numref(p->value);
  for (slong i = 0; i < equations->rows; i++) {
    const fmpz *equation = fme_matrix_row(equations, i);
    slong lead = fme_vec_lead(equation, width);
    fme_vec_dot(value, equation, copy, width, ctx);
    fmpz_add_ui(value, value, i == failed);
    _fmpz_vec_scalar_mul_fmpz(copy, copy, width, equation + lead);
    fmpz_sub(copy + lead, copy + lead, value);
    fme_vec_make_primitive(copy, width, ctx);
  }
  return fme_charge(ctx, width);
}

static fme_status find_by_rays(finder *p, fme_ctx *ctx) {
  bool empty = false;
  FME_TRY(fme_rows_append_primitive(&p->rows, &p->system->inequalities, ctx));
  FME_TRY(fme_find_interior(&p->interior, &empty, &p->points, &p->rows, ctx));
  assert(!empty && p->points.count == 0 && "a minimal result hides no equation");
  FME_TRY(fme_rows_extend(&p->points, p->rows.count, ctx));
  p->clarkson.witnesses = &p->points;
  FME_TRY(fme_clarkson_start(&p->clarkson, &p->rows, p->interior.entries, ctx));
  while (!p->clarkson.done)
    FME_TRY(fme_clarkson_step(&p->clarkson, ctx));
  assert(p->clarkson.dropped == 0 && "no constraint of a minimal result is redundant");
  for (slong i = 0; i < p->system->equations.rows; i++)
    FME_TRY(append_on_equations(p, p->interior.entries, i, ctx));
  for (slong i = 0; i < p->points.count; i++)
    FME_TRY(append_on_equations(p, fme_row(&p->points, i), -1, ctx));
  return FME_OK;
}

static fme_status find(finder *p, fme_ctx *ctx) {
  if (p->system->inequalities.rows > FEW_INEQUALITIES)
    return find_by_rays(p, ctx);
  FME_TRY(fme_rows_push(&p->form, ctx));
  FME_TRY(fme_simplex_reset(&p->simplex, p->system->variables));
  return find_by_halves(p, 0, fme_system_rows(p->system));
}

fme_status fme_find_witnesses(fme_matrix *witnesses, const fme_system *system, fme_ctx *ctx) {
  finder p = {.witnesses = witnesses, .system = system, .simplex = fme_simplex_unallocated(ctx)};
  p.form.width = p.rows.width = p.interior.width = p.points.width = system->variables + 1;
  fme_matrix_reset(witnesses, system->variables + 1);
  fmpq_init(p.value);
  fme_status status = find(&p, ctx);
  fmpq_clear(p.value);
  fme_simplex_clear(&p.simplex);
  fme_clarkson_clear(&p.clarkson, ctx);
  fme_rows_clear(&p.form, ctx);
  fme_rows_clear(&p.rows, ctx);
  fme_rows_clear(&p.interior, ctx);
  fme_rows_clear(&p.points, ctx);
  return status;
}
