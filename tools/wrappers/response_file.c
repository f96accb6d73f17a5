#include "response_file.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define SPACES " \t\r\n"
#define UTF8_BYTE_ORDER_MARK "\xEF\xBB\xBF"

/* The files being expanded, innermost first. */
typedef struct open_file {
  struct stat status;
  const struct open_file *includer;
} open_file;

static bool includes_itself(const open_file *file) {
  for (const open_file *outer = file->includer; outer != NULL; outer = outer->includer)
    if (outer->status.st_dev == file->status.st_dev && outer->status.st_ino == file->status.st_ino)
      return true;
  return false;
}

/* Returns NULL also for UTF-16, which has zero bytes. */
static char *read_text(const char *path, size_t size) {
  FILE *stream = fopen(path, "rb");
  if (stream == NULL)
    return NULL;
  char *text = allocated(calloc(size + 1, 1));
  bool complete = fread(text, 1, size, stream) == size;
  fclose(stream);
  return complete && strlen(text) == size ? text : NULL;
}

/* Unquotes in place the word at `*cursor`, and moves the cursor past it. */
static char *take_word(char **cursor) {
  char *word = *cursor, *from = word, *to = word, quote = '\0';
  for (; *from != '\0' && (quote != '\0' || strchr(SPACES, *from) == NULL); from++) {
    if (*from == '\\' && from[1] != '\0')
      *to++ = *++from;
    else if (*from == quote)
      quote = '\0';
    else if (quote == '\0' && (*from == '"' || *from == '\''))
      quote = *from;
    else
      *to++ = *from;
  }
  *cursor = *from == '\0' ? from : from + 1;
  *to = '\0';
  return word;
}

static void expand(string_list *expanded, const char *argument, const open_file *includer) {
  open_file file = {.includer = includer};
  char *text = NULL;
  if (argument[0] == '@' && stat(argument + 1, &file.status) == 0 && S_ISREG(file.status.st_mode) &&
      !includes_itself(&file))
    text = read_text(argument + 1, (size_t)file.status.st_size);
  if (text == NULL) {
    string_list_push(expanded, argument);
    return;
  }
  if (string_starts_with(text, UTF8_BYTE_ORDER_MARK))
    text += strlen(UTF8_BYTE_ORDER_MARK);
  for (text += strspn(text, SPACES); *text != '\0'; text += strspn(text, SPACES))
    expand(expanded, take_word(&text), &file);
}

void response_file_expand(string_list *expanded, const char *argument) {
  expand(expanded, argument, NULL);
}

static void write_quoted(FILE *stream, const char *word) {
  fputc('"', stream);
  for (; *word != '\0'; word++) {
    if (*word == '"' || *word == '\\')
      fputc('\\', stream);
    fputc(*word, stream);
  }
  fputs("\"\n", stream);
}

char *response_file_create(char *const *arguments) {
  FILE *stream = tmpfile();
  if (stream == NULL)
    die("cannot create a response file: %s", strerror(errno));
  for (; *arguments != NULL; arguments++)
    write_quoted(stream, *arguments);
  if (fflush(stream) != 0 || ferror(stream))
    die("cannot write a response file: %s", strerror(errno));
  return string_format("@/dev/fd/%d", fileno(stream));
}
