/* Inequalities as people type them: 0 <= j <= i < n; 2x + 3y <= 1/2. */
#include "format/systems/expression.h"
#include "format/systems/read.h"
#include "format/systems/typed_doubts.h"
#include "format/systems/typed_names.h"

#include <flint/fmpz_vec.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  slong first, end; /* its terms */
  int infinity;     /* the sign, if it is infinite */
} member;

typedef struct {
  mz_problem *problem;
  const char *text;
  mz_expressions stack;
  mz_row row;
  bool integer, noted_strict;
  member *members; /* the expressions of the current chain */
  slong count, capacity;
} reader;

/* One side of a relation: an expression, the arguments of max or min, or a list of names. */
typedef struct {
  int kind; /* MZ_TOKEN_MAX, MZ_TOKEN_MIN or 0 */
  slong first, end;
} side;

static bool ends_statement(int kind) {
  return kind == MZ_TOKEN_END || kind == MZ_TOKEN_NEWLINE || kind == MZ_TOKEN_AND;
}

/* Takes an infinity that is a whole expression, and returns its sign; or else 0. */
static int take_infinity(reader *r) {
  mz_lexer ahead = r->stack.lexer;
  int sign = 1;
  for (; ahead.kind == '+' || ahead.kind == '-'; mz_next_operand(&ahead))
    sign *= ahead.kind == '-' ? -1 : 1;
  if (!mz_is_infinity(r->problem, &ahead))
    return 0;
  mz_lexer_next(&ahead);
  if (!ends_statement(ahead.kind) && ahead.kind != MZ_TOKEN_RELATION && ahead.kind != ',' &&
      ahead.kind != ')')
    return 0;
  r->stack.lexer = ahead;
  return sign;
}

static bool parse_member(reader *r) {
  if (r->count == r->capacity) {
    member *members = realloc(r->members, (2 * r->capacity + 8) * sizeof *members);
    if (!members)
      return mz_fail_memory(r->stack.error);
    r->members = members;
    r->capacity = 2 * r->capacity + 8;
  }
  slong first = r->stack.count;
  int infinity = take_infinity(r);
  if (!infinity && !mz_parse_expression(&r->stack))
    return false;
  r->members[r->count++] = (member){first, r->stack.count, infinity};
  return true;
}

static bool parse_arguments(reader *r) {
  mz_lexer *lexer = &r->stack.lexer;
  mz_lexer_next(lexer);
  do {
    mz_next_operand(lexer);
    if (!parse_member(r))
      return false;
  } while (lexer->kind == ',');
  if (lexer->kind != ')')
    return mz_fail_unexpected(&r->stack, "',' or ')'");
  mz_lexer_next(lexer);
  return true;
}

/* The names that make up the side here: x, y >= 0 at the start of a chain, or 0 <= x, y at its
 * end. Elsewhere a comma separates two chains, and this is 1. */
static slong list_length(const mz_lexer *lexer, bool first) {
  slong names;
  mz_lexer after = mz_skip_names(*lexer, &names);
  return names > 1 && (first ? after.kind == MZ_TOKEN_RELATION : ends_statement(after.kind)) ? names
                                                                                             : 1;
}

static bool parse_side(reader *r, side *s) {
  mz_lexer *lexer = &r->stack.lexer;
  *s = (side){.first = r->count};
  bool parsed;
  if (lexer->kind == MZ_TOKEN_MAX || lexer->kind == MZ_TOKEN_MIN) {
    s->kind = lexer->kind;
    parsed = parse_arguments(r);
  } else {
    slong left = list_length(lexer, r->count == 0);
    while ((parsed = parse_member(r)) && --left > 0)
      mz_lexer_next(lexer);
  }
  s->end = r->count;
  return parsed;
}

/* Turns the last inequality, form >= 0, into form > 0 as far as a closed set can say it. */
static void make_strict(reader *r, long line) {
  const fme_matrix *rows = &r->problem->system.inequalities;
  fmpz *row = fme_matrix_row(rows, rows->rows - 1);
  fmpz_t divisor = {0};
  _fmpz_vec_content(divisor, row + 1, rows->columns - 1);
  if (fmpz_is_zero(divisor)) {
    fmpz_sub_ui(row, row, 1);
  } else if (r->integer) {
    _fmpz_vec_scalar_divexact_fmpz(row + 1, row + 1, rows->columns - 1, divisor);
    fmpz_cdiv_q(row, row, divisor);
    fmpz_sub_ui(row, row, 1);
  } else if (!r->noted_strict) {
    r->noted_strict = true;
    mz_problem_note(r->problem, line,
                    "over the rationals a < b is read as a <= b; with --integer it is a <= b - 1");
  }
  fmpz_clear(divisor);
}

static bool add_relation(reader *r, member low, member high, const mz_lexer *sign) {
  fme_system *system = &r->problem->system;
  if (low.infinity || high.infinity)
    return (sign->direction != 0 && low.infinity < high.infinity) ||
           mz_fail(r->stack.error, sign->word.line,
                   "no number satisfies this: infinity can only be an upper bound, and minus "
                   "infinity a lower bound");
  mz_add_terms(&r->row, &r->stack, high.first, high.end, false);
  mz_add_terms(&r->row, &r->stack, low.first, low.end, true);
  if (!mz_row_append(sign->direction ? &system->inequalities : &system->equations, &r->row,
                     sign->word.line, r->stack.error))
    return false;
  if (sign->strict)
    make_strict(r, sign->word.line);
  return true;
}

static bool relate(reader *r, side left, side right, const mz_lexer *sign) {
  side low = sign->direction > 0 ? left : right, high = sign->direction > 0 ? right : left;
  if (low.kind == MZ_TOKEN_MIN || high.kind == MZ_TOKEN_MAX ||
      (sign->direction == 0 && (low.kind || high.kind)))
    return mz_fail(r->stack.error, sign->word.line,
                   "this is not convex: max can only be a lower bound, and min an upper bound");
  if (!mz_check_size(fme_system_rows(&r->problem->system) +
                         (low.end - low.first) * (high.end - high.first),
                     r->row.length, sign->word.line, r->stack.error))
    return false;
  for (slong a = low.first; a < low.end; a++)
    for (slong b = high.first; b < high.end; b++)
      if (!add_relation(r, r->members[a], r->members[b], sign))
        return false;
  return true;
}

/* 0 <= i, j < n is two relations to some and four to others. */
static bool check_ambiguity(reader *r) {
  mz_lexer lexer = r->stack.lexer;
  if (lexer.kind == '-')
    mz_lexer_next(&lexer);
  if (lexer.kind != MZ_TOKEN_NUMBER && !mz_is_infinity(r->problem, &lexer))
    return true;
  mz_lexer_next(&lexer);
  return !mz_starts_bounded_list(r->problem, &lexer) ||
         mz_fail(r->stack.error, lexer.word.line,
                 "a list between two bounds is ambiguous; write a chain for each variable, or "
                 "separate the relations with ';'");
}

/* A comma between digits separates relations, as in 0<=x<=1,0<=y. Where that leaves no sense, it
 * was meant as a decimal point. */
static bool is_decimal_comma(const reader *r, const char *at) {
  return at > r->text && *at == ',' && mz_is_digit(at[-1]) && mz_is_digit(at[1]);
}

static bool fail_decimal_comma(const reader *r) {
  return mz_fail(
      r->stack.error, r->stack.lexer.word.line,
      "a comma separates relations; write decimals with a point, and no comma in numbers");
}

static bool parse_chain(reader *r) {
  mz_lexer *lexer = &r->stack.lexer;
  const char *start = lexer->word.start;
  side left, right;
  r->count = r->stack.count = 0;
  if (!check_ambiguity(r) || !parse_side(r, &left))
    return false;
  if (lexer->kind != MZ_TOKEN_RELATION)
    return is_decimal_comma(r, lexer->word.start) ||
                   (start > r->text && is_decimal_comma(r, start - 1))
               ? fail_decimal_comma(r)
               : mz_fail_unexpected(&r->stack, "an operator or one of <=, <, =, >=, >");
  for (; lexer->kind == MZ_TOKEN_RELATION; left = right) {
    mz_lexer sign = *lexer;
    mz_next_operand(lexer);
    if (!parse_side(r, &right) || !relate(r, left, right, &sign))
      return false;
  }
  return !is_decimal_comma(r, lexer->word.start) || !mz_is_constant(&r->stack, 0, r->stack.count) ||
         fail_decimal_comma(r);
}

static bool parse_goal(reader *r) {
  mz_lexer *lexer = &r->stack.lexer;
  if (r->problem->sense != 0)
    return mz_fail(r->stack.error, lexer->word.line, "the file has a second objective");
  r->problem->sense = lexer->kind == MZ_TOKEN_MINIMIZE ? 1 : -1;
  mz_next_operand(lexer);
  return mz_parse_objective(r->problem, &r->stack);
}

static bool parse_statement(reader *r) {
  mz_lexer *lexer = &r->stack.lexer;
  if (lexer->kind == MZ_TOKEN_MINIMIZE || lexer->kind == MZ_TOKEN_MAXIMIZE)
    return parse_goal(r);
  if (lexer->kind != MZ_TOKEN_VARIABLES && lexer->kind != MZ_TOKEN_PARAMETERS)
    return ends_statement(lexer->kind) || parse_chain(r);
  do
    mz_lexer_next(lexer);
  while (lexer->kind == MZ_TOKEN_NAME || lexer->kind == ',');
  return true;
}

static bool parse_statements(reader *r) {
  for (mz_lexer *lexer = &r->stack.lexer; lexer->kind != MZ_TOKEN_END; mz_lexer_next(lexer)) {
    if (!parse_statement(r))
      return false;
    if (!ends_statement(lexer->kind) && lexer->kind != ',')
      return mz_fail_unexpected(&r->stack, "an operator, ';' or the end of the line");
  }
  return true;
}

static bool read_joined(mz_problem *problem, const char *text, bool integer, mz_error *error) {
  if (!mz_collect_names(problem, text, error))
    return false;
  reader r = {.problem = problem,
              .text = text,
              .stack = {.problem = problem, .error = error, .lexer = mz_lexer_start(text)},
              .integer = integer};
  mz_row_init(&r.row, problem->system.variables + 1);
  bool read = parse_statements(&r);
  if (read)
    mz_note_doubts(problem, text);
  mz_row_clear(&r.row);
  mz_expressions_clear(&r.stack);
  free(r.members);
  return read;
}

/* A copy for the caller to free, or NULL with an error. */
static char *with_joined_indices(const char *text, mz_error *error) {
  char *copy = strdup(text);
  if (copy)
    mz_join_indices(copy);
  else
    mz_fail_memory(error);
  return copy;
}

bool mz_read_typed(mz_problem *problem, const char *text, bool integer, mz_error *error) {
  char *joined = with_joined_indices(text, error);
  bool read = joined && read_joined(problem, joined, integer, error);
  free(joined);
  return read;
}

bool mz_problem_parse_objective(mz_problem *problem, const char *text, mz_error *error) {
  char *joined = with_joined_indices(text, error);
  if (!joined)
    return false;
  mz_expressions stack = {.problem = problem, .error = error, .lexer = mz_lexer_start(joined)};
  bool parsed = mz_parse_objective(problem, &stack) &&
                (stack.lexer.kind == MZ_TOKEN_END || mz_fail_unexpected(&stack, "+ or -"));
  mz_expressions_clear(&stack);
  free(joined);
  return parsed;
}
