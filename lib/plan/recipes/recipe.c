#include "motzkin/recipe.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Longer names and numbers are cut short in messages. */
#define MAX_QUOTED 24

typedef struct {
  const char *name;
  int arity; /* 0 for a list of any length */
  const char *usage;
} step_syntax;

static const step_syntax STEPS[] = {
    [MZ_STEP_PERMUTE] = {"permute", 0, "permute(loop,loop,...)"},
    [MZ_STEP_REVERSE] = {"reverse", 1, "reverse(loop)"},
    [MZ_STEP_SKEW] = {"skew", 3, "skew(loop,other_loop,factor)"},
    [MZ_STEP_TILE] = {"tile", 0, "tile(size,size,...)"},
    [MZ_STEP_UNROLL_JAM] = {"unroll_jam", 2, "unroll_jam(loop,factor)"},
};

static const char *const WORDS[] = {
    [MZ_RECIPE_AUTO] = "auto", [MZ_RECIPE_KEEP] = "keep", [MZ_RECIPE_OFF] = "off"};

typedef struct {
  const char *what;
  int low, high;
} argument_range;

typedef struct {
  const char *text;
  size_t length, position;
  mz_recipe_error *error;
} parser;

typedef struct {
  size_t offset, length;
} span;

/* Reading: these ignore the locale, unlike <ctype.h>. */

static bool is_digit(int c) { return c >= '0' && c <= '9'; }

static bool is_space(int c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

static bool is_name_part(int c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || is_digit(c);
}

static int peek(const parser *p) {
  return p->position < p->length ? (unsigned char)p->text[p->position] : EOF;
}

/* Leaves the parser at the next token, and returns its first byte. */
static int next_token(parser *p) {
  while (is_space(peek(p)))
    p->position++;
  return peek(p);
}

static bool accept(parser *p, int c) {
  if (next_token(p) != c)
    return false;
  p->position++;
  return true;
}

static span read_name(parser *p) {
  next_token(p);
  size_t start = p->position;
  while (is_name_part(peek(p)))
    p->position++;
  return (span){start, p->position - start};
}

static bool span_equals(const parser *p, span name, const char *word) {
  return strlen(word) == name.length && memcmp(p->text + name.offset, word, name.length) == 0;
}

static int quoted_length(span token) {
  return token.length < MAX_QUOTED ? (int)token.length : MAX_QUOTED;
}

/* Errors: each of these returns false. */

__attribute__((format(printf, 3, 4))) static bool fail(parser *p, size_t offset, const char *format,
                                                       ...) {
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(p->error->message, sizeof p->error->message, format, arguments);
  va_end(arguments);
  p->error->offset = offset;
  return false;
}

static bool fail_expected(parser *p, const char *expected) {
  int c = next_token(p);
  size_t offset = p->position;
  if (c == EOF)
    return fail(p, offset, "expected %s, but the recipe ends", expected);
  if (c < ' ' || c > '~')
    return fail(p, offset, "expected %s, found the byte 0x%02X", expected, (unsigned)c);
  span token = is_name_part(c) ? read_name(p) : (span){offset, 1};
  return fail(p, offset, "expected %s, found '%.*s'", expected, quoted_length(token),
              p->text + offset);
}

/* Parsing */

static argument_range range_of_argument(mz_step_kind kind, int index) {
  if (kind == MZ_STEP_TILE)
    return (argument_range){"a tile size", 1, MZ_MAX_TILE};
  if (kind == MZ_STEP_SKEW && index == 2)
    return (argument_range){"a skewing factor", -MZ_MAX_SKEW, MZ_MAX_SKEW};
  if (kind == MZ_STEP_UNROLL_JAM && index == 1)
    return (argument_range){"an unrolling factor", 1, MZ_MAX_UNROLL};
  return (argument_range){"a loop number", 1, MZ_MAX_LEVELS};
}

/* The value saturates above every range, so that any number of digits is safe. */
static int64_t read_digits(parser *p) {
  int64_t value = 0;
  for (; is_digit(peek(p)); p->position++)
    if (value <= INT32_MAX)
      value = 10 * value + (peek(p) - '0');
  return value;
}

static bool parse_argument(int *argument, parser *p, argument_range range) {
  size_t start = p->position;
  bool negative = accept(p, '-');
  if (!negative)
    accept(p, '+');
  if (!is_digit(next_token(p)))
    return fail_expected(p, range.what);
  int64_t value = negative ? -read_digits(p) : read_digits(p);
  if (is_name_part(peek(p)) || peek(p) == '.')
    return fail(p, start, "%s must be a decimal integer", range.what);
  if (value < range.low || value > range.high)
    return fail(p, start, "%s must be from %d to %d", range.what, range.low, range.high);
  *argument = (int)value;
  return true;
}

static bool fail_arity(parser *p, size_t offset, const char *problem, mz_step_kind kind) {
  return fail(p, offset, "too %s arguments; write %s", problem, STEPS[kind].usage);
}

/* Reads what follows the opening parenthesis, and records where each argument starts. */
static bool parse_arguments(mz_step *step, size_t *offsets, parser *p) {
  int arity = STEPS[step->kind].arity;
  do {
    next_token(p);
    if (arity != 0 && step->count == arity)
      return fail_arity(p, p->position, "many", step->kind);
    if (step->count == MZ_MAX_STEP_ARGUMENTS)
      return fail(p, p->position, "a step has at most %d arguments", MZ_MAX_STEP_ARGUMENTS);
    offsets[step->count] = p->position;
    argument_range range = range_of_argument(step->kind, step->count);
    if (!parse_argument(&step->arguments[step->count], p, range))
      return false;
    step->count++;
  } while (accept(p, ','));
  if (!accept(p, ')'))
    return fail_expected(p, "',' or ')'");
  return step->count >= arity || fail_arity(p, p->position - 1, "few", step->kind);
}

static bool check_permutation(parser *p, const mz_step *step, const size_t *offsets) {
  bool seen[MZ_MAX_STEP_ARGUMENTS + 1] = {false};
  for (int k = 0; k < step->count; k++) {
    int loop = step->arguments[k];
    if (loop > step->count)
      return fail(p, offsets[k], "permute names loop %d, so it must list each of the loops 1 to %d",
                  loop, loop);
    if (seen[loop])
      return fail(p, offsets[k], "permute names loop %d twice", loop);
    seen[loop] = true;
  }
  return true;
}

static bool check_step(parser *p, const mz_step *step, const size_t *offsets) {
  if (step->kind == MZ_STEP_SKEW && step->arguments[0] == step->arguments[1])
    return fail(p, offsets[1], "a loop cannot be skewed by itself");
  return step->kind != MZ_STEP_PERMUTE || check_permutation(p, step, offsets);
}

/* Returns MZ_RECIPE_STEPS for a name that is not a recipe of one word. */
static mz_recipe_kind find_word(const parser *p, span name) {
  for (size_t kind = 0; kind < sizeof WORDS / sizeof *WORDS; kind++)
    if (span_equals(p, name, WORDS[kind]))
      return (mz_recipe_kind)kind;
  return MZ_RECIPE_STEPS;
}

static bool fail_not_alone(parser *p, size_t offset, mz_recipe_kind word) {
  return fail(p, offset, "'%s' is a whole recipe and must stand alone", WORDS[word]);
}

static bool parse_step_name(mz_step_kind *kind, parser *p) {
  span name = read_name(p);
  if (name.length == 0)
    return fail_expected(p, "a step such as tile(32,32)");
  for (size_t k = 0; k < sizeof STEPS / sizeof *STEPS; k++)
    if (span_equals(p, name, STEPS[k].name)) {
      *kind = (mz_step_kind)k;
      return true;
    }
  if (find_word(p, name) != MZ_RECIPE_STEPS)
    return fail_not_alone(p, name.offset, find_word(p, name));
  return fail(p, name.offset,
              "unknown step '%.*s'; use permute, reverse, skew, tile or unroll_jam, or one of "
              "keep, auto and off",
              quoted_length(name), p->text + name.offset);
}

static bool parse_step(mz_step *step, parser *p) {
  size_t offsets[MZ_MAX_STEP_ARGUMENTS] = {0};
  if (!parse_step_name(&step->kind, p))
    return false;
  if (!accept(p, '('))
    return fail(p, p->position, "expected '('; write %s", STEPS[step->kind].usage);
  return parse_arguments(step, offsets, p) && check_step(p, step, offsets);
}

static bool parse_steps(mz_recipe *recipe, parser *p) {
  do {
    next_token(p);
    if (recipe->count == MZ_MAX_STEPS)
      return fail(p, p->position, "a recipe has at most %d steps", MZ_MAX_STEPS);
    if (!parse_step(&recipe->steps[recipe->count], p))
      return false;
    recipe->count++;
  } while (accept(p, ',') || peek(p) != EOF);
  return true;
}

static bool parse_recipe(mz_recipe *recipe, parser *p) {
  if (next_token(p) == EOF)
    return fail(p, p->position, "expected a recipe: keep, auto, off, or steps such as tile(32,32)");
  span first = read_name(p);
  recipe->kind = find_word(p, first);
  if (recipe->kind != MZ_RECIPE_STEPS)
    return next_token(p) == EOF || fail_not_alone(p, p->position, recipe->kind);
  p->position = first.offset;
  return parse_steps(recipe, p);
}

mz_status mz_recipe_parse(mz_recipe *recipe, mz_recipe_error *error, const char *text,
                          size_t length) {
  parser p = {text, length, 0, error};
  memset(error, 0, sizeof *error);
  memset(recipe, 0, sizeof *recipe);
  if (parse_recipe(recipe, &p))
    return MZ_OK;
  memset(recipe, 0, sizeof *recipe);
  return MZ_BAD_INPUT;
}

/* Printing */

typedef struct {
  char *buffer;
  size_t size;
  size_t length; /* of the whole text, which may pass the size */
} printer;

static void print_text(printer *out, const char *text) {
  if (out->length < out->size)
    snprintf(out->buffer + out->length, out->size - out->length, "%s", text);
  out->length += strlen(text);
}

static void print_step(printer *out, const mz_step *step) {
  print_text(out, STEPS[step->kind].name);
  print_text(out, "(");
  for (int k = 0; k < step->count; k++) {
    char argument[sizeof ",-2147483648"];
    snprintf(argument, sizeof argument, "%s%d", k == 0 ? "" : ",", step->arguments[k]);
    print_text(out, argument);
  }
  print_text(out, ")");
}

size_t mz_step_print(char *buffer, size_t size, const mz_step *step) {
  printer out = {buffer, size, 0};
  print_step(&out, step);
  return out.length;
}

size_t mz_recipe_print(char *buffer, size_t size, const mz_recipe *recipe) {
  printer out = {buffer, size, 0};
  if (recipe->kind != MZ_RECIPE_STEPS) {
    print_text(&out, WORDS[recipe->kind]);
    return out.length;
  }
  /* A list without steps leaves the order as it is. */
  if (recipe->count == 0)
    print_text(&out, WORDS[MZ_RECIPE_KEEP]);
  for (int k = 0; k < recipe->count; k++) {
    print_text(&out, k == 0 ? "" : " ");
    print_step(&out, &recipe->steps[k]);
  }
  return out.length;
}
