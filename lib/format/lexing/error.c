#include "format/lexing/error.h"

#include <stdarg.h>
#include <stdio.h>

bool mz_fail(mz_error *error, long line, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  *error = (mz_error){.line = line};
  vsnprintf(error->message, sizeof error->message, format, arguments);
  va_end(arguments);
  return false;
}

bool mz_fail_limit(mz_error *error, long line, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  *error = (mz_error){.line = line, .limit = true};
  vsnprintf(error->message, sizeof error->message, format, arguments);
  va_end(arguments);
  return false;
}

bool mz_fail_memory(mz_error *error) { return mz_fail_limit(error, 0, "out of memory"); }
