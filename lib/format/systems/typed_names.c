#include "format/systems/typed_names.h"

#include "format/lexing/tokens.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct {
  mz_word word;
  bool parameter;
  mz_word last_use;
} entry;

typedef struct {
  mz_problem *problem;
  mz_error *error;
  entry *entries;
  slong count;
  bool closed; /* a line `variables:` lists them all */
} table;

static bool same_spelling(mz_word a, mz_word b) {
  return a.length == b.length && memcmp(a.start, b.start, a.length) == 0;
}

/* The entry of this spelling, or else one that differs only in case, or NULL. */
static entry *find(const table *t, mz_word word) {
  entry *similar = NULL;
  for (entry *e = t->entries; e < t->entries + t->count; e++) {
    if (e->word.length != word.length || strncasecmp(e->word.start, word.start, word.length) != 0)
      continue;
    if (same_spelling(e->word, word))
      return e;
    similar = e;
  }
  return similar;
}

static bool add(table *t, entry e) {
  if (e.word.length > MZ_MAX_NAME_BYTES)
    return mz_fail_limit(t->error, e.word.line, "the name %s is longer than the limit of %d bytes",
                         mz_quote(e.word).text, MZ_MAX_NAME_BYTES);
  if (t->count == MZ_MAX_VARIABLES)
    return mz_fail_limit(t->error, e.word.line, "there are more than the limit of %d variables",
                         MZ_MAX_VARIABLES);
  t->entries[t->count++] = e;
  return true;
}

static bool declare(table *t, mz_word word, bool parameter) {
  entry *known = find(t, word);
  if (!known || !same_spelling(known->word, word))
    return add(t, (entry){.word = word, .parameter = parameter});
  if (known->parameter == parameter)
    return mz_fail(t->error, word.line, "%s is declared twice", mz_quote(word).text);
  known->parameter = true;
  return true;
}

static bool collect_declarations(table *t, const char *text) {
  int heading = 0;
  for (mz_lexer lexer = mz_lexer_start(text); lexer.kind != MZ_TOKEN_END; mz_lexer_next(&lexer)) {
    if (lexer.kind == MZ_TOKEN_VARIABLES || lexer.kind == MZ_TOKEN_PARAMETERS)
      heading = lexer.kind;
    else if (lexer.kind != MZ_TOKEN_NAME && lexer.kind != ',')
      heading = 0;
    t->closed |= heading == MZ_TOKEN_VARIABLES;
    if (heading && lexer.kind == MZ_TOKEN_NAME &&
        !declare(t, lexer.word, heading == MZ_TOKEN_PARAMETERS))
      return false;
  }
  return true;
}

/* Case is ignored, but whoever writes n < N means two variables. */
static bool check_case(table *t, entry *known, mz_word word, const char *relation_start) {
  mz_word last = known->last_use;
  known->last_use = word;
  if (last.start && last.start >= relation_start && !same_spelling(last, word))
    return mz_fail(t->error, word.line,
                   "%s and %s differ only in case; spell them alike, or list both on a line "
                   "'variables:' to keep them apart",
                   mz_quote(last).text, mz_quote(word).text);
  if (!same_spelling(known->word, word) && t->problem->note_count == 0)
    mz_problem_note(t->problem, word.line,
                    "%s is read as %s; list both on a line 'variables:' to keep them apart",
                    mz_quote(word).text, mz_quote(known->word).text);
  return true;
}

static bool use(table *t, mz_word word, const char *relation_start) {
  entry *known = find(t, word);
  if (known)
    return check_case(t, known, word, relation_start);
  if (mz_spells_infinity(word))
    return true;
  if (t->closed)
    return mz_fail(t->error, word.line, "%s is not among the declared variables",
                   mz_quote(word).text);
  return add(t, (entry){.word = word, .last_use = word});
}

static bool collect_uses(table *t, const char *text) {
  const char *relation_start = text;
  slong relations = 0;
  for (mz_lexer lexer = mz_lexer_start(text); lexer.kind != MZ_TOKEN_END; mz_lexer_next(&lexer)) {
    if (lexer.kind == MZ_TOKEN_NEWLINE || lexer.kind == MZ_TOKEN_AND || lexer.kind == ',')
      relation_start = lexer.word.start;
    if (lexer.kind == MZ_TOKEN_NAME && !use(t, lexer.word, relation_start))
      return false;
    if (lexer.kind == MZ_TOKEN_RELATION &&
        !mz_check_size(++relations, t->count + 1, lexer.word.line, t->error))
      return false;
  }
  return true;
}

static bool name_variables(const table *t) {
  slong variable = 0;
  if (!mz_problem_start(t->problem, t->count, t->error))
    return false;
  for (int parameter = 0; parameter <= 1; parameter++)
    for (const entry *e = t->entries; e < t->entries + t->count; e++) {
      if (e->parameter != parameter)
        continue;
      t->problem->parameters += parameter;
      if (!mz_problem_rename(t->problem, ++variable, e->word, t->error))
        return false;
    }
  return true;
}

bool mz_collect_names(mz_problem *problem, const char *text, mz_error *error) {
  table t = {problem, error, malloc(MZ_MAX_VARIABLES * sizeof(entry)), 0, false};
  bool named = t.entries
                   ? collect_declarations(&t, text) && collect_uses(&t, text) && name_variables(&t)
                   : mz_fail_memory(error);
  free(t.entries);
  return named;
}
