#include "format/lexing/number.h"
#include "format/systems/certificate_file.h"

#include <string.h>

typedef struct {
  fme_certificate *certificate;
  mz_error *error;
  mz_cursor cursor;
  mz_row row, multiplier;
  fme_matrix fraction; /* one multiplier, as denominator and numerator */
} reader;

static bool expect(reader *r, const char *keyword) {
  mz_word word = mz_next_word(&r->cursor);
  return mz_word_is(word, keyword) ||
         mz_fail(r->error, word.line, "expected '%s', found %s", keyword, mz_quote(word).text);
}

static bool read_count(reader *r, slong *count, const char *keyword, const char *what,
                       slong limit) {
  return expect(r, keyword) &&
         mz_parse_count(count, mz_next_word_on_line(&r->cursor), what, limit, r->error);
}

/* Reads a number from `low` to `high`. */
static bool parse_index(reader *r, slong *index, mz_word word, const char *what, slong low,
                        slong high) {
  return mz_parse_count(index, word, what, WORD_MAX, r->error) &&
         ((*index >= low && *index <= high) ||
          mz_fail(r->error, word.line, "expected %s from %ld to %ld, found %s", what, low, high,
                  mz_quote(word).text));
}

static bool read_head(reader *r) {
  fme_certificate *c = r->certificate;
  slong version, variables, last = 0;
  if (!read_count(r, &version, "fme-certificate", "a version", WORD_MAX))
    return false;
  if (version != MZ_CERTIFICATE_VERSION)
    return mz_fail(r->error, r->cursor.line, "this is version %ld of the format; only %d is known",
                   version, MZ_CERTIFICATE_VERSION);
  if (!read_count(r, &variables, "variables", "the number of variables", MZ_MAX_VARIABLES) ||
      !expect(r, "keep"))
    return false;
  for (mz_word word; (word = mz_next_word_on_line(&r->cursor)).length > 0;) {
    if (!parse_index(r, &last, word, "a variable", last + 1, variables))
      return false;
    if (fme_matrix_append(&c->kept, &last) != FME_OK)
      return mz_fail_memory(r->error);
  }
  fme_system_reset(&c->input, variables);
  fme_system_reset(&c->result, c->kept.rows);
  fme_matrix_reset(&c->witnesses, c->kept.rows + 1);
  return true;
}

/* Reads the rest of the line into the row from a column on, and appends the row. */
static bool read_numbers(reader *r, fme_matrix *out, slong first) {
  for (slong k = first; k < r->row.length; k++)
    if (!mz_parse_number(r->row.entries + k, mz_next_word_on_line(&r->cursor), r->error))
      return false;
  if (mz_next_word_on_line(&r->cursor).length > 0)
    return mz_fail(r->error, r->cursor.line, "this line has more than %ld numbers",
                   r->row.length - first);
  return mz_row_append(out, &r->row, r->cursor.line, r->error);
}

static bool read_constraint(reader *r, fme_system *system) {
  mz_word sign = mz_next_word(&r->cursor);
  bool equation = mz_word_is(sign, "=") && system->inequalities.rows == 0;
  if (!equation && !mz_word_is(sign, ">="))
    return mz_fail(r->error, sign.line, "expected a row, with the equations first, found %s",
                   mz_quote(sign).text);
  /* Scaling a row would change what its multipliers mean. */
  return read_numbers(r, equation ? &system->equations : &system->inequalities, 0) &&
         (fmpz_is_one(r->row.denominator) ||
          mz_fail(r->error, sign.line, "the entries of a row must be integers"));
}

static bool read_term(reader *r, fme_matrix *terms, mz_word word, slong claim, slong sources) {
  const char *colon = memchr(word.start, ':', word.length);
  if (!colon)
    return mz_fail(r->error, word.line, "expected ROW:MULTIPLIER, found %s", mz_quote(word).text);
  mz_word index = {word.start, colon - word.start, word.line};
  mz_word value = {colon + 1, word.length - index.length - 1, word.line};
  slong source;
  fme_matrix_reset(&r->fraction, 2);
  if (!parse_index(r, &source, index, "a row", 1, sources) ||
      !mz_parse_number(r->multiplier.entries, value, r->error) ||
      !mz_row_append(&r->fraction, &r->multiplier, word.line, r->error))
    return false;
  const fmpz term[FME_TERM_WIDTH] = {claim, source - 1, r->fraction.entries[1],
                                     r->fraction.entries[0]};
  return fme_matrix_append(terms, term) == FME_OK || mz_fail_memory(r->error);
}

static bool read_claims(reader *r, fme_matrix *terms, const fme_system *claims, slong i,
                        slong sources) {
  for (int side = 0; side <= (i < claims->equations.rows); side++) {
    if (!expect(r, side ? "opposite" : "multipliers"))
      return false;
    for (mz_word word; (word = mz_next_word_on_line(&r->cursor)).length > 0;)
      if (!read_term(r, terms, word, 2 * i + side, sources))
        return false;
  }
  return true;
}

static bool start_section(reader *r, slong *rows, const char *keyword, slong variables) {
  mz_row_clear(&r->row);
  mz_row_init(&r->row, variables + 1);
  return read_count(r, rows, keyword, "the number of rows", MZ_MAX_ROWS) &&
         mz_check_size(*rows, variables + 1, r->cursor.line, r->error);
}

static bool read_result_row(reader *r, slong i, slong inputs) {
  fme_certificate *c = r->certificate;
  if (!read_constraint(r, &c->result) || !read_claims(r, &c->multipliers, &c->result, i, inputs))
    return false;
  fmpq_one(r->row.entries);
  return expect(r, "witness") && read_numbers(r, &c->witnesses, 1);
}

static bool read_file(reader *r) {
  fme_certificate *c = r->certificate;
  slong inputs = 0, results = 0;
  bool good = read_head(r) && start_section(r, &inputs, "input", c->input.variables);
  for (slong i = 0; good && i < inputs; i++)
    good = read_constraint(r, &c->input);
  good = good && start_section(r, &results, "result", c->result.variables);
  for (slong i = 0; good && i < results; i++)
    good = read_result_row(r, i, inputs);
  if (good && c->result.variables == c->input.variables &&
      !fme_system_is_contradiction(&c->result)) {
    good = expect(r, "converse");
    for (slong i = 0; good && i < inputs; i++)
      good = read_claims(r, &c->converse, &c->input, i, results);
  }
  if (!good || !expect(r, "end"))
    return false;
  mz_word rest = mz_next_word(&r->cursor);
  return rest.length == 0 || mz_fail(r->error, rest.line, "%s follows 'end'", mz_quote(rest).text);
}

bool mz_is_certificate(const char *text) {
  mz_cursor cursor = mz_cursor_at(text, "*");
  return mz_word_is(mz_next_word(&cursor), "fme-certificate");
}

bool mz_read_certificate(fme_certificate *certificate, const char *text, mz_error *error) {
  reader r = {.certificate = certificate, .error = error, .cursor = mz_cursor_at(text, "*")};
  mz_row_init(&r.multiplier, 1);
  bool read = read_file(&r);
  mz_row_clear(&r.row);
  mz_row_clear(&r.multiplier);
  fme_matrix_clear(&r.fraction);
  return read;
}
