/* Tells the format of a system from its text, and hands it to that format's reader. */
#include "format/systems/read.h"

#include "format/systems/foreign.h"

#include <string.h>

static bool starts_ine(mz_word word) {
  return mz_word_is(word, "begin") || mz_word_is(word, "H-representation") ||
         mz_word_is(word, "V-representation");
}

/* Two numbers in a row, which no typed inequality starts with. */
static bool starts_matrix(mz_word first, mz_cursor cursor) {
  return mz_is_count(first) && mz_is_count(mz_next_word_on_line(&cursor));
}

/* The title of an .ine file is free text, as is all around a PolyLib matrix, so keywords and
 * matrices decide before any relation does. */
mz_format mz_detect_format(const char *text) {
  mz_cursor cursor = mz_cursor_at(text, "*%");
  bool typed = false, numeric = false;
  int matrix_lines = 0;
  for (mz_word word; (word = mz_next_word(&cursor)).length > 0; mz_skip_line(&cursor)) {
    char stop = word.start[strcspn(word.start, "<>=#\n")];
    bool relation = stop != '\0' && strchr("<>=", stop);
    if (starts_ine(word) && !relation)
      return MZ_FORMAT_INE;
    if (mz_starts_porta_rows(word) && !relation)
      return MZ_FORMAT_PORTA;
    /* After an inequality, a single such line is more likely a slip. */
    matrix_lines += starts_matrix(word, cursor) * (typed || relation ? 1 : 2);
    typed |= relation || mz_word_is(word, "variables:");
    numeric |= mz_decimal_length(word.start) > 0;
  }
  return typed && matrix_lines < 2 ? MZ_FORMAT_TYPED
         : numeric                 ? MZ_FORMAT_POLYLIB
                                   : MZ_FORMAT_DETECT;
}

static bool read_as(mz_problem *problem, const char *text, mz_read_options options,
                    mz_error *error) {
  switch (options.format) {
  case MZ_FORMAT_INE:
    return mz_read_ine(problem, text, error);
  case MZ_FORMAT_POLYLIB:
    return mz_read_polylib(problem, text, error);
  case MZ_FORMAT_TYPED:
    return mz_read_typed(problem, text, options.integer, error);
  case MZ_FORMAT_PORTA:
    return mz_read_porta(problem, text, error);
  case MZ_FORMAT_DETECT:
    break;
  }
  mz_cursor cursor = mz_cursor_at(text, "*%");
  mz_word first = mz_next_word(&cursor);
  if (first.length == 0)
    return mz_fail(error, 1, "the file is empty%s",
                   text[strspn(text, " \n")] ? " but for comments" : "");
  return mz_fail(error, first.line,
                 "expected an .ine file, a PolyLib matrix, a PORTA file or inequalities such as 0 "
                 "<= i < n, found %s",
                 mz_quote(first).text);
}

bool mz_problem_parse(mz_problem *problem, const char *text, mz_read_options options,
                      mz_error *error) {
  if (options.format != MZ_FORMAT_DETECT)
    return read_as(problem, text, options, error);
  options.format = mz_detect_format(text);
  bool read = read_as(problem, text, options, error);
  if (options.format == MZ_FORMAT_INE || options.format == MZ_FORMAT_PORTA ||
      (read && options.format == MZ_FORMAT_TYPED))
    return read;
  mz_foreign foreign = mz_find_foreign(text, read);
  return foreign.name
             ? mz_fail(error, foreign.line,
                       "this looks like %s; fme reads the .ine and .ext of cddlib and lrs, PolyLib "
                       "matrices, PORTA's .ieq and .poi, and inequalities such as 0 <= i < n",
                       foreign.name)
             : read;
}
