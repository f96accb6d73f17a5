/* PolyLib's matrices: a line with the numbers of rows and columns, then a line for each row, with 0
 * for an equation or 1 for an inequality, the coefficients, and the constant last. */
#include "format/systems/read.h"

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

static slong words_left_on_line(mz_cursor cursor) {
  slong count = 0;
  while (mz_next_word_on_line(&cursor).length > 0)
    count++;
  return count;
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

/* A number alone on its line counts the parts of a union. */
static bool skip_union_count(reader *r) {
  mz_cursor ahead = r->cursor;
  mz_word word = mz_next_word(&ahead);
  slong parts;
  if (words_left_on_line(ahead) > 0)
    return true;
  if (!mz_parse_count(&parts, word, "the number of rows", WORD_MAX, r->error))
    return false;
  r->cursor = ahead;
  return parts == 1 || mz_fail(r->error, word.line,
                               "this announces a union of %ld polyhedra; give exactly one", parts);
}

static bool read_header(reader *r, header *h) {
  if (!skip_union_count(r))
    return false;
  mz_word first = mz_next_word(&r->cursor);
  slong more = words_left_on_line(r->cursor);
  *h = (header){.line = first.line};
  if (!mz_parse_count(&h->rows, first, "the number of rows", MZ_MAX_ROWS, r->error))
    return false;
  if (more != 1 && more != 5)
    return mz_fail(r->error, h->line,
                   "expected the numbers of rows and columns of a PolyLib matrix, or the line "
                   "'begin' of an .ine file before this one");
  if (!mz_parse_count(&h->columns, mz_next_word(&r->cursor), "the number of columns",
                      MZ_MAX_VARIABLES + 2, r->error))
    return false;
  if (h->columns < 2)
    return mz_fail(r->error, h->line, "there must be at least two columns: a flag and a constant");
  return (more == 1 || read_isl_counts(r, h)) &&
         mz_check_size(h->rows, h->columns, h->line, r->error);
}

/* A matrix with fewer columns is about the last variables. */
static bool read_row(reader *r, const header *h, slong index) {
  fme_system *system = &r->problem->system;
  mz_word flag = mz_next_word(&r->cursor);
  slong found = 1 + words_left_on_line(r->cursor);
  if (flag.length == 0)
    return mz_fail(r->error, flag.line, "the header announces %ld rows, but there are %ld", h->rows,
                   index);
  if (found != h->columns)
    return mz_fail(r->error, flag.line, "this line has %ld number%s, but a row has %ld", found,
                   found == 1 ? "" : "s", h->columns);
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
  return mz_row_append(equation ? &system->equations : &system->inequalities, &r->row, flag.line,
                       r->error);
}

static bool read_rows(reader *r, const header *h) {
  for (slong i = 0; i < h->rows; i++)
    if (!read_row(r, h, i))
      return false;
  return true;
}

/* PolyLib's programs take a second matrix, the context of the parameters. */
static bool read_context(reader *r, const header *first) {
  mz_cursor ahead = r->cursor;
  mz_word word = mz_next_word(&ahead);
  header context;
  if (word.length == 0)
    return true;
  if (first->columns > 2 && 1 + words_left_on_line(ahead) == first->columns)
    return mz_fail(r->error, word.line, "the header announces %ld rows, but there are more",
                   first->rows);
  if (!read_header(r, &context))
    return false;
  if (context.columns >= first->columns)
    return mz_fail(r->error, context.line,
                   "a second matrix must be a context of parameters, with fewer columns");
  r->problem->parameters = context.columns - 2;
  return read_rows(r, &context);
}

static bool read_file(reader *r) {
  header h;
  if (!read_header(r, &h) || !mz_problem_start(r->problem, h.columns - 2, r->error))
    return false;
  r->problem->parameters = h.parameters;
  mz_row_init(&r->row, h.columns - 1);
  if (!read_rows(r, &h) || !read_context(r, &h))
    return false;
  mz_word rest = mz_next_word(&r->cursor);
  return rest.length == 0 || mz_fail(r->error, rest.line, "expected the end of the file, found %s",
                                     mz_quote(rest).text);
}

bool mz_read_polylib(mz_problem *problem, const char *text, mz_error *error) {
  reader r = {.problem = problem, .error = error, .cursor = mz_cursor_at(text, "*%")};
  bool read = read_file(&r);
  mz_row_clear(&r.row);
  return read;
}
