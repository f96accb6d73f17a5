/* The dual solution of minimising a valid form is a set of multipliers for it. */
#include "fme/certificates/evidence.h"
#include "fme/lp/program.h"

#include <flint/fmpz_vec.h>

enum { FORM, PRIMITIVE, FORMS };

typedef struct {
  fme_matrix *terms;
  const fme_system *sources;
  fme_rows rows; /* the sources, made primitive */
  fme_key *keys;
  fme_program program;
  fme_rows forms;
  fmpz_t numerator, denominator; /* of the next term */
} prover;

static fme_status append_term(prover *p, slong claim, slong source) {
  fmpz *term = fme_matrix_push(p->terms);
  if (!term)
    return FME_NO_MEMORY;
  term[FME_TERM_CLAIM] = claim;
  term[FME_TERM_SOURCE] = source;
  fmpq_t multiplier;
  fmpq_init(multiplier);
  fmpq_set_fmpz_frac(multiplier, p->numerator, p->denominator);
  fmpz_swap(term + FME_TERM_NUMERATOR, fmpq_numref(multiplier));
  fmpz_swap(term + FME_TERM_DENOMINATOR, fmpq_denref(multiplier));
  fmpq_clear(multiplier);
  return FME_OK;
}

/* Appends the terms of the basis's rows in the form that was last evaluated, times a fraction. */
static fme_status append_basis(prover *p, slong claim, const fmpz *numerator,
                               const fmpz *denominator, fme_ctx *ctx) {
  const fme_basis *basis = &p->program.basis;
  for (slong source = 0; source < p->rows.count; source++) {
    slong slot = fme_basis_find(basis, source);
    if (slot == 0 || basis->values.entries[slot] == 0)
      continue;
    fmpz_mul(p->numerator, basis->values.entries + slot, numerator);
    fme_vec_dot(p->denominator, fme_system_row(p->sources, source), fme_basis_vector(basis, slot),
                p->rows.width, ctx);
    fmpz_mul(p->denominator, p->denominator, denominator);
    FME_TRY(append_term(p, claim, source));
  }
  return fme_charge(ctx, p->rows.count * p->rows.width / 2);
}

/* The conflicting row, less its terms in the basis, is its value v at the vertex. So it gives -1
 * with the multiplier -1 / v. */
static fme_status refute(prover *p, fme_ctx *ctx) {
  fme_basis *basis = &p->program.basis;
  const fmpz *scale = fme_basis_vector(basis, 0), *value = basis->values.entries;
  fme_basis_evaluate(basis, fme_system_row(p->sources, p->program.conflict), ctx);
  FME_TRY(append_basis(p, 0, scale, value, ctx));
  fmpz_neg(p->numerator, scale);
  fmpz_set(p->denominator, value);
  return append_term(p, 0, p->program.conflict);
}

/* Most claims of a minimisation are multiples of a source, and need no program. */
static fme_status derive(prover *p, slong claim, fme_ctx *ctx) {
  const fmpz *form = fme_row(&p->forms, FORM), one = 1;
  fmpz *primitive = fme_row(&p->forms, PRIMITIVE);
  slong width = p->rows.width, lead = fme_vec_lead(form, width);
  _fmpz_vec_set(primitive, form, width);
  fme_vec_make_primitive(primitive, width, ctx);
  const fme_key *same = fme_keys_find(p->keys, p->rows.count, primitive, width);
  if (same && lead < width) {
    fmpz_set(p->numerator, form + lead);
    fmpz_set(p->denominator, fme_system_row(p->sources, same->index) + lead);
    return append_term(p, claim, same->index);
  }
  fme_lp_result result;
  FME_TRY(fme_program_minimize(&result, &p->program, form, ctx));
  if (result == FME_INFEASIBLE)
    return refute(p, ctx);
  return result == FME_OPTIMAL ? append_basis(p, claim, &one, &one, ctx) : FME_BAD_INPUT;
}

static fme_status derive_all(prover *p, const fme_system *claims, const fmpz *kept, fme_ctx *ctx) {
  FME_TRY(fme_rows_append_primitive(&p->rows, &p->sources->equations, ctx));
  FME_TRY(fme_rows_append_primitive(&p->rows, &p->sources->inequalities, ctx));
  FME_TRY(fme_rows_sort(&p->keys, &p->rows, ctx));
  FME_TRY(fme_program_start(&p->program, &p->rows, p->sources->equations.rows, ctx));
  FME_TRY(fme_rows_extend(&p->forms, FORMS, ctx));
  fmpz *form = fme_row(&p->forms, FORM);
  for (slong i = 0; i < fme_system_rows(claims); i++) {
    const fmpz *row = fme_system_row(claims, i);
    fme_report(ctx, "multipliers", i, fme_system_rows(claims), p->rows.count);
    for (slong column = 0; column <= claims->variables; column++)
      fmpz_set(form + (column ? kept[column - 1] : 0), row + column);
    for (int side = 0; side <= (i < claims->equations.rows); side++) {
      FME_TRY(derive(p, 2 * i + side, ctx));
      fme_vec_negate(form, p->forms.width);
    }
  }
  return FME_OK;
}

fme_status fme_find_multipliers(fme_matrix *terms, const fme_system *claims,
                                const fme_system *sources, const fmpz *kept, fme_ctx *ctx) {
  slong width = sources->variables + 1;
  prover p = {.terms = terms, .sources = sources, .rows.width = width, .forms.width = width};
  fme_status status = derive_all(&p, claims, kept, ctx);
  fmpz_clear(p.numerator);
  fmpz_clear(p.denominator);
  fme_program_clear(&p.program, ctx);
  fme_rows_clear(&p.rows, ctx);
  fme_rows_clear(&p.forms, ctx);
  fme_free(p.keys, ctx);
  return status;
}
