/* Finds a projection's certificate, whichever method made the projection. */
#include "fme/base/system.h"
#include "fme/certificates/evidence.h"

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

fme_status fme_certify(fme_certificate *certificate, const fme_system *system,
                       const slong *variables, slong count, fme_ctx *ctx) {
  if (!fme_method_is_minimal(ctx->method))
    return FME_BAD_INPUT;
  FME_TRY(fme_system_set(&certificate->input, system));
  fme_matrix_reset(&certificate->kept, 1);
  fme_matrix_reset(&certificate->multipliers, FME_TERM_WIDTH);
  fme_matrix_reset(&certificate->converse, FME_TERM_WIDTH);
  fme_certificate *c = certificate;
  FME_TRY(fme_project(&c->result, &c->input, variables, count, ctx));
  FME_TRY(list_kept(c, variables, count));
  FME_TRY(fme_find_multipliers(&c->multipliers, &c->result, &c->input, c->kept.entries, ctx));
  if (count == 0 && !fme_system_is_contradiction(&c->result))
    FME_TRY(fme_find_multipliers(&c->converse, &c->input, &c->result, c->kept.entries, ctx));
  return fme_find_witnesses(&c->witnesses, &c->result, ctx);
}
