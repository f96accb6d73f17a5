#include "format/systems/expression.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

void mz_expressions_clear(mz_expressions *stack) {
  for (slong k = 0; k < stack->capacity; k++)
    fmpq_clear(stack->terms[k].coefficient);
  free(stack->terms);
}

void mz_next_operand(mz_lexer *lexer) {
  mz_lexer_next(lexer);
  mz_lexer ahead = *lexer;
  while (ahead.kind == MZ_TOKEN_NEWLINE)
    mz_lexer_next(&ahead);
  if (ahead.kind != MZ_TOKEN_END)
    *lexer = ahead;
}

bool mz_fail_unexpected(const mz_expressions *stack, const char *expected) {
  mz_word word = stack->lexer.word;
  if (mz_word_is(word, "!=") || mz_word_is(word, "<>") || mz_word_is(word, "||") ||
      mz_word_is(word, "or"))
    return mz_fail(stack->error, word.line, "%s describes a union, not one polyhedron",
                   mz_quote(word).text);
  bool legacy = word.length > 0 && mz_utf8_length(word.start) == 0;
  return mz_fail(stack->error, word.line, "expected %s, found %s%s", expected, mz_quote(word).text,
                 legacy ? "; save the file as UTF-8" : "");
}

static mz_term *push_term(mz_expressions *stack, slong variable) {
  if (stack->count == stack->capacity) {
    slong capacity = 2 * stack->capacity + 16;
    mz_term *terms = realloc(stack->terms, capacity * sizeof *terms);
    if (!terms)
      return NULL;
    for (stack->terms = terms; stack->capacity < capacity; stack->capacity++)
      fmpq_init(terms[stack->capacity].coefficient);
  }
  mz_term *term = &stack->terms[stack->count++];
  term->variable = variable;
  fmpq_one(term->coefficient);
  return term;
}

/* Products and sums of fractions grow, so a short text could ask for any amount of work. */
static bool weigh(mz_expressions *stack, const fmpq_t value) {
  const size_t most_bits = 4 * (size_t)MZ_MAX_DIGITS;
  size_t bits = fmpq_height_bits(value);
  stack->limbs += 1 + bits / FLINT_BITS;
  return (bits <= most_bits && stack->limbs <= MZ_MAX_MATRIX_BYTES / sizeof(mz_term)) ||
         mz_fail_limit(stack->error, stack->lexer.word.line,
                       "the numbers of this expression grow beyond the limit");
}

static bool parse_number(mz_expressions *stack) {
  mz_word word = stack->lexer.word;
  size_t mantissa = strspn(word.start, "0123456789.");
  mz_word tail = {word.start + mantissa, mz_name_length(word.start + mantissa), word.line};
  if (mantissa < word.length && mz_problem_find(stack->problem, tail))
    return mz_fail(stack->error, word.line,
                   "%s could be a number or a multiple of the variable %s; write * before a "
                   "variable, or the number without an exponent",
                   mz_quote(word).text, mz_quote(tail).text);
  mz_term *term = push_term(stack, 0);
  if (!term)
    return mz_fail_memory(stack->error);
  return mz_parse_number(term->coefficient, word, stack->error) && weigh(stack, term->coefficient);
}

static bool parse_name(mz_expressions *stack) {
  mz_word word = stack->lexer.word;
  slong variable = mz_problem_find(stack->problem, word);
  if (variable == 0)
    return mz_fail(stack->error, word.line, "there is no variable %s", mz_quote(word).text);
  if (word.start[word.length] == '(')
    return mz_fail(stack->error, word.line,
                   "%s is used as a function; only min and max are known, and a product needs *",
                   mz_quote(word).text);
  mz_term *term = push_term(stack, variable);
  return term ? weigh(stack, term->coefficient) : mz_fail_memory(stack->error);
}

static bool parse_parenthesis(mz_expressions *stack) {
  if (++stack->depth > MZ_MAX_NESTING)
    return mz_fail_limit(stack->error, stack->lexer.word.line,
                         "parentheses nest deeper than the limit of %d", MZ_MAX_NESTING);
  mz_next_operand(&stack->lexer);
  if (!mz_parse_expression(stack))
    return false;
  stack->depth--;
  return stack->lexer.kind == ')' || mz_fail_unexpected(stack, "')'");
}

bool mz_is_infinity(const mz_problem *problem, const mz_lexer *lexer) {
  return lexer->kind == MZ_TOKEN_INFINITY ||
         (lexer->kind == MZ_TOKEN_NAME && mz_spells_infinity(lexer->word) &&
          mz_problem_find(problem, lexer->word) == 0);
}

static bool parse_factor(mz_expressions *stack) {
  mz_lexer *lexer = &stack->lexer;
  slong first = stack->count;
  bool negative = false;
  for (; lexer->kind == '+' || lexer->kind == '-'; mz_next_operand(lexer))
    negative ^= lexer->kind == '-';
  if (lexer->kind == MZ_TOKEN_MAX || lexer->kind == MZ_TOKEN_MIN)
    return mz_fail(stack->error, lexer->word.line, "%s must be a whole side of a relation",
                   mz_quote(lexer->word).text);
  if (mz_is_infinity(stack->problem, lexer))
    return mz_fail(stack->error, lexer->word.line,
                   "%s is infinity, which can only be a whole bound; a variable of that name "
                   "needs a line 'variables:'",
                   mz_quote(lexer->word).text);
  if (!(lexer->kind == MZ_TOKEN_NUMBER ? parse_number(stack)
        : lexer->kind == MZ_TOKEN_NAME ? parse_name(stack)
        : lexer->kind == '('           ? parse_parenthesis(stack)
                                       : mz_fail_unexpected(stack, "a number or a variable")))
    return false;
  for (slong k = first; negative && k < stack->count; k++)
    fmpq_neg(stack->terms[k].coefficient, stack->terms[k].coefficient);
  mz_lexer_next(lexer);
  return true;
}

bool mz_is_constant(const mz_expressions *stack, slong first, slong end) {
  for (slong k = first; k < end; k++)
    if (stack->terms[k].variable != 0)
      return false;
  return true;
}

/* Removes a run of constant terms from the stack, and adds them to `sum`. */
static bool take_constant(fmpq_t sum, mz_expressions *stack, slong first, slong end) {
  for (slong k = first; k < end; k++) {
    fmpq_add(sum, sum, stack->terms[k].coefficient);
    if (!weigh(stack, sum))
      return false;
  }
  for (slong k = end; k < stack->count; k++) {
    mz_term moved = stack->terms[k];
    stack->terms[k] = stack->terms[k - (end - first)];
    stack->terms[k - (end - first)] = moved;
  }
  stack->count -= end - first;
  return true;
}

/* Replaces the two factors that start at `left` and `right` by their product or quotient. */
static bool multiply(fmpq_t factor, mz_expressions *stack, slong left, slong right, bool divide,
                     long line) {
  bool constant_right = mz_is_constant(stack, right, stack->count);
  if (!constant_right && divide)
    return mz_fail(stack->error, line, "a division by a variable is not linear");
  if (!constant_right && !mz_is_constant(stack, left, right))
    return mz_fail(stack->error, line, "a product of two variables is not linear");
  if (!take_constant(factor, stack, constant_right ? right : left,
                     constant_right ? stack->count : right))
    return false;
  if (divide && fmpq_is_zero(factor))
    return mz_fail(stack->error, line, "this divides by zero");
  if (divide)
    fmpq_inv(factor, factor);
  for (slong k = left; k < stack->count; k++) {
    fmpq_mul(stack->terms[k].coefficient, stack->terms[k].coefficient, factor);
    if (!weigh(stack, stack->terms[k].coefficient))
      return false;
  }
  return true;
}

/* A name or parenthesis may follow a constant without a sign: 2x, 1/2 (x + y). */
static bool parse_product(mz_expressions *stack) {
  mz_lexer *lexer = &stack->lexer;
  slong left = stack->count;
  bool parsed = parse_factor(stack);
  while (parsed) {
    int sign = lexer->kind;
    long line = lexer->word.line;
    slong right = stack->count;
    if (sign == '*' || sign == '/')
      mz_next_operand(lexer);
    else if (sign != '(' && (sign != MZ_TOKEN_NAME || !mz_is_constant(stack, left, right)))
      break;
    fmpq_t factor;
    fmpq_init(factor);
    parsed = parse_factor(stack) && multiply(factor, stack, left, right, sign == '/', line);
    fmpq_clear(factor);
  }
  return parsed;
}

/* A factor takes its own signs, so a sum is a run of products. */
bool mz_parse_expression(mz_expressions *stack) {
  do
    if (!parse_product(stack))
      return false;
  while (stack->lexer.kind == '+' || stack->lexer.kind == '-');
  return true;
}

void mz_add_terms(mz_row *row, const mz_expressions *stack, slong first, slong end, bool subtract) {
  for (slong k = first; k < end; k++) {
    assert(stack->terms[k].variable < row->length);
    fmpq *entry = row->entries + stack->terms[k].variable;
    (subtract ? fmpq_sub : fmpq_add)(entry, entry, stack->terms[k].coefficient);
  }
}

bool mz_parse_objective(mz_problem *problem, mz_expressions *stack) {
  stack->count = 0;
  if (!mz_parse_expression(stack))
    return false;
  mz_row row;
  mz_row_init(&row, problem->system.variables + 1);
  mz_add_terms(&row, stack, 0, stack->count, false);
  fme_matrix_reset(&problem->objective, row.length + 1);
  bool appended = mz_row_append(&problem->objective, &row, stack->lexer.word.line, stack->error);
  mz_row_clear(&row);
  return appended;
}
