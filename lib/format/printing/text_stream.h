/* What the printers of trees and sets share: a stream into a string, and names. */
#ifndef MOTZKIN_FORMAT_TEXT_STREAM_H
#define MOTZKIN_FORMAT_TEXT_STREAM_H

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "motzkin/print.h"

typedef struct {
  FILE *out;
  char *text;
  size_t length;
  mz_names names;
} text_stream;

static inline bool text_stream_open(text_stream *stream, const mz_names *names) {
  *stream = (text_stream){.names = names ? *names : (mz_names){0}};
  stream->out = open_memstream(&stream->text, &stream->length);
  return stream->out != NULL;
}

/* Returns the string, or NULL if a write failed. */
static inline char *text_stream_close(text_stream *stream) {
  bool failed = ferror(stream->out) != 0;
  if (fclose(stream->out) == 0 && !failed)
    return stream->text;
  free(stream->text);
  return NULL;
}

static inline void print_name(FILE *out, const char *const *names, char prefix, int64_t index) {
  if (names)
    fputs(names[index], out);
  else
    fprintf(out, "%c%" PRId64, prefix, index + 1);
}

static inline uint64_t magnitude_of(int64_t value) {
  return value < 0 ? 0 - (uint64_t)value : (uint64_t)value;
}

#endif
