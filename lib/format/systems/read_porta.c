/* PORTA's .ieq and .poi: a line DIM = n, sections under keywords, and END. */
#include "format/systems/expression.h"
#include "format/systems/generators.h"
#include "format/systems/read.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef enum {
  INEQUALITIES,
  POINTS,
  RAYS,
  ORDER,
  VALID,
  LOWER,
  UPPER,
  COMMENT,
  END,
  NO_SECTION
} section;

static const char *const keywords[NO_SECTION] = {
    "INEQUALITIES_SECTION", "CONV_SECTION", "CONE_SECTION",
    "ELIMINATION_ORDER",    "VALID",        "LOWER_BOUNDS",
    "UPPER_BOUNDS",         "COMMENT",      "END"};

typedef struct {
  mz_problem *problem;
  mz_error *error;
  mz_cursor cursor;
  mz_row row;
  mz_expressions stack;
  fme_matrix generators;
  bool seen[NO_SECTION];
} reader;

/* The section that the rest of the line opens. Only COMMENT may have more on its line. */
static section section_at(mz_cursor cursor) {
  mz_word word = mz_next_word_on_line(&cursor);
  section found = INEQUALITIES;
  while (found < NO_SECTION && !mz_word_is(word, keywords[found]))
    found++;
  return found == COMMENT || mz_next_word_on_line(&cursor).length == 0 ? found : NO_SECTION;
}

bool mz_starts_porta_rows(mz_word word) {
  return mz_word_is(word, keywords[INEQUALITIES]) || mz_word_is(word, keywords[POINTS]) ||
         mz_word_is(word, keywords[RAYS]);
}

static bool check_line_end(reader *r, const char *expected) {
  mz_word rest = mz_next_word_on_line(&r->cursor);
  return rest.length == 0 ||
         mz_fail(r->error, rest.line, "expected %s, found %s", expected, mz_quote(rest).text);
}

static bool read_dimension(reader *r) {
  mz_word word = mz_peek_word(&r->cursor);
  const char *sign = strncasecmp(word.start, "DIM", 3) == 0 ? word.start + 3 : "";
  sign += strspn(sign, " ");
  if (*sign != '=')
    return mz_fail(r->error, word.line, "a PORTA file starts with DIM = n, not with %s",
                   mz_quote(word).text);
  r->cursor.at = sign + 1;
  slong variables;
  if (!mz_parse_count(&variables, mz_next_word_on_line(&r->cursor), "the dimension",
                      MZ_MAX_VARIABLES, r->error) ||
      !check_line_end(r, "the end of the line") ||
      !mz_problem_start(r->problem, variables, r->error))
    return false;
  mz_row_init(&r->row, variables + 1);
  fme_matrix_init(&r->generators, variables + 1);
  return true;
}

/* As in "( 12)". */
static void skip_row_number(mz_cursor *cursor) {
  size_t inside = *cursor->at == '(' ? strspn(cursor->at + 1, " 0123456789") : 0;
  if (inside > 0 && cursor->at[1 + inside] == ')')
    cursor->at += inside + 2;
}

static bool read_inequality(reader *r) {
  fme_system *system = &r->problem->system;
  mz_expressions *stack = &r->stack;
  stack->count = 0;
  stack->lexer = (mz_lexer){.cursor = r->cursor, .kind = '('};
  mz_lexer_next(&stack->lexer);
  /* PORTA writes nothing for a sum without terms. */
  if (stack->lexer.kind != MZ_TOKEN_RELATION && !mz_parse_expression(stack))
    return false;
  mz_lexer sign = stack->lexer;
  slong left = stack->count;
  if (sign.kind != MZ_TOKEN_RELATION || sign.strict)
    return mz_fail_unexpected(stack, "a term or one of <=, >=, ==");
  mz_lexer_next(&stack->lexer);
  if (!mz_parse_expression(stack))
    return false;
  if (stack->lexer.kind != MZ_TOKEN_NEWLINE && stack->lexer.kind != MZ_TOKEN_END)
    return mz_fail_unexpected(stack, "the end of the line");
  r->cursor = stack->lexer.cursor;
  mz_add_terms(&r->row, stack, 0, left, sign.direction > 0);
  mz_add_terms(&r->row, stack, left, stack->count, sign.direction <= 0);
  return mz_row_append(sign.direction ? &system->inequalities : &system->equations, &r->row,
                       sign.word.line, r->error);
}

/* Reads a line with a number for each variable into the row. */
static bool read_numbers(reader *r) {
  slong variables = r->row.length - 1, found = 0;
  for (mz_word word; (word = mz_next_word_on_line(&r->cursor)).length > 0; found++)
    if (found < variables && !mz_parse_number(r->row.entries + 1 + found, word, r->error))
      return false;
  return found == variables ||
         mz_fail(r->error, r->cursor.line, "this line has %ld number%s, but DIM is %ld", found,
                 found == 1 ? "" : "s", variables);
}

static bool read_generator(reader *r, bool point) {
  fmpq_set_si(r->row.entries, point, 1);
  return read_numbers(r) && mz_row_append(&r->generators, &r->row, r->cursor.line, r->error);
}

/* The order does not change a minimal result, so only the zeros count. */
static bool take_order(reader *r) {
  mz_problem *problem = r->problem;
  if (problem->kept)
    return mz_fail(r->error, r->cursor.line, "the file asks for a second projection");
  problem->kept = calloc(r->row.length, sizeof *problem->kept);
  if (!problem->kept)
    return mz_fail_memory(r->error);
  for (slong k = 1; k < r->row.length; k++) {
    if (fmpq_sgn(r->row.entries + k) < 0 || !fmpz_is_one(fmpq_denref(r->row.entries + k)))
      return mz_fail(r->error, r->cursor.line,
                     "ELIMINATION_ORDER has 0 for a kept variable, and 1, 2, ... for the others");
    problem->kept[k - 1] = fmpq_is_zero(r->row.entries + k);
  }
  return true;
}

static bool read_setting(reader *r, section current) {
  bool read = read_numbers(r) && (current != ORDER || take_order(r));
  for (slong k = 0; k < r->row.length; k++)
    fmpq_zero(r->row.entries + k);
  return read;
}

static bool read_line(reader *r, section *current, mz_word first) {
  section kind = *current;
  if (kind == NO_SECTION)
    return mz_fail(r->error, first.line,
                   "expected a keyword such as INEQUALITIES_SECTION or CONV_SECTION, found %s",
                   mz_quote(first).text);
  if (kind == COMMENT)
    return true;
  skip_row_number(&r->cursor);
  if (kind <= RAYS)
    return kind == INEQUALITIES ? read_inequality(r) : read_generator(r, kind == POINTS);
  *current = NO_SECTION;
  return read_setting(r, kind);
}

/* A short line makes a whole row, so the lines are counted before memory is taken for them. */
static bool check_size(const reader *r) {
  mz_cursor ahead = r->cursor;
  slong lines = 0;
  for (mz_skip_line(&ahead); mz_peek_word(&ahead).length > 0 && section_at(ahead) == NO_SECTION;
       mz_skip_line(&ahead))
    lines++;
  return mz_check_size(fme_system_rows(&r->problem->system) + lines, r->row.length, r->cursor.line,
                       r->error);
}

static bool open_section(reader *r, section opened, long line) {
  if ((opened == LOWER || opened == UPPER) && !r->seen[LOWER] && !r->seen[UPPER])
    mz_problem_note(r->problem, line,
                    "LOWER_BOUNDS and UPPER_BOUNDS are not part of the polyhedron, as in PORTA's "
                    "traf and fmel; write them as inequalities to keep them");
  r->seen[opened] = true;
  if (opened == INEQUALITIES && !check_size(r))
    return false;
  return !r->seen[INEQUALITIES] || !(r->seen[POINTS] || r->seen[RAYS]) ||
         mz_fail(r->error, line, "a PORTA file has inequalities or points and rays, not both");
}

static bool read_sections(reader *r) {
  for (section current = NO_SECTION; current != END; mz_skip_line(&r->cursor)) {
    mz_word first = mz_peek_word(&r->cursor);
    section opened = section_at(r->cursor);
    if (first.length == 0)
      return mz_fail(r->error, first.line, "the file stops without END");
    if (opened == NO_SECTION ? !read_line(r, &current, first)
                             : !open_section(r, opened, first.line))
      return false;
    current = opened == NO_SECTION ? current : opened;
  }
  return !(r->seen[POINTS] || r->seen[RAYS]) ||
         mz_problem_set_generators(r->problem, &r->generators, NULL, r->error);
}

bool mz_read_porta(mz_problem *problem, const char *text, mz_error *error) {
  reader r = {.problem = problem,
              .error = error,
              .cursor = mz_cursor_at(text, ""),
              .stack = {.problem = problem, .error = error}};
  bool read = read_dimension(&r) && read_sections(&r);
  mz_row_clear(&r.row);
  mz_expressions_clear(&r.stack);
  fme_matrix_clear(&r.generators);
  return read;
}
