/* Decoding a text file, and walking through its words. */
#ifndef MOTZKIN_FORMAT_TEXT_H
#define MOTZKIN_FORMAT_TEXT_H

#include "format/lexing/error.h"

#include <stdio.h>

enum { MZ_MAX_FILE_BYTES = 256 << 20 };

/* Both return a string for the caller to free, or NULL with an error. It is UTF-8 without a byte
 * order mark, from UTF-8, UTF-16 or UTF-32. Lines end in '\n', all other white space is ' ', and
 * typographic minus, times and comparison signs are ASCII. Bytes of a legacy code page pass
 * through, so they can stand in comments. */
char *mz_text_decode(const void *bytes, size_t size, mz_error *error);
char *mz_text_read(FILE *file, mz_error *error);

static inline bool mz_is_digit(char c) { return c >= '0' && c <= '9'; }

/* The length of the UTF-8 sequence here, or 0 if it is not valid. */
size_t mz_utf8_length(const char *text);

typedef struct {
  const char *start;
  size_t length; /* 0 at the end of the text or line */
  long line;
} mz_word;

typedef struct {
  const char *at;
  long line;
  const char *comments; /* characters that begin a comment, at the start of a word */
} mz_cursor;

static inline mz_cursor mz_cursor_at(const char *text, const char *comments) {
  return (mz_cursor){text, 1, comments};
}

/* The next run of characters other than spaces and '#', on any line or only on this one. */
mz_word mz_next_word(mz_cursor *cursor);
mz_word mz_next_word_on_line(mz_cursor *cursor);
/* Moves to the next word, on any line, without taking it. */
mz_word mz_peek_word(mz_cursor *cursor);
/* Moves to the end of this line. */
void mz_skip_line(mz_cursor *cursor);

/* Compares with a keyword, whatever the case. */
bool mz_word_is(mz_word word, const char *keyword);

/* A word in quotes, short and safe to print, or "the end of the file". */
typedef struct {
  char text[64];
} mz_quoted;

mz_quoted mz_quote(mz_word word);

#endif
