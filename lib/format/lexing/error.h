/* Why a file was refused. */
#ifndef MOTZKIN_FORMAT_ERROR_H
#define MOTZKIN_FORMAT_ERROR_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
  long line;  /* from 1, or 0 if it is about the whole file */
  bool limit; /* the file may be right, but is past a stated limit */
  char message[400];
} mz_error;

/* Each fills in the error and returns false. */
bool mz_fail(mz_error *error, long line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool mz_fail_limit(mz_error *error, long line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool mz_fail_memory(mz_error *error);

#endif
