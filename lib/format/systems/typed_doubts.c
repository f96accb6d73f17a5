#include "format/systems/typed_doubts.h"

#include <string.h>

static mz_lexer next_token(mz_lexer lexer) {
  mz_lexer_next(&lexer);
  return lexer;
}

bool mz_starts_bounded_list(const mz_problem *problem, const mz_lexer *sign) {
  if (sign->kind != MZ_TOKEN_RELATION || sign->direction == 0)
    return false;
  long names;
  mz_lexer first = next_token(*sign), after = mz_skip_names(first, &names);
  return names > 1 && after.kind == MZ_TOKEN_RELATION && after.direction == sign->direction &&
         mz_problem_find(problem, first.word) !=
             mz_problem_find(problem, next_token(next_token(first)).word);
}

/* n // 2, but not n // 2 rows. */
static bool starts_floor_division(const mz_problem *problem, const mz_lexer *operand) {
  if (operand->kind != MZ_TOKEN_NAME && operand->kind != MZ_TOKEN_NUMBER && operand->kind != ')')
    return false;
  const char *rest = operand->cursor.at + strspn(operand->cursor.at, " ");
  if (strncmp(rest, "//", 2) != 0)
    return false;
  mz_lexer divisor = mz_lexer_start(rest + 2);
  return (divisor.kind == MZ_TOKEN_NUMBER ||
          (divisor.kind == MZ_TOKEN_NAME && mz_problem_find(problem, divisor.word))) &&
         next_token(divisor).kind != MZ_TOKEN_NAME;
}

/* 1_000. */
static bool starts_grouped_digits(const mz_lexer *number) {
  const char *rest = number->cursor.at;
  return number->kind == MZ_TOKEN_NUMBER && *rest == '_' && strspn(rest + 1, "0123456789") == 3;
}

/* max: 3x + 2y; on a line of its own. */
static bool starts_lp_solve_objective(const mz_lexer *heading) {
  const char *rest = heading->cursor.at;
  if ((heading->kind != MZ_TOKEN_MINIMIZE && heading->kind != MZ_TOKEN_MAXIMIZE) || rest[-1] != ':')
    return false;
  rest += strcspn(rest, ";\n");
  return *rest == ';' && rest[1 + strspn(rest + 1, " ")] == '\n';
}

static void note_once(bool *noted, mz_problem *problem, const mz_lexer *lexer, const char *text) {
  if (!*noted)
    mz_problem_note(problem, lexer->word.line, "%s", text);
  *noted = true;
}

void mz_note_doubts(mz_problem *problem, const char *text) {
  bool list = false, division = false, digits = false, objective = false, chained = false;
  for (mz_lexer lexer = mz_lexer_start(text); lexer.kind != MZ_TOKEN_END; mz_lexer_next(&lexer)) {
    /* Past a chain's first sign, as in 0 <= i < n, j < i, the comma mostly does end it. */
    if (!chained && mz_starts_bounded_list(problem, &lexer))
      note_once(&list, problem, &lexer,
                "a <= i, j <= b is read as a <= i; j <= b; for more, write a chain for each "
                "variable");
    if (starts_floor_division(problem, &lexer))
      note_once(&division, problem, &lexer, "'//' begins a comment; it does not divide");
    if (starts_grouped_digits(&lexer))
      note_once(&digits, problem, &lexer,
                "'_' begins a name; write numbers without it, as in 1000");
    if (starts_lp_solve_objective(&lexer))
      note_once(&objective, problem, &lexer,
                "this looks like an LP file of lp_solve, whose variables are non-negative; here "
                "they are free unless a bound says so");
    if (lexer.kind == MZ_TOKEN_RELATION)
      chained = true;
    else if (lexer.kind == MZ_TOKEN_NEWLINE || lexer.kind == MZ_TOKEN_AND || lexer.kind == ',')
      chained = false;
  }
}
