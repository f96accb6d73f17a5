/* Tells the format of a system from its text, and hands it to that format's reader. */
#include "format/systems/read.h"

#include <string.h>

static bool starts_ine(mz_word word) {
  return mz_word_is(word, "begin") || mz_word_is(word, "H-representation") ||
         mz_word_is(word, "V-representation");
}

/* The title of an .ine file is free text, so its keywords decide before any relation does. */
mz_format mz_detect_format(const char *text) {
  mz_cursor cursor = mz_cursor_at(text, "*%");
  bool typed = false, numeric = false;
  for (mz_word word; (word = mz_next_word(&cursor)).length > 0; mz_skip_line(&cursor)) {
    bool relation = strchr("<>=", word.start[strcspn(word.start, "<>=#\n")]) &&
                    word.start[strcspn(word.start, "<>=#\n")] != '\0';
    if (starts_ine(word) && !relation)
      return MZ_FORMAT_INE;
    typed |= relation || mz_word_is(word, "variables:");
    numeric |= mz_decimal_length(word.start) > 0;
  }
  return typed ? MZ_FORMAT_TYPED : numeric ? MZ_FORMAT_POLYLIB : MZ_FORMAT_DETECT;
}

bool mz_problem_parse(mz_problem *problem, const char *text, mz_read_options options,
                      mz_error *error) {
  mz_format format = options.format == MZ_FORMAT_DETECT ? mz_detect_format(text) : options.format;
  switch (format) {
  case MZ_FORMAT_INE:
    return mz_read_ine(problem, text, error);
  case MZ_FORMAT_POLYLIB:
    return mz_read_polylib(problem, text, error);
  case MZ_FORMAT_TYPED:
    return mz_read_typed(problem, text, options.integer, error);
  case MZ_FORMAT_DETECT:
    break;
  }
  mz_cursor cursor = mz_cursor_at(text, "*%");
  mz_word first = mz_next_word(&cursor);
  if (first.length == 0)
    return mz_fail(error, 1, "the file is empty%s",
                   text[strspn(text, " \n")] ? " but for comments" : "");
  return mz_fail(error, first.line,
                 "expected an .ine file, a PolyLib matrix or inequalities such as 0 <= i < n, "
                 "found %s",
                 mz_quote(first).text);
}
