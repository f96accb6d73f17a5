/* Certificates of random projections hold, and forged ones do not. */
#include "support.h"

#include <fme/certificate.h>

static void random_certificates_hold(void **state) {
  rng random = {1};
  fme_system system;
  fme_certificate certificate;
  fme_system_init(&system, 0);
  fme_certificate_init(&certificate);
  for (int k = case_count(3000); k > 0; k--) {
    slong gone[MOST_VARIABLES], count = 0, row;
    random_system(&system, &random);
    for (slong variable = system.variables; variable > 0; variable--)
      if (random_between(&random, 0, 2) == 0)
        gone[count++] = variable;
    assert_ok(fme_certify(&certificate, &system, gone, count, *state));
    bool complete = count == 0 || fme_system_is_contradiction(&certificate.result);
    assert_int_equal(fme_certificate_verify(&row, &certificate),
                     complete ? FME_PROVED_EQUAL : FME_PROVED_CONTAINS);
  }
  fme_system_clear(&system);
  fme_certificate_clear(&certificate);
}

/* Changes one entry, checks the verdict, and changes it back. */
static void assert_forgery(fme_certificate *certificate, fmpz *entry, slong value,
                           fme_verdict verdict) {
  slong row, old = *entry;
  *entry = value;
  assert_int_equal(fme_certificate_verify(&row, certificate), verdict);
  *entry = old;
  assert_true(fme_certificate_verify(&row, certificate) <= FME_PROVED_CONTAINS);
}

static void certify(fme_certificate *c, slong variables, const char *rows, slong gone,
                    fme_ctx *ctx) {
  parse_system(&c->input, variables, rows);
  assert_ok(fme_certify(c, &c->input, (slong[]){1}, gone, ctx));
}

static void forgeries_fail(void **state) {
  fme_certificate c;
  fme_certificate_init(&c);
  certify(&c, 2, "0 1 0; 0 -1 1; 5 0 -1", 1, *state);
  assert_system(&c.result, 1, "0 1; 5 -1");
  fmpz *term = c.multipliers.entries;
  assert_forgery(&c, c.result.inequalities.entries + 2, 4, FME_BAD_MULTIPLIER);
  assert_forgery(&c, c.input.inequalities.entries, 1, FME_BAD_MULTIPLIER);
  assert_forgery(&c, c.kept.entries, 1, FME_BAD_MULTIPLIER);
  assert_forgery(&c, term + FME_TERM_NUMERATOR, 2, FME_BAD_MULTIPLIER);
  assert_forgery(&c, c.witnesses.entries + 1, 1, FME_BAD_WITNESS);
  assert_forgery(&c, c.witnesses.entries, 0, FME_BAD_WITNESS);
  assert_forgery(&c, term + FME_TERM_SOURCE, 3, FME_MALFORMED);
  assert_forgery(&c, term + FME_TERM_DENOMINATOR, 0, FME_MALFORMED);
  assert_forgery(&c, term + FME_TERM_CLAIM, 1, FME_MALFORMED);
  assert_forgery(&c, c.kept.entries, 3, FME_MALFORMED);

  certify(&c, 1, "0 1; 1 1", 0, *state);
  assert_forgery(&c, c.input.inequalities.entries + 2, -1, FME_BAD_CONVERSE);
  fme_certificate_clear(&c);
}

/* x >= 0 does not give -x >= 0 by the multiplier -1, nor x = 0 by one claim alone. */
static void inequalities_are_not_equations(void **state) {
  slong row;
  fme_certificate c;
  fme_certificate_init(&c);
  certify(&c, 2, "= 0 0 1", 1, *state);
  assert_int_equal(fme_certificate_verify(&row, &c), FME_PROVED_CONTAINS);
  parse_system(&c.input, 2, "0 0 1");
  assert_int_equal(fme_certificate_verify(&row, &c), FME_BAD_MULTIPLIER);
  c.multipliers.rows--;
  assert_int_equal(fme_certificate_verify(&row, &c), FME_BAD_MULTIPLIER);
  fme_certificate_clear(&c);
}

int main(void) {
  const struct CMUnitTest tests[] = {context_test(random_certificates_hold),
                                     context_test(forgeries_fail),
                                     context_test(inequalities_are_not_equations)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
