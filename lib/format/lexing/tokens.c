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

/* [2], [1,2] or [NYC,-1]; and after an underscore, {1,2}. */
static size_t indices_length(const char *text) {
  char close = *text == '[' ? ']' : '}';
  size_t length = *text == '[' ? 1 : strncmp(text, "_{", 2) == 0 ? 2 : 0;
  for (size_t start; length > 0; length++) {
    start = length += text[length] == '-';
    for (size_t more = 1; more > 0; length += more)
      more = mz_is_digit(text[length]) ? 1 : letter_length(text + length);
    if (length == start || text[length] != ',')
      return length > start && text[length] == close ? length + 1 : 0;
  }
  return 0;
}

static size_t suffix_length(const char *text) {
  size_t indices = indices_length(text);
  return indices ? indices : mz_is_digit(*text) || *text == '\'' ? 1 : letter_length(text);
}

void mz_join_indices(char *text) {
  char *out = text;
  bool inside = false;
  for (const char *in = text; *in; in++) {
    size_t spaces = inside ? strspn(in, " ") : 0;
    if (spaces > 0 && (strchr("[{,", out[-1]) || (in[spaces] && strchr("]},", in[spaces])))) {
      in += spaces - 1;
      continue;
    }
    for (; spaces > 1; spaces--)
      *out++ = *in++;
    inside = *in == '[' || *in == '{' || (inside && !strchr("]}\n", *in));
    *out++ = *in;
  }
  *out = '\0';
}

bool mz_spells_infinity(mz_word word) {
  return mz_word_is(word, "inf") || mz_word_is(word, "infinity") || mz_word_is(word, "infty") ||
         mz_word_is(word, "oo");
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
    {"<=", MZ_TOKEN_RELATION, 1},     {"=<", MZ_TOKEN_RELATION, 1}, {">=", MZ_TOKEN_RELATION, -1},
    {"=>", MZ_TOKEN_RELATION, -1},    {"==", MZ_TOKEN_RELATION, 0}, {"<>", MZ_TOKEN_UNKNOWN, 0},
    {"!=", MZ_TOKEN_UNKNOWN, 0},      {"||", MZ_TOKEN_UNKNOWN, 0},  {"&&", MZ_TOKEN_AND, 0},
    {"<", MZ_TOKEN_RELATION, 1},      {">", MZ_TOKEN_RELATION, -1}, {"=", MZ_TOKEN_RELATION, 0},
    {"\u221e", MZ_TOKEN_INFINITY, 0},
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

/* The length of a label such as "cap:", "c1.2:" or "7:" with its colon, or 0. */
static size_t label_length(mz_lexer lexer) {
  const char *at = lexer.word.start = lexer.cursor.at;
  size_t length = mz_is_digit(*at) ? 1 : letter_length(at);
  for (size_t more = length; more > 0; length += more)
    more = at[length] == '.' || at[length] == '-' ? 1 : suffix_length(at + length);
  size_t colon = length + strspn(at + length, " ");
  return length > 0 && at[colon] == ':' && !scan_heading(&lexer) ? colon + 1 : 0;
}

void mz_lexer_next(mz_lexer *lexer) {
  mz_cursor *cursor = &lexer->cursor;
  bool line_start = lexer->kind == MZ_TOKEN_NEWLINE;
  bool statement_start = line_start || lexer->kind == MZ_TOKEN_AND;
  if (*cursor->at == '\n' && line_start && lexer->word.start == cursor->at)
    cursor->line += *++cursor->at != '\0';
  cursor->at += strspn(cursor->at, " ");
  if (statement_start || lexer->kind == ',' || lexer->kind == MZ_TOKEN_MINIMIZE ||
      lexer->kind == MZ_TOKEN_MAXIMIZE) {
    size_t label = label_length(*lexer);
    line_start &= label == 0;
    cursor->at += label + strspn(cursor->at + label, " ");
  }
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
