/* Finds a projection's certificate with the simplex, whichever method made the projection. */
#include <fme/certificate.h>

#include "fme/base/system.h"
#include "fme/simplex/tableau.h"

#include <flint/fmpz_vec.h>

void fme_certificate_init(fme_certificate *certificate) {
  fme_system_init(&certificate->input, 0);
  fme_system_init(&certificate->result, 0);
  fme_matrix_init(&certificate->kept, 1);
  fme_matrix_init(&certificate->multipliers, FME_TERM_WIDTH);
  fme_matrix_init(&certificate->witnesses, 1);
  fme_matrix_init(&certificate->converse, FME_TERM_WIDTH);
}

void fme_certificate_clear(fme_certificate *certificate) {
  fme_system_clear(&certificate->input);
  fme_system_clear(&certificate->result);
  fme_matrix_clear(&certificate->kept);
  fme_matrix_clear(&certificate->multipliers);
  fme_matrix_clear(&certificate->witnesses);
  fme_matrix_clear(&certificate->converse);
}

typedef struct {
  fme_certificate *certificate;
  fme_simplex simplex;
  fme_rows form, dual; /* one row each, long enough for either system */
  fmpq_t value;
} prover;

static fme_status list_kept(fme_certificate *certificate, const slong *variables, slong count) {
  for (int64_t variable = 1; variable <= certificate->input.variables; variable++) {
    slong k = 0;
    while (k < count && variables[k] != variable)
      k++;
    if (k == count)
      FME_TRY(fme_matrix_append_si(&certificate->kept, &variable));
  }
  return FME_OK;
}

static fme_status append_terms(fme_matrix *terms, prover *p, slong claim) {
  const fmpz *dual = p->dual.entries;
  for (slong source = 0; source < p->simplex.added; source++) {
    if (dual[FME_FIRST_COLUMN + source] == 0)
      continue;
    fmpz *term = fme_matrix_push(terms);
    if (!term)
      return FME_NO_MEMORY;
    term[FME_TERM_CLAIM] = claim;
    term[FME_TERM_SOURCE] = source;
    fmpq_set_fmpz_frac(p->value, dual + FME_FIRST_COLUMN + source, dual + FME_DENOMINATOR);
    fmpz_set(term + FME_TERM_NUMERATOR, fmpq_numref(p->value));
    fmpz_set(term + FME_TERM_DENOMINATOR, fmpq_denref(p->value));
  }
  return fme_charge(p->simplex.ctx, p->simplex.added);
}

/* The dual solution of minimising a valid form is a set of multipliers for it. */
static fme_status derive(fme_matrix *terms, prover *p, const fme_system *claims,
                         const fme_system *sources) {
  const fmpz *kept = p->certificate->kept.entries;
  fmpz *form = p->form.entries;
  FME_TRY(fme_simplex_reset(&p->simplex, sources->variables));
  FME_TRY(fme_simplex_add_system(&p->simplex, sources));
  if (fme_simplex_is_empty(&p->simplex)) {
    fme_simplex_farkas(p->dual.entries, &p->simplex);
    return append_terms(terms, p, 0);
  }
  for (slong i = 0; i < fme_system_rows(claims); i++) {
    const fmpz *row = fme_system_row(claims, i);
    fme_report(p->simplex.ctx, "multipliers", i, fme_system_rows(claims), p->simplex.added);
    for (slong column = 0; column <= claims->variables; column++)
      fmpz_set(form + (column ? kept[column - 1] : 0), row + column);
    for (int side = 0; side <= (i < claims->equations.rows); side++) {
      fme_lp_result result;
      FME_TRY(fme_simplex_dual(&result, p->dual.entries, &p->simplex, form));
      FME_TRY(result == FME_OPTIMAL ? append_terms(terms, p, 2 * i + side) : FME_BAD_INPUT);
      fme_vec_negate(form, p->form.width);
    }
  }
  return FME_OK;
}

/* With all other rows in the simplex, lowers the row as far as -1. An equation of a minimal result
 * has a variable of its own, so it can go down too. */
static fme_status find_witness(prover *p, const fmpz *row) {
  fme_matrix *witnesses = &p->certificate->witnesses;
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
static fme_status find_witnesses(prover *p, slong first, slong end) {
  const fme_system *result = &p->certificate->result;
  fme_report(p->simplex.ctx, "witnesses", first, fme_system_rows(result), p->simplex.added);
  if (end - first <= 1)
    return first == end ? FME_OK : find_witness(p, fme_system_row(result, first));
  slong middle = (first + end) / 2, snapshot = fme_simplex_snapshot(&p->simplex);
  FME_TRY(add_rows(&p->simplex, result, middle, end));
  FME_TRY(find_witnesses(p, first, middle));
  FME_TRY(fme_simplex_rollback(&p->simplex, snapshot));
  FME_TRY(add_rows(&p->simplex, result, first, middle));
  return find_witnesses(p, middle, end);
}

static fme_status prove(prover *p, const slong *variables, slong count, fme_ctx *ctx) {
  fme_certificate *c = p->certificate;
  FME_TRY(fme_project(&c->result, &c->input, variables, count, ctx));
  FME_TRY(list_kept(c, variables, count));
  p->form.width = c->input.variables + 1;
  p->dual.width = FME_FIRST_COLUMN + fme_system_rows(&c->input) + fme_system_rows(&c->result);
  FME_TRY(fme_rows_push(&p->form, ctx));
  FME_TRY(fme_rows_push(&p->dual, ctx));
  FME_TRY(derive(&c->multipliers, p, &c->result, &c->input));
  if (count == 0 && !fme_system_is_contradiction(&c->result))
    FME_TRY(derive(&c->converse, p, &c->input, &c->result));
  fme_matrix_reset(&c->witnesses, c->result.variables + 1);
  FME_TRY(fme_simplex_reset(&p->simplex, c->result.variables));
  return find_witnesses(p, 0, fme_system_rows(&c->result));
}

fme_status fme_certify(fme_certificate *certificate, const fme_system *system,
                       const slong *variables, slong count, fme_ctx *ctx) {
  if (!fme_method_is_minimal(ctx->method))
    return FME_BAD_INPUT;
  FME_TRY(fme_system_set(&certificate->input, system));
  fme_matrix_reset(&certificate->kept, 1);
  fme_matrix_reset(&certificate->multipliers, FME_TERM_WIDTH);
  fme_matrix_reset(&certificate->converse, FME_TERM_WIDTH);
  prover p = {.certificate = certificate, .simplex = fme_simplex_unallocated(ctx)};
  fmpq_init(p.value);
  fme_status status = prove(&p, variables, count, ctx);
  fmpq_clear(p.value);
  fme_simplex_clear(&p.simplex);
  fme_rows_clear(&p.form, ctx);
  fme_rows_clear(&p.dual, ctx);
  return status;
}
