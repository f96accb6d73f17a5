#include "format/systems/problem.h"

#include "format/lexing/tokens.h"

#include <assert.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

void mz_problem_clear(mz_problem *problem) {
  for (slong k = 0; problem->names && k < problem->system.variables; k++)
    free(problem->names[k]);
  free(problem->names);
  free(problem->kept);
  fme_system_clear(&problem->system);
  fme_generators_clear(&problem->generators);
  fme_matrix_clear(&problem->objective);
  *problem = (mz_problem){0};
}

static bool set_name(mz_problem *problem, slong variable, const char *name, size_t length,
                     mz_error *error) {
  assert(variable >= 1 && variable <= problem->system.variables);
  char *copy = strndup(name, length);
  if (!copy)
    return mz_fail_memory(error);
  free(problem->names[variable - 1]);
  problem->names[variable - 1] = copy;
  return true;
}

bool mz_problem_start(mz_problem *problem, slong variables, mz_error *error) {
  fme_system_init(&problem->system, variables);
  fme_matrix_init(&problem->objective, variables + 2);
  problem->names = calloc(variables + 1, sizeof *problem->names);
  if (!problem->names)
    return mz_fail_memory(error);
  for (slong variable = 1; variable <= variables; variable++) {
    char name[24];
    if (!set_name(problem, variable, name, snprintf(name, sizeof name, "x%ld", variable), error))
      return false;
  }
  return true;
}

bool mz_problem_rename(mz_problem *problem, slong variable, mz_word name, mz_error *error) {
  problem->named = true;
  return set_name(problem, variable, name.start, name.length, error);
}

mz_word mz_unquote(mz_word word) {
  bool quoted = word.length > 2 && *word.start == '"' && word.start[word.length - 1] == '"';
  return (mz_word){word.start + 1, quoted ? word.length - 2 : 0, word.line};
}

/* In typed inequalities, `and` and `or` would not read back as names. */
static bool is_name(mz_word word) {
  return word.length > 0 && word.length <= MZ_MAX_NAME_BYTES &&
         mz_name_length(word.start) == word.length && !mz_word_is(word, "and") &&
         !mz_word_is(word, "or");
}

bool mz_lists_names(mz_cursor cursor, slong count, bool quoted) {
  for (slong k = 0; k < count; k++) {
    mz_word word = mz_next_word_on_line(&cursor);
    if (!is_name(quoted ? mz_unquote(word) : word))
      return false;
    mz_cursor later = cursor;
    for (mz_word other; (other = mz_next_word_on_line(&later)).length > 0;)
      if (other.length == word.length && memcmp(other.start, word.start, word.length) == 0)
        return false;
  }
  return mz_next_word_on_line(&cursor).length == 0;
}

void mz_problem_note(mz_problem *problem, long line, const char *format, ...) {
  if (problem->note_count == MZ_MAX_NOTES)
    return;
  mz_error *note = &problem->notes[problem->note_count++];
  va_list arguments;
  va_start(arguments, format);
  *note = (mz_error){.line = line};
  vsnprintf(note->message, sizeof note->message, format, arguments);
  va_end(arguments);
}

slong mz_problem_find(const mz_problem *problem, mz_word name) {
  slong similar = 0, count = 0;
  for (slong variable = 1; variable <= problem->system.variables; variable++) {
    if (!mz_word_is(name, problem->names[variable - 1]))
      continue;
    if (strncmp(name.start, problem->names[variable - 1], name.length) == 0)
      return variable;
    similar = variable;
    count++;
  }
  return count == 1 ? similar : 0;
}

bool mz_problem_permute(mz_problem *problem, const slong *order) {
  assert(!problem->has_generators);
  slong variables = problem->system.variables;
  char **names = calloc(variables + 1, sizeof *names);
  fmpz *objective = problem->objective.rows ? problem->objective.entries + 1 : NULL;
  fmpz *old = calloc(variables + 1, sizeof *old);
  bool done =
      names && old && fme_system_permute(&problem->system, &problem->system, order) == FME_OK;
  if (done && objective)
    memcpy(old, objective, (variables + 1) * sizeof *old);
  for (slong k = 0; done && k < variables; k++) {
    names[k] = problem->names[order[k] - 1];
    problem->named |= order[k] != k + 1;
    if (objective)
      objective[k + 1] = old[order[k]];
  }
  free(old);
  free(done ? problem->names : names);
  if (done) {
    free(problem->kept);
    problem->names = names;
    problem->kept = NULL;
    problem->parameters = 0;
  }
  return done;
}
