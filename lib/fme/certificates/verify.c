/* The certificate checker. It shares no code with elimination: it includes no private header, and
 * calls only FLINT. */
#include <fme/certificate.h>

#include <flint/fmpq_vec.h>
#include <flint/fmpz_vec.h>

static bool is_between(const fmpz *x, slong low, slong high) {
  return fmpz_cmp_si(x, low) >= 0 && fmpz_cmp_si(x, high) <= 0;
}

static bool has_shape(const fme_system *system) {
  return system->variables >= 0 && system->equations.columns == system->variables + 1 &&
         system->inequalities.columns == system->variables + 1;
}

static bool terms_have_shape(const fme_matrix *terms, const fme_system *claims,
                             const fme_system *sources) {
  if (terms->columns != FME_TERM_WIDTH)
    return false;
  for (slong k = 0, claim = 0; k < terms->rows; k++) {
    const fmpz *term = fme_matrix_row(terms, k);
    if (!is_between(term + FME_TERM_CLAIM, claim, 2 * fme_system_rows(claims) - 1) ||
        !is_between(term + FME_TERM_SOURCE, 0, fme_system_rows(sources) - 1) ||
        fmpz_sgn(term + FME_TERM_DENOMINATOR) <= 0)
      return false;
    claim = term[FME_TERM_CLAIM];
    if (claim % 2 == 1 && claim / 2 >= claims->equations.rows)
      return false;
  }
  return true;
}

static bool is_well_formed(const fme_certificate *c) {
  if (!has_shape(&c->input) || !has_shape(&c->result) || c->kept.columns != 1 ||
      c->kept.rows != c->result.variables || c->witnesses.rows != fme_system_rows(&c->result) ||
      c->witnesses.columns != c->result.variables + 1)
    return false;
  for (slong k = 0; k < c->kept.rows; k++)
    if (!is_between(c->kept.entries + k, k ? c->kept.entries[k - 1] + 1 : 1, c->input.variables))
      return false;
  return terms_have_shape(&c->multipliers, &c->result, &c->input) &&
         terms_have_shape(&c->converse, &c->input, &c->result);
}

/* Subtracts a term from the form. Fails if it multiplies an inequality by a negative number. */
static bool subtract_term(fmpq *form, const fmpz *term, const fme_system *sources) {
  const fmpz *source = fme_system_row(sources, term[FME_TERM_SOURCE]);
  fmpq_t multiplier, product;
  fmpq_init(multiplier);
  fmpq_init(product);
  fmpq_set_fmpz_frac(multiplier, term + FME_TERM_NUMERATOR, term + FME_TERM_DENOMINATOR);
  for (slong column = 0; column <= sources->variables; column++) {
    fmpq_mul_fmpz(product, multiplier, source + column);
    fmpq_sub(form + column, form + column, product);
  }
  bool allowed = term[FME_TERM_SOURCE] < sources->equations.rows || fmpq_sgn(multiplier) >= 0;
  fmpq_clear(multiplier);
  fmpq_clear(product);
  return allowed;
}

/* Whether a claim's form, less its terms, is a non-negative constant. Moves `next` past them. */
static bool is_derived(slong *next, const fme_matrix *terms, slong claim, const fme_system *claims,
                       const fme_system *sources, const fmpz *kept) {
  fmpq *form = _fmpq_vec_init(sources->variables + 1);
  for (slong column = 0; column <= claims->variables; column++)
    fmpz_mul_si(fmpq_numref(form + (column ? kept[column - 1] : 0)),
                fme_system_row(claims, claim / 2) + column, claim % 2 ? -1 : 1);
  bool valid = true;
  for (; *next < terms->rows && fme_matrix_row(terms, *next)[FME_TERM_CLAIM] == claim; ++*next)
    valid &= subtract_term(form, fme_matrix_row(terms, *next), sources);
  valid &= fmpq_sgn(form) >= 0;
  for (slong column = 1; column <= sources->variables; column++)
    valid &= fmpq_is_zero(form + column);
  _fmpq_vec_clear(form, sources->variables + 1);
  return valid;
}

static bool all_derived(slong *row, const fme_matrix *terms, const fme_system *claims,
                        const fme_system *sources, const fmpz *kept) {
  slong next = 0;
  for (*row = 0; *row < fme_system_rows(claims); ++*row)
    for (int side = 0; side <= (*row < claims->equations.rows); side++)
      if (!is_derived(&next, terms, 2 * *row + side, claims, sources, kept))
        return false;
  return true;
}

/* Every witness meets every row, so this sums in two words where it can. */
static int sign_at(const fmpz *row, const fmpz *point, slong length) {
  __extension__ typedef __int128 wide;
  wide sum = 0;
  slong k = 0;
  while (k < length && !COEFF_IS_MPZ(row[k]) && !COEFF_IS_MPZ(point[k]) &&
         !__builtin_add_overflow(sum, (wide)row[k] * point[k], &sum))
    k++;
  if (k == length)
    return (sum > 0) - (sum < 0);
  fmpz_t value = {0};
  _fmpz_vec_dot(value, row, point, length);
  int sign = fmpz_sgn(value);
  fmpz_clear(value);
  return sign;
}

static bool holds_at(const fme_system *system, slong i, const fmpz *point) {
  int sign = sign_at(fme_system_row(system, i), point, system->variables + 1);
  return i < system->equations.rows ? sign == 0 : sign >= 0;
}

static bool all_needed(slong *row, const fme_certificate *c) {
  for (*row = 0; *row < fme_system_rows(&c->result); ++*row) {
    const fmpz *point = fme_matrix_row(&c->witnesses, *row);
    if (fmpz_sgn(point) <= 0)
      return false;
    for (slong i = 0; i < fme_system_rows(&c->result); i++)
      if (holds_at(&c->result, i, point) == (i == *row))
        return false;
  }
  return true;
}

static bool is_plainly_empty(const fme_system *system) {
  const fme_matrix *rows = &system->inequalities;
  return rows->rows == 1 && fmpz_sgn(rows->entries) < 0 &&
         _fmpz_vec_is_zero(rows->entries + 1, system->variables);
}

fme_verdict fme_certificate_verify(slong *row, const fme_certificate *c) {
  *row = 0;
  if (!is_well_formed(c))
    return FME_MALFORMED;
  if (!all_derived(row, &c->multipliers, &c->result, &c->input, c->kept.entries))
    return FME_BAD_MULTIPLIER;
  if (!all_needed(row, c))
    return FME_BAD_WITNESS;
  if (is_plainly_empty(&c->result))
    return FME_PROVED_EQUAL;
  if (c->result.variables < c->input.variables)
    return FME_PROVED_CONTAINS;
  return all_derived(row, &c->converse, &c->input, &c->result, c->kept.entries) ? FME_PROVED_EQUAL
                                                                                : FME_BAD_CONVERSE;
}
