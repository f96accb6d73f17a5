#include "support.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void string_list_push(string_list *list, const char *item) {
  if (list->count + 2 > list->capacity) {
    list->capacity = 2 * list->capacity + 16;
    list->items = allocated(realloc(list->items, list->capacity * sizeof *list->items));
  }
  list->items[list->count++] = (char *)item;
  list->items[list->count] = NULL;
}

void die(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  fputs(WRAPPER_NAME ": error: ", stderr);
  vfprintf(stderr, format, arguments);
  fputc('\n', stderr);
  va_end(arguments);
  exit(EXIT_FAILURE);
}

char *string_format(const char *format, ...) {
  char *text;
  va_list arguments;
  va_start(arguments, format);
  int length = vasprintf(&text, format, arguments);
  va_end(arguments);
  return allocated(length < 0 ? NULL : text);
}

bool string_starts_with(const char *text, const char *prefix) {
  return strncmp(text, prefix, strlen(prefix)) == 0;
}

void *allocated(void *memory) {
  if (memory == NULL)
    die("out of memory");
  return memory;
}
