/* Names from a file become C identifiers, so they can never be more than names in generated code.
 */
#include "format/cloog/nest.h"

#include <stdlib.h>
#include <string.h>

/* C's keywords up to C23, the macros that compilers predefine, and the output's own names. */
static const char RESERVED[] =
    " alignas alignof asm auto bool break case char const constexpr continue default defined do"
    " double else enum extern false float for goto if inline int long nullptr register restrict"
    " return short signed sizeof static static_assert struct switch thread_local true typedef"
    " typeof typeof_unqual union unsigned void volatile while linux unix i386"
    " ceild floord max min mod print_visit ";

static bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

static bool is_reserved(const char *name) {
  size_t length = strlen(name);
  if (name[0] == 'S' && length > 1 && strspn(name + 1, "0123456789") == length - 1)
    return true;
  for (const char *at = strstr(RESERVED, name); at; at = strstr(at + 1, name))
    if (at[-1] == ' ' && at[length] == ' ')
      return true;
  return false;
}

/* A name that stays as it is keeps its spelling against those before it that change. */
static bool is_taken(const mz_scan_input *nest, int index, const char *name, bool changed) {
  for (int i = 0; i < (changed ? nest->name_count : index); i++)
    if (i != index && nest->names[i] && strcmp(nest->names[i], name) == 0)
      return true;
  return is_reserved(name);
}

/* C reserves a leading underscore unless a small letter or a digit follows. */
static void spell(char *out, const char *name) {
  bool underscore = name[0] == '_' && (mz_is_digit(name[1]) || (name[1] >= 'a' && name[1] <= 'z'));
  if (!is_letter(name[0]) && !underscore)
    *out++ = 'v';
  for (; *name; name++)
    *out++ = is_letter(*name) || mz_is_digit(*name) ? *name : '_';
  *out = '\0';
}

bool mz_scan_input_make_identifier(mz_scan_input *nest, int index, char **old) {
  enum { SUFFIX_BYTES = 16 };
  char *name = nest->names[index];
  *old = NULL;
  if (!name)
    return true;
  char *identifier = malloc(strlen(name) + 1 + SUFFIX_BYTES);
  if (!identifier)
    return false;
  spell(identifier, name);
  size_t length = strlen(identifier);
  for (int suffix = 2; is_taken(nest, index, identifier, strcmp(identifier, name) != 0); suffix++)
    snprintf(identifier + length, SUFFIX_BYTES, "_%d", suffix);
  nest->names[index] = identifier;
  if (strcmp(identifier, name) == 0)
    free(name);
  else
    *old = name;
  return true;
}

/* The space becomes an underscore, and a name that changes gives way to all others. */
static bool invent_name(mz_scan_input *nest, int index, const char *stem, const char *suffix) {
  size_t size = strlen(stem) + strlen(suffix) + sizeof " ";
  char *old = NULL;
  nest->names[index] = malloc(size);
  if (!nest->names[index])
    return false;
  snprintf(nest->names[index], size, "%s %s", stem, suffix);
  bool named = mz_scan_input_make_identifier(nest, index, &old);
  free(old);
  return named;
}

bool mz_scan_input_name_others(mz_scan_input *nest, const mz_tree *tree) {
  int first = nest->context.parameters;
  int half = tree->variables / 2;
  if (first + tree->variables > nest->name_count) {
    char **names = realloc(nest->names, (size_t)(first + tree->variables) * sizeof *names);
    if (!names)
      return false;
    for (nest->names = names; nest->name_count < first + tree->variables; nest->name_count++)
      names[nest->name_count] = NULL;
  }
  for (int k = first; k < first + half; k++) {
    char number[16];
    snprintf(number, sizeof number, "%d", k - first + 1);
    if (!nest->names[k] && !invent_name(nest, k, "level", number))
      return false;
    if (!invent_name(nest, k + half, nest->names[k], "block"))
      return false;
  }
  return true;
}
