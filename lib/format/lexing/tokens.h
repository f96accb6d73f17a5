/* The tokens of typed inequalities. Comments and the labels of rows are passed over. */
#ifndef MOTZKIN_FORMAT_TOKENS_H
#define MOTZKIN_FORMAT_TOKENS_H

#include "format/lexing/text.h"

/* Other tokens are their own character: + - * / ( ) , : */
enum {
  MZ_TOKEN_END = 0,
  MZ_TOKEN_NEWLINE = '\n',
  MZ_TOKEN_AND = ';', /* also "and" and "&&" */
  MZ_TOKEN_NUMBER = 256,
  MZ_TOKEN_NAME,
  MZ_TOKEN_RELATION,
  MZ_TOKEN_INFINITY, /* the sign; its spellings are names, since they may be declared */
  MZ_TOKEN_MAX,      /* these two only before a parenthesis */
  MZ_TOKEN_MIN,
  MZ_TOKEN_VARIABLES, /* these four only at the start of a statement, with their colon */
  MZ_TOKEN_PARAMETERS,
  MZ_TOKEN_MINIMIZE,
  MZ_TOKEN_MAXIMIZE,
  MZ_TOKEN_UNKNOWN,
};

typedef struct {
  mz_cursor cursor;
  int kind;
  mz_word word;
  int direction; /* of a relation: 1 for < and <=, -1 for > and >=, 0 for = */
  bool strict;
} mz_lexer;

/* A lexer at the first token. */
mz_lexer mz_lexer_start(const char *text);
void mz_lexer_next(mz_lexer *lexer);

/* The lexer after a list "a, b, c" that starts here, with the number of its names. */
mz_lexer mz_skip_names(mz_lexer lexer, long *names);

/* The length of the name that starts here, such as i, x_1, a[2,3] or n', or 0. */
size_t mz_name_length(const char *text);

/* Removes the spaces around indices, so that a[1, 2] is the name a[1,2]. */
void mz_join_indices(char *text);

bool mz_spells_infinity(mz_word word);

#endif
