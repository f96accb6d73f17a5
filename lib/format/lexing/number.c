#include "format/lexing/number.h"

#include <assert.h>
#include <flint/fmpq_vec.h>
#include <stdlib.h>
#include <string.h>

enum { WORD_DIGITS = 18 };

static size_t digits_at(const char *text) {
  size_t count = 0;
  while (mz_is_digit(text[count]))
    count++;
  return count;
}

static size_t sign_at(const char *text) { return *text == '+' || *text == '-'; }

size_t mz_decimal_length(const char *text) {
  size_t length = digits_at(text);
  if (text[length] == '.' && (length > 0 || digits_at(text + 1) > 0))
    length += 1 + digits_at(text + length + 1);
  if (length == 0 || (text[length] != 'e' && text[length] != 'E'))
    return length;
  size_t exponent = length + 1 + sign_at(text + length + 1);
  return digits_at(text + exponent) ? exponent + digits_at(text + exponent) : length;
}

/* Reads the digits of a mantissa, without its point. */
static bool set_digits(fmpz_t value, const char *text, size_t length) {
  if (length <= WORD_DIGITS) {
    slong small = 0;
    for (size_t k = 0; k < length; k++)
      small = text[k] == '.' ? small : 10 * small + (text[k] - '0');
    fmpz_set_si(value, small);
    return true;
  }
  char *digits = malloc(length + 1), *end = digits;
  if (!digits)
    return false;
  for (size_t k = 0; k < length; k++)
    if (text[k] != '.')
      *end++ = text[k];
  *end = '\0';
  fmpz_set_str(value, digits, 10);
  free(digits);
  return true;
}

static void scale_by_ten(fmpq_t value, long exponent) {
  fmpz *power = fmpq_denref(value);
  fmpz_set_ui(power, 10);
  fmpz_pow_ui(power, power, labs(exponent));
  if (exponent >= 0) {
    fmpz_mul(fmpq_numref(value), fmpq_numref(value), power);
    fmpz_one(power);
  }
  fmpq_canonicalise(value);
}

/* Reads a sign and a decimal that are known to be at `text`, within `word`. */
static bool parse_decimal(fmpq_t value, const char *text, mz_word word, mz_error *error) {
  bool negative = *text == '-';
  text += sign_at(text);
  size_t whole = digits_at(text), point = text[whole] == '.';
  size_t fraction = point ? digits_at(text + whole + 1) : 0, mantissa = whole + point + fraction;
  bool scaled = text + mantissa < word.start + word.length && text[mantissa] != '/';
  long exponent = scaled ? strtol(text + mantissa + 1, NULL, 10) : 0;
  if (whole + fraction > MZ_MAX_DIGITS)
    return mz_fail_limit(error, word.line, "%s has more than the limit of %d digits",
                         mz_quote(word).text, MZ_MAX_DIGITS);
  if (exponent > MZ_MAX_EXPONENT || exponent < -MZ_MAX_EXPONENT)
    return mz_fail_limit(error, word.line, "the exponent of %s is beyond the limit of %d",
                         mz_quote(word).text, MZ_MAX_EXPONENT);
  if (!set_digits(fmpq_numref(value), text, mantissa))
    return mz_fail_memory(error);
  fmpz_one(fmpq_denref(value));
  if (exponent != (long)fraction)
    scale_by_ten(value, exponent - (long)fraction);
  if (negative)
    fmpq_neg(value, value);
  return true;
}

static size_t signed_length(const char *text) {
  size_t length = mz_decimal_length(text + sign_at(text));
  return length ? length + sign_at(text) : 0;
}

static bool fail_not_a_number(mz_word word, mz_error *error) {
  bool punctuated = memchr(word.start, ',', word.length) || memchr(word.start, ';', word.length);
  return mz_fail(error, word.line, "expected a number, found %s%s", mz_quote(word).text,
                 punctuated ? "; put spaces between numbers, and write decimals with a point" : "");
}

bool mz_parse_number(fmpq_t value, mz_word word, mz_error *error) {
  size_t top = word.length ? signed_length(word.start) : 0;
  if (top > 0 && top >= word.length)
    return parse_decimal(value, word.start, word, error);
  size_t bottom = top > 0 && word.start[top] == '/' ? signed_length(word.start + top + 1) : 0;
  if (bottom == 0 || top + 1 + bottom != word.length)
    return fail_not_a_number(word, error);
  fmpq_t divisor;
  fmpq_init(divisor);
  bool parsed = parse_decimal(value, word.start, word, error) &&
                parse_decimal(divisor, word.start + top + 1, word, error) &&
                (!fmpq_is_zero(divisor) ||
                 mz_fail(error, word.line, "%s divides by zero", mz_quote(word).text));
  if (parsed)
    fmpq_div(value, value, divisor);
  fmpq_clear(divisor);
  return parsed;
}

bool mz_is_count(mz_word word) { return word.length > 0 && digits_at(word.start) >= word.length; }

bool mz_is_number(mz_word word) {
  size_t top = word.length ? signed_length(word.start) : 0;
  size_t bottom = top > 0 && word.start[top] == '/' ? signed_length(word.start + top + 1) : 0;
  return top > 0 && top + (bottom ? 1 + bottom : 0) >= word.length;
}

bool mz_parse_count(slong *count, mz_word word, const char *what, slong limit, mz_error *error) {
  if (!mz_is_count(word))
    return mz_fail(error, word.line, "expected %s, found %s", what, mz_quote(word).text);
  *count = strtol(word.start, NULL, 10);
  return *count <= limit || mz_fail_limit(error, word.line, "%s, %s, is beyond the limit of %ld",
                                          what, mz_quote(word).text, limit);
}

void mz_row_init(mz_row *row, slong length) {
  *row = (mz_row){.length = length, .entries = _fmpq_vec_init(length)};
}

void mz_row_clear(mz_row *row) {
  if (row->entries)
    _fmpq_vec_clear(row->entries, row->length);
  fmpz_clear(row->denominator);
  *row = (mz_row){0};
}

static bool fail_too_large(long line, mz_error *error) {
  return mz_fail_limit(error, line, "the matrix needs more than the limit of %d MiB",
                       MZ_MAX_MATRIX_BYTES >> 20);
}

bool mz_check_size(slong rows, slong columns, long line, mz_error *error) {
  return rows * columns <= MZ_MAX_MATRIX_BYTES / (slong)sizeof(fmpz) || fail_too_large(line, error);
}

static size_t heap_bytes(const fmpz_t x) {
  return COEFF_IS_MPZ(*x) ? 40 + sizeof(ulong) * fmpz_size(x) : 0;
}

/* Exponents and common denominators make large integers of little text, so each row is weighed
 * before it is made. */
static bool find_denominator(mz_row *row, long line, mz_error *error) {
  size_t nonzeros = 0;
  for (slong k = 0; k < row->length; k++) {
    nonzeros += !fmpq_is_zero(row->entries + k);
    row->bytes += sizeof(fmpz) + heap_bytes(fmpq_numref(row->entries + k));
  }
  fmpz_one(row->denominator);
  for (slong k = 0; k < row->length; k++) {
    if (!fmpz_is_one(fmpq_denref(row->entries + k)))
      fmpz_lcm(row->denominator, row->denominator, fmpq_denref(row->entries + k));
    if (row->bytes + nonzeros * heap_bytes(row->denominator) > MZ_MAX_MATRIX_BYTES)
      return fail_too_large(line, error);
  }
  row->bytes += nonzeros * heap_bytes(row->denominator);
  return true;
}

bool mz_row_append(fme_matrix *matrix, mz_row *row, long line, mz_error *error) {
  assert(matrix->columns == row->length || matrix->columns == row->length + 1);
  if (matrix->rows >= MZ_MAX_ROWS)
    return mz_fail_limit(error, line, "there are more than the limit of %d rows", MZ_MAX_ROWS);
  if (!find_denominator(row, line, error))
    return false;
  fmpz *out = fme_matrix_push(matrix);
  if (!out)
    return mz_fail_memory(error);
  if (matrix->columns > row->length)
    fmpz_set(out++, row->denominator);
  for (slong k = 0; k < row->length; k++) {
    if (fmpq_is_zero(row->entries + k))
      continue;
    fmpz_divexact(out + k, row->denominator, fmpq_denref(row->entries + k));
    fmpz_mul(out + k, out + k, fmpq_numref(row->entries + k));
    fmpq_zero(row->entries + k);
  }
  return true;
}
