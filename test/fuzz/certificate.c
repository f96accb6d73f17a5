/* The reader of certificates, and the verifier, which must never accept a false claim. */
#include "support.h"

#include "format/printing/write.h"
#include "format/systems/certificate_file.h"

#include <stdlib.h>

enum { WORK = 1000000 };

/* The input and the result then have one minimal form. */
static void check_same_polyhedron(const fme_certificate *certificate) {
  fme_ctx *ctx = fme_ctx_new();
  REQUIRE(ctx);
  fme_ctx_set_work_limit(ctx, WORK);
  fme_system input, result;
  fme_system_init(&input, 0);
  fme_system_init(&result, 0);
  if (fme_minimize(&input, &certificate->input, ctx) == FME_OK &&
      fme_minimize(&result, &certificate->result, ctx) == FME_OK)
    REQUIRE(fme_system_equal(&input, &result) ||
            (fme_system_is_contradiction(&input) && fme_system_is_contradiction(&result)));
  fme_system_clear(&input);
  fme_system_clear(&result);
  fme_ctx_free(ctx);
}

static void check_reads_back(const fme_certificate *certificate, fme_verdict verdict) {
  fuzz_output output;
  mz_write_certificate(fuzz_output_open(&output), certificate);
  char *text = fuzz_output_close(&output);
  fme_certificate copy;
  fme_certificate_init(&copy);
  mz_error error = {0};
  slong row;
  if (mz_read_certificate(&copy, text, &error))
    REQUIRE(fme_certificate_verify(&row, &copy) == verdict);
  else
    REQUIRE(error.limit);
  fme_certificate_clear(&copy);
  free(text);
}

static void check_accepted(const fme_certificate *certificate) {
  slong row;
  fme_verdict verdict = fme_certificate_verify(&row, certificate);
  if (verdict == FME_PROVED_EQUAL)
    check_same_polyhedron(certificate);
  if (verdict == FME_PROVED_EQUAL || verdict == FME_PROVED_CONTAINS)
    check_reads_back(certificate, verdict);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  char *text = fuzz_decode(data, size);
  if (!text)
    return 0;
  mz_is_certificate(text);
  fme_certificate certificate;
  fme_certificate_init(&certificate);
  mz_error error = {0};
  if (mz_read_certificate(&certificate, text, &error))
    check_accepted(&certificate);
  else
    fuzz_check_refusal(&error);
  fme_certificate_clear(&certificate);
  free(text);
  return 0;
}
