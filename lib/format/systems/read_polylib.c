/* PolyLib's matrices: a line with the numbers of rows and columns, then a line for each row, with 0
 * for an equation or 1 for an inequality, the coefficients, and the constant last.
 * PolyLib passes over text before a matrix and after a row, and its files use that for remarks. */
#include "format/systems/read.h"

#include <string.h>

typedef struct {
  mz_problem *problem;
  mz_error *error;
  mz_cursor cursor;
  mz_row row;
} reader;

typedef struct {
  slong rows, columns;
  slong parameters; /* from isl's longer header */
  long line;
} header;

/* The numbers with which the rest of a line starts, and the word after them. */
typedef struct {
  slong count;
  mz_word text;
} numbers;

static numbers numbers_on_line(mz_cursor cursor) {
  numbers found = {0};
  while (mz_is_number(found.text = mz_next_word_on_line(&cursor)))
    found.count++;
  return found;
}

/* Takes a line such as "P 2", as barvinok has them. */
static bool take_tagged(mz_word *count, reader *r, const char *tag) {
  mz_cursor ahead = r->cursor;
  bool tagged = mz_word_is(mz_next_word(&ahead), tag) &&
                mz_is_count(*count = mz_next_word_on_line(&ahead)) &&
                mz_next_word_on_line(&ahead).length == 0;
  r->cursor = tagged ? ahead : r->cursor;
  return tagged;
}

/* isl adds the numbers of outputs, inputs, existential variables and parameters. */
static bool read_isl_counts(reader *r, header *h) {
  slong counts[4];
  for (int k = 0; k < 4; k++)
    if (!mz_parse_count(&counts[k], mz_next_word(&r->cursor), "a number of variables",
                        MZ_MAX_VARIABLES, r->error))
      return false;
  if (counts[2] > 0)
    return mz_fail(r->error, h->line, "existential variables are not supported");
  h->parameters = counts[3];
  return counts[0] + counts[1] + counts[3] + 2 == h->columns ||
         mz_fail(r->error, h->line, "the numbers of variables do not add up to %ld columns",
                 h->columns);
}

/* A number alone on its line counts the parts of a union, and so does barvinok's line "D k". */
static bool skip_union_count(reader *r) {
  mz_word word;
  slong parts;
  if (!take_tagged(&word, r, "D")) {
    mz_peek_word(&r->cursor);
    numbers line = numbers_on_line(r->cursor);
    if (line.count != 1 || line.text.length > 0)
      return true;
    word = mz_next_word(&r->cursor);
  }
  return mz_parse_count(&parts, word, "the number of rows", WORD_MAX, r->error) &&
         (parts == 1 ||
          mz_fail(r->error, word.line, "this announces a union of %ld polyhedra; give exactly one",
                  parts));
}

static bool starts_matrix(reader *r) {
  reader ahead = *r;
  mz_word first = mz_peek_word(&r->cursor), count;
  return mz_is_number(first) || take_tagged(&count, &ahead, "D");
}

static bool is_number_type(mz_word word) {
  return mz_word_is(word, "integer") || mz_word_is(word, "rational") || mz_word_is(word, "real");
}

static bool read_header(reader *r, header *h) {
  if (!skip_union_count(r))
    return false;
  mz_word first = mz_next_word(&r->cursor);
  numbers more = numbers_on_line(r->cursor);
  *h = (header){.line = first.line};
  if (!mz_parse_count(&h->rows, first, "the number of rows", MZ_MAX_ROWS, r->error))
    return false;
  if ((more.count != 1 && more.count != 5) || is_number_type(more.text))
    return mz_fail(r->error, h->line,
                   "expected the numbers of rows and columns of a PolyLib matrix, or the line "
                   "'begin' of an .ine file before this one");
  if (!mz_parse_count(&h->columns, mz_next_word(&r->cursor), "the number of columns",
                      MZ_MAX_VARIABLES + 2, r->error))
    return false;
  if (h->columns < 2)
    return mz_fail(r->error, h->line, "there must be at least two columns: a flag and a constant");
  if (more.count == 5 && !read_isl_counts(r, h))
    return false;
  mz_skip_line(&r->cursor);
  return mz_check_size(h->rows, h->columns, h->line, r->error);
}

/* A remark may start with one number, if an operator follows: 0 <= i. So a row that seems whole is
 * short if an operator follows it. A word that stands for a missing number is named later. */
static bool check_length(reader *r, const header *h, long line) {
  numbers rest = numbers_on_line(r->cursor);
  size_t signs = strspn(rest.text.start, "<>=+-*/");
  bool relation = rest.text.length > 0 && strchr("<>=", *rest.text.start) &&
                  strspn(rest.text.start, "=") < 3 && strncmp(rest.text.start, "<-", 2) != 0;
  slong found = 1 + rest.count;
  if (rest.text.length > 0 && found < h->columns)
    return true;
  if (found == h->columns ? relation : signs > 0)
    found--;
  return found == h->columns ||
         mz_fail(r->error, line, "this line has %ld number%s, but a row has %ld", found,
                 found == 1 ? "" : "s", h->columns);
}

/* A matrix with fewer columns is about the last variables. */
static bool read_row(reader *r, const header *h, slong index) {
  fme_system *system = &r->problem->system;
  mz_word flag = mz_next_word(&r->cursor);
  if (flag.length == 0)
    return mz_fail(r->error, flag.line, "the header announces %ld rows, but there are %ld", h->rows,
                   index);
  if (mz_is_number(flag) && !check_length(r, h, flag.line))
    return false;
  if (!mz_parse_number(r->row.entries, flag, r->error))
    return false;
  bool equation = fmpq_is_zero(r->row.entries);
  if (!equation && !fmpq_is_one(r->row.entries))
    return mz_fail(r->error, flag.line,
                   "a row starts with 0 for an equation or 1 for an inequality, not %s",
                   mz_quote(flag).text);
  for (slong k = r->row.length - (h->columns - 2); k <= r->row.length; k++)
    if (!mz_parse_number(r->row.entries + k % r->row.length, mz_next_word(&r->cursor), r->error))
      return false;
  mz_skip_line(&r->cursor);
  return mz_row_append(equation ? &system->equations : &system->inequalities, &r->row, flag.line,
                       r->error);
}

static bool read_rows(reader *r, const header *h) {
  for (slong i = 0; i < h->rows; i++)
    if (!read_row(r, h, i))
      return false;
  mz_word next = mz_peek_word(&r->cursor);
  numbers line = numbers_on_line(r->cursor);
  bool is_row = line.count == h->columns || (line.count > h->columns && line.text.length > 0);
  return h->columns == 2 || !is_row ||
         mz_fail(r->error, next.line, "the header announces %ld rows, but there are more", h->rows);
}

/* PolyLib's programs take a second matrix, the context of the parameters. With as many columns as
 * the first it could as well be the next part of a union, unless it has no rows. */
static bool read_context(reader *r, const header *first) {
  header context;
  if (!read_header(r, &context))
    return false;
  if (context.columns >= first->columns + (context.rows == 0))
    return mz_fail(r->error, context.line,
                   "a second matrix must be a context of parameters, with fewer columns");
  r->problem->parameters = context.columns - 2;
  return read_rows(r, &context);
}

/* barvinok may count the existential variables and the parameters instead. The former are
 * variables like any other to us. */
static bool read_tagged_counts(reader *r) {
  mz_word count;
  take_tagged(&count, r, "E");
  if (!take_tagged(&count, r, "P"))
    return true;
  return mz_parse_count(&r->problem->parameters, count, "the number of parameters", WORD_MAX,
                        r->error) &&
         (r->problem->parameters <= r->problem->system.variables ||
          mz_fail(r->error, count.line, "there are more parameters than variables"));
}

/* A line with a name for each parameter. */
static bool read_names(reader *r) {
  mz_problem *problem = r->problem;
  slong first = problem->system.variables - problem->parameters + 1;
  mz_peek_word(&r->cursor);
  if (problem->parameters == 0 || !mz_lists_names(r->cursor, problem->parameters, false))
    return true;
  mz_cursor ahead = r->cursor;
  for (slong k = 0; k < problem->parameters; k++) {
    slong taken = mz_problem_find(problem, mz_next_word(&ahead));
    if (taken > 0 && taken < first)
      return true;
  }
  for (slong k = 0; k < problem->parameters; k++)
    if (!mz_problem_rename(problem, first + k, mz_next_word(&r->cursor), r->error))
      return false;
  return true;
}

/* What follows is a description, unless it starts with what would change the polyhedron in some
 * format. */
static bool skip_description(reader *r) {
  const int first_lines = 4;
  mz_word word = mz_peek_word(&r->cursor);
  if (word.length > 0)
    mz_problem_note(r->problem, word.line, "the text from here on is ignored");
  for (int k = 0; k < first_lines && (word = mz_peek_word(&r->cursor)).length > 0;
       k++, mz_skip_line(&r->cursor)) {
    numbers line = numbers_on_line(r->cursor);
    if ((line.count > 1 && line.text.length == 0) || mz_word_is(word, "linearity") ||
        mz_word_is(word, "nonnegative"))
      return mz_fail(r->error, word.line,
                     "expected a description or the end of the file, found %s; give one "
                     "polyhedron, and at most its context",
                     mz_quote(word).text);
  }
  return true;
}

static bool read_file(reader *r) {
  header h;
  while (mz_peek_word(&r->cursor).length > 0 && !starts_matrix(r))
    mz_skip_line(&r->cursor);
  if (!read_header(r, &h) || !mz_problem_start(r->problem, h.columns - 2, r->error))
    return false;
  r->problem->parameters = h.parameters;
  mz_row_init(&r->row, h.columns - 1);
  return read_rows(r, &h) && (starts_matrix(r) ? read_context(r, &h) : read_tagged_counts(r)) &&
         read_names(r) && skip_description(r);
}

bool mz_read_polylib(mz_problem *problem, const char *text, mz_error *error) {
  reader r = {.problem = problem, .error = error, .cursor = mz_cursor_at(text, "*%")};
  bool read = read_file(&r);
  mz_row_clear(&r.row);
  return read;
}
