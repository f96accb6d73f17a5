#include "format/systems/foreign.h"

#include <string.h>
#include <strings.h>

static bool is_among(mz_word word, const char *const *keywords) {
  while (*keywords && !mz_word_is(word, *keywords))
    keywords++;
  return *keywords != NULL;
}

static bool line_has(mz_word first, const char *part) {
  size_t length = strlen(part);
  for (const char *at = first.start; *at && *at != '\n'; at++)
    if (*at == *part && strncmp(at, part, length) == 0)
      return true;
  return false;
}

/* The first words of a line. */
typedef struct {
  mz_word first, second, third;
  long index; /* among the lines that are not blank */
  bool after_relation;
} line;

static bool is_normaliz(const line *l) {
  static const char *const types[] = {"inequalities",       "equations",
                                      "inhom_inequalities", "inhom_equations",
                                      "congruences",        "cone",
                                      "polytope",           "vertices",
                                      "polyhedron",         "integral_closure",
                                      "normalization",      "hyperplanes",
                                      "cone_and_lattice",   NULL};
  /* Descriptions after a PolyLib matrix may use these words too, but as headings, in capitals. */
  return mz_word_is(l->first, "amb_space") ||
         (is_among(l->first, types) && *l->first.start >= 'a' && l->third.length == 0 &&
          (l->second.length == 0 || mz_is_digit(*l->second.start)));
}

static bool is_cloog(const line *l) {
  static const char *const languages[] = {"c", "f", "<OpenScop>", NULL};
  return l->index == 0 && l->second.length == 0 && is_among(l->first, languages);
}

static bool is_mps(const line *l) {
  static const char *const sections[] = {"ROWS", "COLUMNS", "ENDATA", NULL};
  return l->second.length == 0 && is_among(l->first, sections);
}

/* PIP's own lists, or piplib's matrices with the big parameter's -1 between them. */
static bool is_pip(const line *l) {
  return line_has(l->first, "#[") ||
         (l->index > 0 && mz_word_is(l->first, "-1") && l->second.length == 0);
}

static bool is_isl(const line *l) {
  return *l->first.start == '{' || line_has(l->first, "-> {") || line_has(l->first, "->{") ||
         line_has(l->first, ":=");
}

/* CPLEX's sections, or lp_solve's comments and declarations. */
static bool is_lp(const line *l) {
  static const char *const sections[] = {"end",      "bounds", "general", "generals", "binary",
                                         "binaries", "st",     "st.",     NULL};
  static const char *const declarations[] = {"int", "bin", "sec", "free", NULL};
  return (l->after_relation && l->second.length == 0 && is_among(l->first, sections)) ||
         *l->first.start == '\\' || strncmp(l->first.start, "/*", 2) == 0 ||
         (is_among(l->first, declarations) && line_has(l->first, ";") && !line_has(l->first, "="));
}

static const struct {
  bool (*shows)(const line *l);
  const char *name;
  bool matrices;
} formats[] = {{is_normaliz, "a Normaliz file", true},
               {is_cloog, "a CLooG file, which only 'fme scan' takes", true},
               {is_mps, "an MPS file", false},
               {is_pip, "a PIP file", false},
               {is_isl, "a set or map of isl", false},
               {is_lp, "an LP file", false}};

mz_foreign mz_find_foreign(const char *text, bool matrices) {
  for (size_t k = 0; k < sizeof formats / sizeof *formats; k++) {
    mz_cursor cursor = mz_cursor_at(text, "*%");
    for (line l = {0};
         (formats[k].matrices || !matrices) && (l.first = mz_next_word(&cursor)).length > 0;
         l.index++, mz_skip_line(&cursor)) {
      l.second = mz_next_word_on_line(&cursor);
      l.third = mz_next_word_on_line(&cursor);
      if (formats[k].shows(&l))
        return (mz_foreign){formats[k].name, l.first.line};
      l.after_relation |=
          line_has(l.first, "=") || line_has(l.first, "<") || line_has(l.first, ">");
    }
  }
  return (mz_foreign){0};
}
