/* Errors, strings and lists. The wrapper ends in exec or exit, so nothing is ever freed. */
#ifndef WRAPPER_SUPPORT_H
#define WRAPPER_SUPPORT_H

#include <stdbool.h>
#include <stddef.h>

/* A zeroed list is empty. Once it has items, a NULL follows the last, as exec wants. */
typedef struct {
  char **items;
  size_t count, capacity;
} string_list;

void string_list_push(string_list *list, const char *item);

__attribute__((format(printf, 1, 2))) _Noreturn void die(const char *format, ...);
__attribute__((format(printf, 1, 2))) char *string_format(const char *format, ...);
bool string_starts_with(const char *text, const char *prefix);

/* Returns `memory`, the result of an allocation, unless that failed. */
void *allocated(void *memory);

#endif
