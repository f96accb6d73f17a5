/* Typed inequalities that are valid, but that their author may have meant otherwise. */
#ifndef MOTZKIN_FORMAT_TYPED_DOUBTS_H
#define MOTZKIN_FORMAT_TYPED_DOUBTS_H

#include "format/lexing/tokens.h"
#include "format/systems/problem.h"

/* Whether the text from this token on has the shape `<= i, j <`, with signs of one direction. */
bool mz_starts_bounded_list(const mz_problem *problem, const mz_lexer *sign);

/* Notes the first doubt of each kind in a text that has been read into the problem. */
void mz_note_doubts(mz_problem *problem, const char *text);

#endif
