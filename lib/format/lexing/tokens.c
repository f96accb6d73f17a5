#include "format/lexing/tokens.h"

#include "format/lexing/number.h"

#include <assert.h>
#include <string.h>
#include <strings.h>

/* Beyond ASCII, all but the blocks of signs and punctuation count as letters. */
static size_t letter_length(const char *text) {
  const unsigned char *b = (const unsigned char *)text;
  if (b[0] < 0x80)
    return (b[0] >= 'a' && b[0] <= 'z') || (b[0] >= 'A' && b[0] <= 'Z') || b[0] == '_';
  bool subscript = b[0] == 0xe2 && b[1] == 0x82 && b[2] < 0xa0;
  bool micro = b[0] == 0xc2 && b[1] == 0xb5;
  bool sign = b[0] == 0xc2 || b[0] == 0xe2 || b[0] == 0xef || (b[0] == 0xe3 && b[1] == 0x80);
  return sign && !subscript && !micro ? 0 : mz_utf8_length(text);
}

static size_t suffix_length(const char *text) {
  size_t index = *text == '[' ? strspn(text + 1, "0123456789") : 0;
  if (index > 0 && text[1 + index] == ']')
    return index + 2;
  return mz_is_digit(*text) || *text == '\'' ? 1 : letter_length(text);
}

size_t mz_name_length(const char *text) {
  size_t length = letter_length(text);
  for (size_t more = length; more > 0; length += more)
    more = suffix_length(text + length);
  return length;
}

static const struct {
  const char *spelling;
  int kind;
} headings[] = {
    {"variables", MZ_TOKEN_VARIABLES},   {"vars", MZ_TOKEN_VARIABLES},
    {"parameters", MZ_TOKEN_PARAMETERS}, {"params", MZ_TOKEN_PARAMETERS},
    {"minimize", MZ_TOKEN_MINIMIZE},     {"minimise", MZ_TOKEN_MINIMIZE},
    {"min", MZ_TOKEN_MINIMIZE},          {"maximize", MZ_TOKEN_MAXIMIZE},
    {"maximise", MZ_TOKEN_MAXIMIZE},     {"max", MZ_TOKEN_MAXIMIZE},
    {"subject to", MZ_TOKEN_AND},        {"s.t.", MZ_TOKEN_AND},
};

/* A heading needs no colon where its statement cannot be a relation. */
static bool scan_heading(mz_lexer *lexer) {
  const char *at = lexer->word.start;
  for (size_t k = 0; k < sizeof headings / sizeof *headings; k++) {
    size_t length = strlen(headings[k].spelling);
    if (strncasecmp(at, headings[k].spelling, length) != 0 || suffix_length(at + length))
      continue;
    const char *rest = at + length + strspn(at + length, " ");
    char stop = rest[strcspn(rest, "<>=;#\n")];
    if (*rest != ':' && headings[k].kind != MZ_TOKEN_AND && stop && strchr("<>=", stop))
      continue;
    lexer->kind = headings[k].kind;
    lexer->word.length = *rest == ':' ? (size_t)(rest + 1 - at) : length;
    return true;
  }
  return false;
}

static void scan_name(mz_lexer *lexer) {
  mz_word word = lexer->word;
  const char *rest = word.start + word.length;
  bool call = rest[strspn(rest, " ")] == '(';
  lexer->kind = mz_word_is(word, "and")           ? MZ_TOKEN_AND
                : mz_word_is(word, "or")          ? MZ_TOKEN_UNKNOWN
                : call && mz_word_is(word, "max") ? MZ_TOKEN_MAX
                : call && mz_word_is(word, "min") ? MZ_TOKEN_MIN
                                                  : MZ_TOKEN_NAME;
}

static const struct {
  const char *spelling;
  int kind, direction;
} signs[] = {
    {"<=", MZ_TOKEN_RELATION, 1},  {"=<", MZ_TOKEN_RELATION, 1}, {">=", MZ_TOKEN_RELATION, -1},
    {"=>", MZ_TOKEN_RELATION, -1}, {"==", MZ_TOKEN_RELATION, 0}, {"<>", MZ_TOKEN_UNKNOWN, 0},
    {"!=", MZ_TOKEN_UNKNOWN, 0},   {"||", MZ_TOKEN_UNKNOWN, 0},  {"&&", MZ_TOKEN_AND, 0},
    {"<", MZ_TOKEN_RELATION, 1},   {">", MZ_TOKEN_RELATION, -1}, {"=", MZ_TOKEN_RELATION, 0},
};

static void scan_sign(mz_lexer *lexer) {
  const char *at = lexer->word.start;
  for (size_t k = 0; k < sizeof signs / sizeof *signs; k++)
    if (strncmp(at, signs[k].spelling, strlen(signs[k].spelling)) == 0) {
      lexer->kind = signs[k].kind;
      lexer->word.length = strlen(signs[k].spelling);
      lexer->direction = signs[k].direction;
      lexer->strict = lexer->direction != 0 && lexer->word.length == 1;
      return;
    }
  lexer->kind = strchr("+-*/(),:;", *at) ? *at : MZ_TOKEN_UNKNOWN;
  lexer->word.length = mz_utf8_length(at) ? mz_utf8_length(at) : 1;
}

void mz_lexer_next(mz_lexer *lexer) {
  mz_cursor *cursor = &lexer->cursor;
  bool line_start = lexer->kind == MZ_TOKEN_NEWLINE;
  bool statement_start = line_start || lexer->kind == MZ_TOKEN_AND;
  if (*cursor->at == '\n' && line_start && lexer->word.start == cursor->at)
    cursor->line += *++cursor->at != '\0';
  cursor->at += strspn(cursor->at, " ");
  const char *at = cursor->at;
  if (*at == '#' || (at[0] == '/' && at[1] == '/') || (line_start && (*at == '*' || *at == '%')))
    mz_skip_line(cursor);
  at = cursor->at;
  size_t number = mz_decimal_length(at);
  lexer->word = (mz_word){at, number ? number : mz_name_length(at), cursor->line};
  if (*at == '\0' || *at == '\n')
    lexer->kind = *at ? MZ_TOKEN_NEWLINE : MZ_TOKEN_END;
  else if (number > 0)
    lexer->kind = MZ_TOKEN_NUMBER;
  else if (lexer->word.length == 0)
    scan_sign(lexer);
  else if (!statement_start || !scan_heading(lexer))
    scan_name(lexer);
  assert(
      (lexer->word.length > 0 || lexer->kind == MZ_TOKEN_NEWLINE || lexer->kind == MZ_TOKEN_END) &&
      "the lexer advances");
  cursor->at += lexer->word.length;
}

mz_lexer mz_lexer_start(const char *text) {
  mz_lexer lexer = {.cursor = mz_cursor_at(text, ""), .kind = MZ_TOKEN_NEWLINE};
  mz_lexer_next(&lexer);
  return lexer;
}

mz_lexer mz_skip_names(mz_lexer lexer, long *names) {
  for (*names = 0; lexer.kind == MZ_TOKEN_NAME; mz_lexer_next(&lexer)) {
    ++*names;
    mz_lexer_next(&lexer);
    mz_lexer ahead = lexer;
    mz_lexer_next(&ahead);
    if (lexer.kind != ',' || ahead.kind != MZ_TOKEN_NAME)
      break;
  }
  return lexer;
}
