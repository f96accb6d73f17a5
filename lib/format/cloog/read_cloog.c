/* CLooG's input: a language, a context, statements and their scattering, each with names.
 *
 * A scattering is a relation, with inequalities, locals and unions, which a schedule cannot hold.
 * So its dimensions join the statement's domain, and the schedule just lists the dimensions. */
#include "format/cloog/cloog_matrix.h"
#include "format/cloog/nest.h"

#include <assert.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  mz_cloog_reader in;
  mz_scan_input *nest;
  int parameters, iterators; /* the latter of the deepest statement */
  mz_set *scatterings;
  /* Each is at the line of its names, or nowhere for the default names. */
  mz_cursor parameter_names, iterator_names, scattering_names;
} reader;

static bool is_language(mz_word word) {
  return mz_word_is(word, "c") || mz_word_is(word, "f") || mz_word_is(word, "fortran");
}

static bool is_openscop(mz_word word) { return mz_word_is(word, "<OpenScop>"); }

bool mz_is_cloog(const char *text) {
  mz_cursor cursor = mz_cursor_at(text, "#");
  mz_word word = mz_next_word(&cursor);
  return is_openscop(word) || (is_language(word) && mz_next_word_on_line(&cursor).length == 0);
}

static bool read_language(reader *r) {
  mz_word word = mz_next_word(&r->in.cursor);
  mz_skip_line(&r->in.cursor);
  if (is_openscop(word))
    return mz_fail(r->in.error, word.line, "OpenScop is not supported; use CLooG's matrix form");
  bool is_word = word.length > 0 && isalpha((unsigned char)*word.start);
  return is_word || mz_fail(r->in.error, word.line, "expected the language, c or f, but found %s",
                            mz_quote(word).text);
}

static bool at_end(mz_cursor cursor) { return mz_next_word(&cursor).length == 0; }

/* A count that is the only number on its line. */
static bool read_count(slong *count, reader *r, const char *what, slong limit) {
  mz_word word = mz_next_word(&r->in.cursor);
  if (!mz_parse_count(count, word, what, limit, r->in.error))
    return false;
  mz_word next = mz_next_word_on_line(&r->in.cursor);
  mz_skip_line(&r->in.cursor);
  return next.length == 0 || !strchr("0123456789-", *next.start) ||
         mz_fail(r->in.error, word.line, "expected %s alone on this line; is a count above wrong?",
                 what);
}

/* Moves past the lines that start with a name. */
static void skip_names(mz_cursor *cursor) {
  mz_cursor ahead = *cursor;
  for (mz_word word = mz_next_word(&ahead);
       word.length > 0 && !strchr("0123456789-[{", *word.start); word = mz_next_word(&ahead)) {
    mz_skip_line(&ahead);
    *cursor = ahead;
  }
}

/* A flag, and if it is set a line of names. As in CLooG, names that are not needed are ignored. */
static bool read_names(mz_cursor *names, reader *r, int count, const char *kind) {
  char what[64];
  snprintf(what, sizeof what, "the flag for %s names", kind);
  slong flag = 0;
  if (!read_count(&flag, r, what, INT32_MAX))
    return false;
  if (flag == 0 || count == 0) {
    skip_names(&r->in.cursor);
    return true;
  }
  *names = r->in.cursor;
  for (int i = 0; i < count; i++) {
    mz_word word = i == 0 ? mz_next_word(&r->in.cursor) : mz_next_word_on_line(&r->in.cursor);
    if (word.length == 0)
      return mz_fail(r->in.error, word.line, "expected %d %s names on one line, but found %d",
                     count, kind, i);
  }
  mz_skip_line(&r->in.cursor);
  return true;
}

static bool read_context(reader *r) {
  if (!mz_cloog_read_union(&r->nest->context, &r->in, -1, "the context"))
    return false;
  r->parameters = r->nest->context.parameters;
  if (r->parameters > MZ_MAX_NEST_PARAMETERS)
    return mz_fail_limit(r->in.error, r->in.cursor.line, "there are more than %d parameters",
                         MZ_MAX_NEST_PARAMETERS);
  return read_names(&r->parameter_names, r, r->parameters, "parameter");
}

/* CLooG reserves three numbers after each domain. */
static bool read_options(reader *r, const char *what) {
  mz_word word = mz_next_word(&r->in.cursor);
  long line = word.line;
  int count = 0;
  for (; word.length > 0 && strchr("0123456789-", *word.start); count++)
    word = mz_next_word_on_line(&r->in.cursor);
  mz_skip_line(&r->in.cursor);
  return count >= 3 || mz_fail(r->in.error, line, "expected the line \"0 0 0\" after %s", what);
}

static bool read_statements(reader *r) {
  slong count = 0;
  if (!read_count(&count, r, "the number of statements", MZ_MAX_NEST_STATEMENTS))
    return false;
  r->nest->statements = calloc((size_t)count + 1, sizeof *r->nest->statements);
  if (!r->nest->statements)
    return mz_fail_memory(r->in.error);
  r->nest->count = (int)count;
  for (int i = 0; i < count; i++) {
    char what[64];
    snprintf(what, sizeof what, "the domain of statement %d", i + 1);
    mz_set *domain = &r->nest->statements[i].domain;
    if (!mz_cloog_read_union(domain, &r->in, r->parameters, what) || !read_options(r, what))
      return false;
    if (domain->dimensions > r->iterators)
      r->iterators = domain->dimensions;
  }
  return (count == 0 && at_end(r->in.cursor)) ||
         read_names(&r->iterator_names, r, r->iterators, "iterator");
}

static bool read_scattering(reader *r, int number) {
  char what[64];
  snprintf(what, sizeof what, "the scattering of statement %d", number + 1);
  const mz_set *domain = &r->nest->statements[number].domain;
  mz_set *scattering = &r->scatterings[number];
  if (!mz_cloog_read_union(scattering, &r->in, r->parameters, what))
    return false;
  int own = scattering->dimensions - domain->dimensions;
  if (domain->count == 0 || scattering->count == 0)
    return true;
  if (own < 0)
    return mz_fail(r->in.error, r->in.cursor.line, "%s has fewer columns than its domain", what);
  if (own > r->nest->scattering)
    r->nest->scattering = own;
  return true;
}

static bool read_scatterings(reader *r) {
  slong count = 0;
  if (at_end(r->in.cursor)) {
    r->nest->note = "the file ends before the number of scattering functions, so none is used";
    return true;
  }
  if (!read_count(&count, r, "the number of scattering functions", MZ_MAX_NEST_STATEMENTS))
    return false;
  if (count == 0)
    return true;
  if (count != r->nest->count)
    return mz_fail(r->in.error, r->in.cursor.line,
                   "there are %ld scattering functions for %d statements", count, r->nest->count);
  r->scatterings = calloc((size_t)count, sizeof *r->scatterings);
  if (!r->scatterings)
    return mz_fail_memory(r->in.error);
  for (int i = 0; i < count; i++)
    if (!read_scattering(r, i))
      return false;
  return at_end(r->in.cursor) ||
         read_names(&r->scattering_names, r, r->nest->scattering, "scattering");
}

/* Joining domains and scatterings -------------------------------------------------------------- */

/* Appends the rows of a part of `from`, whose last `iterators` dimensions are the last of `to`, and
 * whose other dimensions are the first. */
static bool copy_rows(mz_matrix *out, const mz_set *to, const mz_matrix *rows, const mz_set *from,
                      int iterators, int first_local) {
  int leading = 1 + from->parameters + from->dimensions - iterators;
  int end = 1 + to->parameters + to->dimensions;
  for (int i = 0; i < rows->rows; i++) {
    const int64_t *row = mz_matrix_row(rows, i);
    int64_t *copy = mz_matrix_push(out);
    if (!copy)
      return false;
    for (int j = 0; j < rows->columns; j++) {
      int iterator = j - leading;
      int column = end - iterators + iterator + (iterator >= iterators ? first_local : 0);
      assert((iterator < 0 ? j : column) < out->columns);
      copy[iterator < 0 ? j : column] = row[j];
    }
  }
  return true;
}

static bool copy_part(mz_set *to, const mz_set *from, int index, int iterators, int first_local) {
  mz_polyhedron *out = &to->parts[to->count - 1];
  const mz_polyhedron *part = &from->parts[index];
  return copy_rows(&out->equations, to, &part->equations, from, iterators, first_local) &&
         copy_rows(&out->inequalities, to, &part->inequalities, from, iterators, first_local);
}

/* A scattering that is shorter than the others ends in zeros. */
static bool pad_scattering(mz_set *joined, const mz_set *domain, const mz_set *scattering) {
  for (int d = scattering->dimensions; d < joined->dimensions; d++) {
    int64_t *row = mz_matrix_push(&joined->parts[joined->count - 1].equations);
    if (!row)
      return false;
    row[1 + joined->parameters + d - domain->dimensions] = 1;
  }
  return true;
}

static size_t rows_of(const mz_polyhedron *part) {
  return (size_t)part->equations.rows + (size_t)part->inequalities.rows;
}

static bool join(mz_set *joined, reader *r, const mz_set *domain, const mz_set *scattering) {
  for (int i = 0; i < domain->count; i++)
    for (int j = 0; j < scattering->count; j++) {
      const mz_polyhedron *a = &domain->parts[i];
      const mz_polyhedron *b = &scattering->parts[j];
      int columns = 1 + joined->parameters + joined->dimensions + a->locals + b->locals;
      size_t rows = rows_of(a) + rows_of(b) + (size_t)r->nest->scattering;
      if (!mz_cloog_reserve(&r->in, rows, (size_t)columns))
        return false;
      if (!mz_set_push(joined, a->locals + b->locals) ||
          !copy_part(joined, domain, i, domain->dimensions, 0) ||
          !copy_part(joined, scattering, j, domain->dimensions, a->locals) ||
          !pad_scattering(joined, domain, scattering))
        return mz_fail_memory(r->in.error);
    }
  return true;
}

static bool apply_scatterings(reader *r) {
  bool ok = true;
  for (int i = 0; i < r->nest->count && r->scatterings && ok; i++) {
    mz_set domain = r->nest->statements[i].domain;
    mz_set *joined = &r->nest->statements[i].domain;
    mz_set_init(joined, r->parameters, r->nest->scattering + domain.dimensions);
    ok = join(joined, r, &domain, &r->scatterings[i]);
    mz_set_clear(&domain);
  }
  return ok;
}

/* Schedules and names -------------------------------------------------------------------------- */

/* CLooG's default names are M, N, ... and i, j, ..., or numbered where the alphabet is too short.
 */
static bool name_next(reader *r, int index, mz_cursor *names, char first, int number, int count) {
  char text[32];
  if (first == 'c')
    snprintf(text, sizeof text, "c%d", number + 1);
  else if (count <= (first == 'M' ? 'Z' : 'z') - first + 1)
    snprintf(text, sizeof text, "%c", first + number);
  else
    snprintf(text, sizeof text, "%c_%d", first, number);
  mz_word name = names->at ? mz_next_word(names) : (mz_word){text, strlen(text), 0};
  return mz_scan_input_set_name(r->nest, index, name, r->in.error);
}

/* Statements that have run out of dimensions keep their places in the file's order, and the
 * statements between two of them share their next loop. */
static bool append_positions(reader *r, int dimension) {
  bool needed = false;
  for (int i = 0; i < r->nest->count; i++)
    needed |= r->nest->statements[i].domain.dimensions == dimension;
  int64_t position = 0;
  for (int i = 0; i < r->nest->count && needed; i++) {
    mz_statement *statement = &r->nest->statements[i];
    int ended = statement->domain.dimensions == dimension;
    if (!mz_append_level(statement, -1, position + ended, r->in.error))
      return false;
    position += 2 * ended;
  }
  return true;
}

static bool append_dimension(reader *r, int dimension) {
  mz_scan_input *nest = r->nest;
  int iterator = dimension - nest->scattering;
  if (iterator >= 0 && !append_positions(r, dimension))
    return false;
  int index = r->parameters + nest->statements[0].schedule.times.rows;
  for (int i = 0; i < nest->count; i++) {
    bool has = dimension < nest->statements[i].domain.dimensions;
    if (!mz_append_level(&nest->statements[i], has ? dimension : -1, 0, r->in.error))
      return false;
  }
  return iterator < 0 ? name_next(r, index, &r->scattering_names, 'c', dimension, 0)
                      : name_next(r, index, &r->iterator_names, 'i', iterator, r->iterators);
}

static bool make_schedules(reader *r) {
  mz_scan_input *nest = r->nest;
  int dimensions = nest->count > 0 ? nest->scattering + r->iterators : 0;
  bool ok = mz_scan_input_start_names(nest, r->parameters + MZ_MAX_LEVELS, r->in.error) &&
            mz_cloog_reserve(&r->in, (size_t)nest->count * 2 * (size_t)dimensions,
                             (size_t)r->parameters + (size_t)dimensions);
  for (int i = 0; i < r->parameters && ok; i++)
    ok = name_next(r, i, &r->parameter_names, 'M', i, r->parameters);
  for (int i = 0; i < nest->count; i++)
    mz_schedule_init(&nest->statements[i].schedule, r->parameters,
                     nest->statements[i].domain.dimensions);
  for (int d = 0; d < dimensions && ok; d++)
    ok = append_dimension(r, d);
  return ok;
}

bool mz_read_cloog(mz_scan_input *nest, const char *text, mz_error *error) {
  reader r = {.in = {mz_cursor_at(text, "#"), error, 0}, .nest = nest};
  bool ok = read_language(&r) && read_context(&r) && read_statements(&r) && read_scatterings(&r) &&
            apply_scatterings(&r) && make_schedules(&r);
  for (int i = 0; r.scatterings && i < nest->count; i++)
    mz_set_clear(&r.scatterings[i]);
  free(r.scatterings);
  return ok;
}
