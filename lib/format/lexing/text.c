#include "format/lexing/text.h"

#include <assert.h>
#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

typedef struct {
  size_t unit; /* bytes in a code unit */
  bool big_endian;
} encoding;

/* Without a byte-order mark, the zero bytes of a first ASCII character tell the same. */
static encoding detect_encoding(const unsigned char *b, size_t size) {
  if (size >= 4 && !b[0] && !b[1] && b[3])
    return (encoding){4, true};
  if (size >= 4 && b[0] && !b[2] && !b[3])
    return (encoding){4, false};
  if (size >= 2 && ((b[0] == 0xfe && b[1] == 0xff) || (!b[0] && b[1])))
    return (encoding){2, true};
  if (size >= 2 && ((b[0] == 0xff && b[1] == 0xfe) || (b[0] && !b[1])))
    return (encoding){2, false};
  return (encoding){1, false};
}

size_t mz_utf8_length(const char *text) {
  const unsigned char *b = (const unsigned char *)text;
  if (b[0] < 0x80)
    return 1;
  size_t length = b[0] < 0xc2 ? 0 : b[0] < 0xe0 ? 2 : b[0] < 0xf0 ? 3 : b[0] < 0xf5 ? 4 : 0;
  for (size_t k = 1; k < length; k++)
    if ((b[k] & 0xc0) != 0x80)
      return 0;
  bool overlong = (b[0] == 0xe0 && b[1] < 0xa0) || (b[0] == 0xf0 && b[1] < 0x90);
  bool not_a_character = (b[0] == 0xed && b[1] >= 0xa0) || (b[0] == 0xf4 && b[1] >= 0x90);
  return overlong || not_a_character ? 0 : length;
}

static uint32_t read_unit(const unsigned char *bytes, encoding code) {
  uint32_t value = 0;
  for (size_t k = 0; k < code.unit; k++)
    value = value << 8 | bytes[code.big_endian ? k : code.unit - 1 - k];
  return value;
}

static char *put_utf8(char *out, uint32_t c) {
  static const unsigned char first[] = {0, 0xc0, 0xe0, 0xf0};
  int more = (c >= 0x80) + (c >= 0x800) + (c >= 0x10000);
  *out++ = (char)(first[more] | c >> 6 * more);
  while (more-- > 0)
    *out++ = (char)(0x80 | (c >> 6 * more & 0x3f));
  return out;
}

/* Returns the end of the output. What is not a character becomes U+FFFD. */
static char *wide_to_utf8(char *out, const unsigned char *bytes, size_t size, encoding code) {
  for (size_t at = 0; at < size; at += code.unit) {
    uint32_t c = read_unit(bytes + at, code);
    uint32_t next = at + code.unit < size ? read_unit(bytes + at + code.unit, code) : 0;
    if (code.unit == 2 && c >> 10 == 0x36 && next >> 10 == 0x37) {
      c = 0x10000 + ((c & 0x3ff) << 10 | (next & 0x3ff));
      at += 2;
    }
    out = put_utf8(out, c >> 11 == 0x1b || c > 0x10ffff ? 0xfffd : c);
  }
  return out;
}

/* No replacement is longer than what it replaces. */
static const struct {
  const char *from, *to;
} replacements[] = {
    {"\r\r\n", "\n"}, {"\r\n", "\n"},     {"\r", "\n"},     {"\t", " "},      {"\f", " "},
    {"\v", " "},      {"\x1a", ""},       {"\ufeff", ""},   {"\u200b", ""},   {"\u00a0", " "},
    {"\u2002", " "},  {"\u2003", " "},    {"\u2007", " "},  {"\u2009", " "},  {"\u202f", " "},
    {"\u3000", " "},  {"\xc2\x85", "\n"}, {"\u2028", "\n"}, {"\u2029", "\n"}, {"\u2212", "-"},
    {"\u2010", "-"},  {"\u2011", "-"},    {"\u2013", "-"},  {"\u00d7", "*"},  {"\u00b7", "*"},
    {"\u22c5", "*"},  {"\u2217", "*"},    {"\u2264", "<="}, {"\u2265", ">="}, {"\u2266", "<="},
    {"\u2267", ">="}, {"\u2a7d", "<="},   {"\u2a7e", ">="}, {"\u2260", "!="}, {"\u2227", "&&"},
    {"\u2228", "||"}, {"\u2044", "/"},    {"\u00f7", "/"},
};

/* Copies or replaces the character at *in. */
static char *normalise_one(char *out, const char **in) {
  for (size_t k = 0; k < sizeof replacements / sizeof *replacements; k++) {
    const char *from = replacements[k].from;
    if (**in != *from || strncmp(*in, from, strlen(from)) != 0)
      continue;
    *in += strlen(from);
    for (const char *to = replacements[k].to; *to; to++)
      *out++ = *to;
    return out;
  }
  *out = *(*in)++;
  return out + 1;
}

static bool normalise(char *text, const char *end, mz_error *error) {
  char *out = text;
  for (const char *in = text; in < end;) {
    if (*in == '\0') {
      long line = 1;
      for (const char *c = text; c < out; c++)
        line += *c == '\n';
      return mz_fail(error, line, "this is not a text file: it has a NUL byte");
    }
    if (*in == '\n' || (*in >= ' ' && *in <= '~'))
      *out++ = *in++;
    else
      out = normalise_one(out, &in);
    assert(out <= in && "no replacement is longer than what it replaces");
  }
  *out = '\0';
  return true;
}

static bool fail_too_large(mz_error *error) {
  return mz_fail_limit(error, 0, "the file is larger than the limit of %d MiB",
                       MZ_MAX_FILE_BYTES >> 20);
}

static bool is_decodable(const unsigned char *bytes, size_t size, encoding code, mz_error *error) {
  if (size > MZ_MAX_FILE_BYTES)
    return fail_too_large(error);
  if (size >= 2 && bytes[0] == 0x1f && bytes[1] == 0x8b)
    return mz_fail(error, 1, "the file is compressed; pass it through gunzip first");
  return size % code.unit == 0 ||
         mz_fail(error, 1, "this is not a text file, or UTF-%zu that is cut short", 8 * code.unit);
}

char *mz_text_decode(const void *bytes, size_t size, mz_error *error) {
  encoding code = detect_encoding(bytes, size);
  if (!is_decodable(bytes, size, code, error))
    return NULL;
  char *text = malloc((code.unit == 2 ? size / 2 * 3 : size) + 1);
  if (!text) {
    mz_fail_memory(error);
    return NULL;
  }
  char *end = code.unit > 1 ? wide_to_utf8(text, bytes, size, code)
                            : (char *)memcpy(text, bytes, size) + size;
  *end = '\0';
  if (normalise(text, end, error))
    return text;
  free(text);
  return NULL;
}

static bool read_all(char **bytes, size_t *size, FILE *file, mz_error *error) {
  struct stat status;
  if (fstat(fileno(file), &status) == 0 && status.st_size > MZ_MAX_FILE_BYTES)
    return fail_too_large(error);
  for (size_t capacity = 1 << 16;; capacity *= 2) {
    char *larger = realloc(*bytes, capacity + 1);
    if (!larger)
      return mz_fail_memory(error);
    *bytes = larger;
    *size += fread(*bytes + *size, 1, capacity + 1 - *size, file);
    if (ferror(file))
      return mz_fail(error, 0, "cannot read: %s", strerror(errno));
    if (*size <= capacity)
      return true;
    if (*size > MZ_MAX_FILE_BYTES)
      return fail_too_large(error);
  }
}

char *mz_text_read(FILE *file, mz_error *error) {
  char *bytes = NULL;
  size_t size = 0;
  char *text = read_all(&bytes, &size, file, error) ? mz_text_decode(bytes, size, error) : NULL;
  free(bytes);
  return text;
}

void mz_skip_line(mz_cursor *cursor) { cursor->at += strcspn(cursor->at, "\n"); }

mz_word mz_next_word_on_line(mz_cursor *cursor) {
  while (*cursor->at == ' ')
    cursor->at++;
  if (*cursor->at == '#' || (*cursor->at && strchr(cursor->comments, *cursor->at)))
    mz_skip_line(cursor);
  mz_word word = {cursor->at, strcspn(cursor->at, " \n#"), cursor->line};
  cursor->at += word.length;
  return word;
}

mz_word mz_next_word(mz_cursor *cursor) {
  for (;;) {
    mz_word word = mz_next_word_on_line(cursor);
    if (word.length > 0 || *cursor->at == '\0')
      return word;
    cursor->line += *++cursor->at != '\0';
  }
}

mz_word mz_peek_word(mz_cursor *cursor) {
  mz_word word = mz_next_word(cursor);
  cursor->at = word.start;
  return word;
}

bool mz_word_is(mz_word word, const char *keyword) {
  return word.length == strlen(keyword) && strncasecmp(word.start, keyword, word.length) == 0;
}

mz_quoted mz_quote(mz_word word) {
  if (word.length == 0)
    return *word.start ? (mz_quoted){"the end of the line"} : (mz_quoted){"the end of the file"};
  mz_quoted quoted = {"'"};
  size_t used = 1, at = 0;
  while (at < word.length && used < 40) {
    const char *c = word.start + at;
    size_t length = mz_utf8_length(c);
    unsigned char byte = *c;
    bool control = byte < ' ' || byte == 0x7f || (byte == 0xc2 && (unsigned char)c[1] < 0xa0);
    if (length == 0 || control) {
      used += snprintf(quoted.text + used, sizeof quoted.text - used, "\\x%02x", byte);
      at++;
    } else {
      memcpy(quoted.text + used, c, length);
      used += length;
      at += length;
    }
  }
  snprintf(quoted.text + used, sizeof quoted.text - used, "%s'", at < word.length ? "..." : "");
  return quoted;
}
