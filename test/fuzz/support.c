#include "support.h"

#include <stdlib.h>
#include <string.h>

void fuzz_fail(const char *file, int line, const char *condition) {
  fprintf(stderr, "%s:%d: does not hold: %s\n", file, line, condition);
  abort();
}

bool fuzz_is_plain_text(const char *text, const char *allowed) {
  for (size_t length; *text != '\0'; text += length) {
    length = mz_utf8_length(text);
    if (length == 0 || ((unsigned char)*text < ' ' && !strchr(allowed, *text)))
      return false;
  }
  return true;
}

void fuzz_check_refusal(const mz_error *error) {
  REQUIRE(error->line >= 0);
  REQUIRE(error->message[0] != '\0');
  REQUIRE(fuzz_is_plain_text(error->message, ""));
}

char *fuzz_decode(const uint8_t *data, size_t size) {
  mz_error error = {0};
  char *text = mz_text_decode(data, size, &error);
  if (!text)
    fuzz_check_refusal(&error);
  return text;
}

FILE *fuzz_output_open(fuzz_output *output) {
  output->stream = open_memstream(&output->text, &output->length);
  REQUIRE(output->stream);
  return output->stream;
}

char *fuzz_output_close(fuzz_output *output) {
  REQUIRE(fclose(output->stream) == 0);
  return output->text;
}
