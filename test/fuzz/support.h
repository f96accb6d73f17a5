/* What the fuzz targets share. A broken property aborts, which libFuzzer reports with the input. */
#ifndef FUZZ_SUPPORT_H
#define FUZZ_SUPPORT_H

#include "format/lexing/text.h"

#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define REQUIRE(condition) ((condition) ? (void)0 : fuzz_fail(__FILE__, __LINE__, #condition))
_Noreturn void fuzz_fail(const char *file, int line, const char *condition);

/* Whether it is valid UTF-8 without control characters, those in `allowed` aside. */
bool fuzz_is_plain_text(const char *text, const char *allowed);

/* A refusal must give a cause, as one line that is safe to print. */
void fuzz_check_refusal(const mz_error *error);

/* Returns the decoded text for the caller to free, or NULL if it was properly refused. */
char *fuzz_decode(const uint8_t *data, size_t size);

typedef struct {
  FILE *stream;
  char *text;
  size_t length;
} fuzz_output;

FILE *fuzz_output_open(fuzz_output *output);
/* Returns what was written, for the caller to free. */
char *fuzz_output_close(fuzz_output *output);

#endif
