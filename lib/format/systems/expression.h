/* Affine expressions as people type them: 2x + 3(y - 1)/4. */
#ifndef MOTZKIN_FORMAT_EXPRESSION_H
#define MOTZKIN_FORMAT_EXPRESSION_H

#include "format/lexing/tokens.h"
#include "format/systems/problem.h"

enum { MZ_MAX_NESTING = 200 };

typedef struct {
  slong variable; /* 0 for the constant */
  fmpq_t coefficient;
} mz_term;

/* An expression is a run of terms on a stack; a variable may occur in several. */
typedef struct {
  const mz_problem *problem; /* gives the names */
  mz_error *error;
  mz_lexer lexer;
  mz_term *terms;
  slong count, capacity;
  int depth;
  size_t limbs; /* made so far, which bounds the work */
} mz_expressions;

void mz_expressions_clear(mz_expressions *stack);

/* Pushes the terms of the expression at the lexer. */
bool mz_parse_expression(mz_expressions *stack);

/* Whether the token is infinity, and not a variable of such a name. */
bool mz_is_infinity(const mz_problem *problem, const mz_lexer *lexer);

bool mz_is_constant(const mz_expressions *stack, slong first, slong end);

/* Adds the terms from `first` to before `end` to a row, or subtracts them. */
void mz_add_terms(mz_row *row, const mz_expressions *stack, slong first, slong end, bool subtract);

/* Parses an expression into the problem's objective. */
bool mz_parse_objective(mz_problem *problem, mz_expressions *stack);

/* Moves on, also over line breaks, after a token that needs something to follow it. */
void mz_next_operand(mz_lexer *lexer);

/* Fails at the current token, which is not what was expected. */
bool mz_fail_unexpected(const mz_expressions *stack, const char *expected);

#endif
