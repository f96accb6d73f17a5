/* Formats that we do not read, recognised so that a message can name them. */
#ifndef MOTZKIN_FORMAT_FOREIGN_H
#define MOTZKIN_FORMAT_FOREIGN_H

#include "format/lexing/text.h"

typedef struct {
  const char *name; /* such as "an MPS file", or NULL */
  long line;
} mz_foreign;

/* For text that our readers refuse. With `matrices`, only the formats that the reader of PolyLib's
 * matrices might take for its own, since it passes over text. */
mz_foreign mz_find_foreign(const char *text, bool matrices);

#endif
