#include "format/cloog/cloog_matrix.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_PARTS = 10000, SHORT_HEADER = 2, LONG_HEADER = 6 };

/* A row is its kind, the outputs, the inputs, the locals, the parameters and the constant. The
 * short header has no locals, and leaves the other counts to the context. */
typedef struct {
  long line;
  int length;
  slong rows, columns, outputs, inputs, locals, parameters;
} header;

bool mz_cloog_reserve(mz_cloog_reader *reader, size_t rows, size_t columns) {
  reader->entries += (rows + 16) * columns;
  return reader->entries <= MZ_MAX_MATRIX_BYTES / sizeof(int64_t) ||
         mz_fail_limit(reader->error, reader->cursor.line, "the matrices need more than %d MB",
                       MZ_MAX_MATRIX_BYTES >> 20);
}

static bool starts_number(mz_word word) {
  return word.length > 0 && strchr("0123456789+-", *word.start);
}

/* Reads the counts on the next line: one for a union, or those of a matrix. */
static bool read_header(header *h, mz_cloog_reader *reader, const char *what) {
  static const char *const names[] = {"the number of rows",    "the number of columns",
                                      "the number of outputs", "the number of inputs",
                                      "the number of locals",  "the number of parameters"};
  *h = (header){0};
  slong *fields[] = {&h->rows, &h->columns, &h->outputs, &h->inputs, &h->locals, &h->parameters};
  mz_word word = mz_next_word(&reader->cursor);
  h->line = word.line;
  if (word.length > 0 && strchr("[{", *word.start))
    return mz_fail(reader->error, word.line,
                   "%s is in isl's notation, which is not supported; write it as a matrix", what);
  if (!starts_number(word))
    return mz_fail(reader->error, word.line, "expected the size of %s, but found %s", what,
                   mz_quote(word).text);
  for (; h->length < LONG_HEADER && starts_number(word); h->length++) {
    slong limit = h->length == 0 ? MZ_MAX_ROWS : MZ_MAX_VARIABLES;
    if (!mz_parse_count(fields[h->length], word, names[h->length], limit, reader->error))
      return false;
    word = mz_next_word_on_line(&reader->cursor);
  }
  if (starts_number(word) || (h->length > SHORT_HEADER && h->length < LONG_HEADER))
    return mz_fail(reader->error, h->line,
                   "the size of %s must be 2 numbers (rows, columns) or 6 (then outputs, inputs, "
                   "locals, parameters); is a count above wrong?",
                   what);
  mz_skip_line(&reader->cursor);
  return true;
}

/* Checks a matrix's header, and takes the set's shape from the first. */
static bool check_header(const header *h, mz_set *set, int parameters, const char *what,
                         mz_error *error) {
  slong named = h->columns - 2 - h->locals;
  if (h->length == 1)
    return mz_fail(error, h->line, "expected the rows and columns of a part of %s", what);
  if (h->length == LONG_HEADER && named != h->outputs + h->inputs + h->parameters)
    return mz_fail(error, h->line, "the counts of %s need %ld columns, not %ld", what,
                   2 + h->outputs + h->inputs + h->locals + h->parameters, h->columns);
  if (parameters < 0)
    parameters = named < 0 ? 0 : (int)named;
  else if (h->parameters != 0 && h->parameters != parameters)
    return mz_fail(error, h->line, "%s has %ld parameters, but the context has %d", what,
                   h->parameters, parameters);
  if (named < parameters)
    return mz_fail(error, h->line, "%s has %ld columns, but needs at least %ld", what, h->columns,
                   2 + h->locals + parameters);
  if (set->count > 0 && named != set->parameters + set->dimensions)
    return mz_fail(error, h->line, "the parts of %s have different numbers of variables", what);
  set->parameters = parameters;
  set->dimensions = (int)named - parameters;
  return true;
}

/* Where entry number `index` of a row, counted after its kind, goes in the set. */
static slong column_of(const header *h, const mz_set *set, slong index) {
  slong named = set->parameters + set->dimensions;
  slong first_local = h->outputs + h->inputs;
  if (index == named + h->locals)
    return 0;
  if (index >= first_local && index < first_local + h->locals)
    return 1 + named + index - first_local;
  slong position = index < first_local ? index : index - h->locals;
  return 1 + (position + set->parameters) % named;
}

static bool parse_entry(int64_t *value, mz_word word, mz_error *error) {
  char *end = NULL;
  errno = 0;
  *value = strtoll(word.start, &end, 10);
  if (end != word.start + word.length)
    return mz_fail(error, word.line, "%s is not an integer", mz_quote(word).text);
  return errno == 0 ||
         mz_fail_limit(error, word.line, "%s does not fit 64 bits", mz_quote(word).text);
}

static bool read_row(mz_set *set, mz_cloog_reader *reader, const header *h, const char *what) {
  mz_polyhedron *part = &set->parts[set->count - 1];
  mz_word word = mz_next_word(&reader->cursor);
  long line = word.line;
  int64_t kind = 0;
  if (word.length == 0)
    return mz_fail(reader->error, line, "the file ends inside %s", what);
  if (!parse_entry(&kind, word, reader->error))
    return false;
  if (kind != 0 && kind != 1)
    return mz_fail(reader->error, line,
                   "a row of %s starts with %s, not 0 for an equation or 1 for an inequality", what,
                   mz_quote(word).text);
  int64_t *row = mz_matrix_push(kind == 0 ? &part->equations : &part->inequalities);
  if (!row)
    return mz_fail_memory(reader->error);
  slong count = 1;
  for (; (word = mz_next_word_on_line(&reader->cursor)).length > 0; count++) {
    int64_t surplus = 0;
    if (!parse_entry(count < h->columns ? &row[column_of(h, set, count - 1)] : &surplus, word,
                     reader->error))
      return false;
  }
  return count == h->columns ||
         mz_fail(reader->error, line, "a row of %s has %ld numbers, but line %ld says %ld", what,
                 count, h->line, h->columns);
}

static bool read_matrix(mz_set *set, mz_cloog_reader *reader, const header *h, int parameters,
                        const char *what) {
  if (!check_header(h, set, parameters, what, reader->error) ||
      !mz_cloog_reserve(reader, (size_t)h->rows, (size_t)h->columns))
    return false;
  if (!mz_set_push(set, (int)h->locals))
    return mz_fail_memory(reader->error);
  for (slong i = 0; i < h->rows; i++)
    if (!read_row(set, reader, h, what))
      return false;
  return true;
}

bool mz_cloog_read_union(mz_set *set, mz_cloog_reader *reader, int parameters, const char *what) {
  header h;
  if (!read_header(&h, reader, what))
    return false;
  if (h.length > 1)
    return read_matrix(set, reader, &h, parameters, what);
  if (h.rows > MAX_PARTS)
    return mz_fail_limit(reader->error, h.line, "%s has more than %d parts", what, MAX_PARTS);
  set->parameters = parameters < 0 ? 0 : parameters;
  for (slong parts = h.rows; parts > 0; parts--)
    if (!read_header(&h, reader, what) || !read_matrix(set, reader, &h, parameters, what))
      return false;
  return true;
}
