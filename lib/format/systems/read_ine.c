/* The H- and V-representations of cddlib and lrs. */
#include "format/systems/generators.h"
#include "format/systems/read.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct {
  mz_problem *problem;
  mz_error *error;
  const char *text;
  mz_cursor cursor;
  mz_row row;
  fme_matrix rows;
  bool *equations; /* for each row; of generators, the lines */
  bool nonnegative;
  bool inequalities, generators; /* what the file says that its rows are */
  long negative_line;            /* the first on which a row starts with a negative number */
  long begin_line;
  bool counted; /* the matrix has been read, so options can be checked against it */
} reader;

static bool starts_number(mz_word word) {
  return word.length > 0 &&
         mz_decimal_length(word.start + (*word.start == '-' || *word.start == '+')) > 0;
}

/* The length of the keyword for a list of equations that the word starts with, or 0. */
static size_t equations_keyword_length(mz_word word) {
  static const char *const keywords[] = {"linearity", "equality", "partial_enum"};
  for (size_t k = 0; k < sizeof keywords / sizeof *keywords; k++)
    if (strncasecmp(word.start, keywords[k], strlen(keywords[k])) == 0)
      return strlen(keywords[k]);
  return 0;
}

static bool lists_equations(mz_word word) { return equations_keyword_length(word) == word.length; }

/* Whether a list of equations is set off from its keyword by something other than spaces: by
 * punctuation, by nothing, or by the no-break space of a legacy code page. As a title it would be
 * lost without a word. */
static bool garbles_equations(mz_word word) {
  size_t length = equations_keyword_length(word);
  const char *rest = word.start + length, *digits = "0123456789";
  if (length == 0 || (*rest == ' ' && mz_is_digit(rest[strspn(rest, " ")])))
    return false;
  if (length < word.length && strchr(":=,", *rest) &&
      mz_word_is((mz_word){word.start, length, 0}, "linearity"))
    return true;
  int numbers = 0;
  for (; mz_is_digit(*(rest += strspn(rest, " :=,;\xa0"))); rest += strspn(rest, digits))
    numbers++;
  return numbers > 1 && strchr("\n#*%", *rest);
}

/* A title may begin with a keyword, as in "Nonnegative 3-cube" or "Project 2 data". A line that
 * makes equations is never passed over if it goes on as a list does. */
static bool is_title(mz_word keyword, mz_cursor cursor) {
  mz_word word = mz_next_word_on_line(&cursor);
  if (word.length == 0 ||
      (mz_is_digit(*word.start) && (lists_equations(keyword) || mz_word_is(keyword, "begin"))))
    return false;
  bool words = false, numbers = false;
  for (; word.length > 0; word = mz_next_word_on_line(&cursor)) {
    numbers |= starts_number(word);
    words |= strspn(word.start, "+-./0123456789eE") < word.length;
  }
  return words && !(numbers && mz_word_is(keyword, "linearity"));
}

/* Reads `k i1 ... ik` and marks those of `count` things. */
static bool read_list(reader *r, bool *marks, slong count, mz_word keyword, const char *thing) {
  slong length, index;
  if (!mz_parse_count(&length, mz_next_word(&r->cursor), "the length of a list", WORD_MAX,
                      r->error))
    return false;
  for (slong k = 0; k < length; k++) {
    mz_word word = mz_next_word(&r->cursor);
    if (!mz_parse_count(&index, word, "", WORD_MAX, r->error))
      return mz_fail(r->error, keyword.line, "%s announces %ld %ss but lists %ld before %s",
                     mz_quote(keyword).text, length, thing, k, mz_quote(word).text);
    if (index < 1 || index > count)
      return mz_fail(r->error, word.line, "%s names %s %s, but the %ss are 1 to %ld",
                     mz_quote(keyword).text, thing, mz_quote(word).text, thing, count);
    marks[index - 1] = true;
  }
  mz_cursor ahead = r->cursor;
  mz_word extra = mz_next_word_on_line(&ahead);
  return !extra.length || !mz_is_digit(*extra.start) ||
         mz_fail(r->error, extra.line, "%s announces %ld %ss but lists more",
                 mz_quote(keyword).text, length, thing);
}

static bool read_projection(reader *r, mz_word keyword) {
  mz_problem *problem = r->problem;
  slong variables = problem->system.variables;
  if (problem->kept)
    return mz_fail(r->error, keyword.line, "the file asks for a second projection");
  problem->kept = calloc(variables + 1, sizeof *problem->kept);
  if (!problem->kept)
    return mz_fail_memory(r->error);
  if (!read_list(r, problem->kept, variables, keyword, "variable"))
    return false;
  for (slong k = 0; k < variables && mz_word_is(keyword, "eliminate"); k++)
    problem->kept[k] = !problem->kept[k];
  return true;
}

static bool read_objective(reader *r, mz_word keyword, int sense) {
  mz_cursor ahead = r->cursor;
  if (!starts_number(mz_next_word(&ahead)))
    return true; /* lrs lets the keyword stand alone */
  for (slong k = 0; k < r->row.length; k++)
    if (!mz_parse_number(r->row.entries + k, mz_next_word(&r->cursor), r->error))
      return false;
  ahead = r->cursor;
  if (starts_number(mz_next_word_on_line(&ahead)))
    mz_problem_note(r->problem, ahead.line,
                    "the objective has more than the %ld numbers of a row; the rest are ignored",
                    r->row.length);
  r->problem->sense = sense;
  fme_matrix_reset(&r->problem->objective, r->row.length + 1);
  return mz_row_append(&r->problem->objective, &r->row, keyword.line, r->error);
}

/* Handles a word at the start of a line or after another option. Other lines are titles, or options
 * of cddlib and lrs that do not change the polyhedron. */
static bool read_option(reader *r, mz_word word) {
  mz_cursor ahead = r->cursor;
  bool inequalities = mz_word_is(word, "H-representation");
  if (inequalities || mz_word_is(word, "V-representation") ||
      (mz_word_is(word, "hull") && !mz_next_word_on_line(&ahead).length)) {
    r->inequalities |= inequalities;
    r->generators |= !inequalities;
    return !r->inequalities || !r->generators ||
           mz_fail(r->error, word.line, "the file is both an H- and a V-representation");
  }
  if (garbles_equations(word))
    return mz_fail(r->error, word.line, "write 'linearity k i1 ... ik', with spaces between");
  if (r->counted && (word.line > r->begin_line || !is_title(word, r->cursor))) {
    if (lists_equations(word))
      return read_list(r, r->equations, r->rows.rows, word, "row");
    if (mz_word_is(word, "project") || mz_word_is(word, "eliminate"))
      return read_projection(r, word);
    if (mz_word_is(word, "minimize") || mz_word_is(word, "maximize"))
      return read_objective(r, word, mz_word_is(word, "minimize") ? 1 : -1);
    r->nonnegative |= mz_word_is(word, "nonnegative");
  }
  mz_skip_line(&r->cursor);
  return true;
}

/* Reads options up to and with `begin`, or to the end of the file. */
static bool read_options(reader *r, mz_word *stop) {
  while ((*stop = mz_next_word(&r->cursor)).length > 0 &&
         !(mz_word_is(*stop, "begin") && !is_title(*stop, r->cursor)))
    if (!read_option(r, *stop))
      return false;
  return true;
}

/* lrs writes ***** for the number of rows, which would otherwise begin a comment. */
static bool skip_stars(reader *r) {
  for (mz_cursor ahead = {r->cursor.at, r->cursor.line, ""};; mz_skip_line(&ahead)) {
    mz_word word = mz_next_word(&ahead);
    if (word.length == 0 || !strchr(r->cursor.comments, *word.start))
      return false;
    mz_cursor after = ahead;
    mz_word columns = mz_next_word_on_line(&after);
    if (word.length >= 3 && strspn(word.start, "*") == word.length && mz_is_digit(*columns.start)) {
      r->cursor.at = ahead.at;
      r->cursor.line = ahead.line;
      return true;
    }
  }
}

/* `rows` is -1 if the file does not say. */
static bool read_size(reader *r, slong *rows, slong *columns) {
  *rows = -1;
  if (!skip_stars(r) &&
      !mz_parse_count(rows, mz_next_word(&r->cursor), "the number of rows", MZ_MAX_ROWS, r->error))
    return false;
  mz_word word = mz_next_word(&r->cursor);
  if (!mz_parse_count(columns, word, "the number of columns", MZ_MAX_VARIABLES + 1, r->error))
    return false;
  if (*columns == 0)
    return mz_fail(r->error, word.line, "there must be at least one column, for the constant");
  mz_cursor ahead = r->cursor;
  mz_word type = mz_next_word(&ahead);
  if (mz_word_is(type, "integer") || mz_word_is(type, "rational") || mz_word_is(type, "real"))
    r->cursor = ahead;
  else if (type.length > 0 && type.line == word.line)
    return mz_fail(r->error, type.line, "expected integer, rational or real, found %s",
                   mz_quote(type).text);
  return mz_check_size(*rows, *columns, word.line, r->error);
}

/* Rows may run over several lines. Where the total is wrong, the likely cause is the first line
 * that does not hold exactly one row. */
typedef struct {
  long line, odd_line;
  slong count, odd_count;
} line_tally;

static void tally(line_tally *t, long line, slong columns) {
  if (line != t->line) {
    if (t->count != 0 && t->count != columns && t->odd_line == 0) {
      t->odd_line = t->line;
      t->odd_count = t->count;
    }
    t->line = line;
    t->count = 0;
  }
  t->count++;
}

static bool check_total(reader *r, const line_tally *t, slong entries, slong rows, mz_word end) {
  slong columns = r->row.length;
  if (entries % columns == 0 && (rows < 0 || entries == rows * columns))
    return true;
  if (t->odd_line)
    return mz_fail(r->error, t->odd_line, "this line has %ld number%s, but a row has %ld",
                   t->odd_count, t->odd_count == 1 ? "" : "s", columns);
  return mz_fail(r->error, end.line, "the header announces %ld rows, but there are %ld", rows,
                 entries / columns);
}

/* A row that starts inside a line and ends on another is allowed, but is mostly a slip. */
static void note_straddling(reader *r, long line) {
  if (r->problem->note_count == 0)
    mz_problem_note(r->problem, line,
                    "a row starts inside this line and ends on a later one; rows have %ld numbers",
                    r->row.length);
}

static bool check_no_more_rows(reader *r) {
  mz_cursor ahead = r->cursor;
  mz_word next = mz_next_word(&ahead);
  return !starts_number(next) ||
         mz_fail(r->error, next.line, "there are numbers after 'end'; rows go before it");
}

static bool read_entries(reader *r, slong rows) {
  slong columns = r->row.length, entries = 0;
  line_tally lines = {0};
  long started_inside = 0;
  mz_word word;
  while (!mz_word_is(word = mz_next_word(&r->cursor), "end")) {
    if (word.length == 0)
      return mz_fail(r->error, word.line, "the file stops after %ld rows, without 'end'",
                     r->rows.rows);
    tally(&lines, word.line, columns);
    if (entries % columns == 0)
      started_inside = lines.count > 1 ? word.line : 0;
    else if (started_inside && started_inside != word.line)
      note_straddling(r, started_inside);
    if (!mz_parse_number(r->row.entries + entries % columns, word, r->error))
      return false;
    if (entries++ % columns == 0 && fmpq_sgn(r->row.entries) < 0 && r->negative_line == 0)
      r->negative_line = word.line;
    if (entries % columns == 0 && !mz_row_append(&r->rows, &r->row, word.line, r->error))
      return false;
  }
  tally(&lines, -1, columns);
  return check_total(r, &lines, entries, rows, word) && check_no_more_rows(r);
}

static bool read_matrix(reader *r) {
  slong rows, columns;
  if (!read_size(r, &rows, &columns) || !mz_problem_start(r->problem, columns - 1, r->error))
    return false;
  mz_row_init(&r->row, columns);
  fme_matrix_init(&r->rows, columns);
  if (!read_entries(r, rows))
    return false;
  r->equations = calloc(r->rows.rows + 1, sizeof *r->equations);
  r->counted = true;
  return r->equations || mz_fail_memory(r->error);
}

static bool fill_system(reader *r) {
  fme_system *system = &r->problem->system;
  if (r->nonnegative &&
      !mz_check_size(r->rows.rows + system->variables, r->row.length, 0, r->error))
    return false;
  for (slong i = 0; i < r->rows.rows; i++)
    if (fme_matrix_append(r->equations[i] ? &system->equations : &system->inequalities,
                          fme_matrix_row(&r->rows, i)) != FME_OK)
      return mz_fail_memory(r->error);
  for (slong k = 1; r->nonnegative && k <= system->variables; k++) {
    fmpq_one(r->row.entries + k);
    if (!mz_row_append(&system->inequalities, &r->row, 0, r->error))
      return false;
  }
  return true;
}

static bool fill_generators(reader *r) {
  if (r->nonnegative)
    return mz_fail(r->error, r->begin_line, "'nonnegative' is for inequalities, not generators");
  if (r->negative_line)
    return mz_fail(r->error, r->negative_line,
                   "a generator starts with 1 for a vertex or 0 for a ray, not a negative number");
  return mz_problem_set_generators(r->problem, &r->rows, r->equations, r->error);
}

/* Our own output keeps the names in a comment: * variables: "i" "j" */
static bool read_names(reader *r, const char *end) {
  slong variables = r->problem->system.variables;
  mz_cursor cursor = mz_cursor_at(r->text, "");
  for (mz_word word; (word = mz_next_word(&cursor)).start < end; mz_skip_line(&cursor)) {
    if (!mz_word_is(word, "*") || !mz_word_is(mz_next_word_on_line(&cursor), "variables:"))
      continue;
    bool usable = mz_lists_names(cursor, variables, true);
    for (slong k = 1; usable && k <= variables; k++)
      if (!mz_problem_rename(r->problem, k, mz_unquote(mz_next_word_on_line(&cursor)), r->error))
        return false;
    break;
  }
  return true;
}

/* Options before the matrix refer to its size, so they are read again once that is known. */
static bool read_file(reader *r) {
  mz_cursor start = r->cursor;
  mz_word begin, second;
  if (!read_options(r, &begin))
    return false;
  if (begin.length == 0)
    return mz_fail(r->error, begin.line, "the file has no line 'begin' before its matrix");
  r->begin_line = begin.line;
  if (!read_matrix(r) || !read_options(r, &second))
    return false;
  if (second.length > 0)
    return mz_fail(r->error, second.line, "a second system begins here; give one at a time");
  r->cursor = start;
  return read_options(r, &begin) && (r->generators ? fill_generators(r) : fill_system(r)) &&
         read_names(r, begin.start);
}

bool mz_read_ine(mz_problem *problem, const char *text, mz_error *error) {
  reader r = {.problem = problem, .error = error, .text = text, .cursor = mz_cursor_at(text, "*%")};
  bool read = read_file(&r);
  mz_row_clear(&r.row);
  fme_matrix_clear(&r.rows);
  free(r.equations);
  return read;
}
