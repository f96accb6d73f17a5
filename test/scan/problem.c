#include "problem.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_COLUMNS = 1 + MAX_NAMES + MZ_MAX_FLOORS };

typedef struct {
  int64_t at[MAX_COLUMNS];
} row;

typedef struct {
  const char *text;
  name_list names; /* of the columns from 1 */
  row floors[MZ_MAX_FLOORS];
  int64_t divisors[MZ_MAX_FLOORS];
  int floor_count;
} parser;

static void require(bool condition, const char *text) {
  if (!condition) {
    fprintf(stderr, "bad problem text at \"%s\"\n", text);
    abort();
  }
}

static char peek(parser *in) {
  in->text += strspn(in->text, " ");
  return *in->text;
}

static bool accept(parser *in, const char *token) {
  peek(in);
  bool found = strncmp(in->text, token, strlen(token)) == 0;
  in->text += found ? strlen(token) : 0;
  return found;
}

static int64_t parse_number(parser *in) {
  char *end = NULL;
  require(isdigit(peek(in)), in->text);
  int64_t value = strtoll(in->text, &end, 10);
  in->text = end;
  return value;
}

static int parse_name(parser *in, bool declare) {
  char name[MAX_NAME_LENGTH] = {0};
  require(isalpha(peek(in)), in->text);
  for (int i = 0; i + 1 < MAX_NAME_LENGTH && isalnum(*in->text); i++)
    name[i] = *in->text++;
  for (int i = 0; i < in->names.count; i++)
    if (strcmp(in->names.items[i], name) == 0)
      return 1 + i;
  require((declare || isupper(name[0])) && in->names.count < MAX_NAMES, name);
  memcpy(in->names.items[in->names.count++], name, sizeof name);
  return in->names.count;
}

static parser new_parser(name_list names, const char *declarations, const char *text) {
  parser in = {.text = declarations, .names = names};
  while (peek(&in))
    parse_name(&in, true);
  in.text = text;
  return in;
}

static row parse_sum(parser *in);

static int parse_floor(parser *in) {
  row numerator = parse_sum(in);
  require(accept(in, "/"), in->text);
  int64_t divisor = parse_number(in);
  require(accept(in, "]"), in->text);
  int k = 0;
  while (k < in->floor_count &&
         (in->divisors[k] != divisor || memcmp(&in->floors[k], &numerator, sizeof numerator) != 0))
    k++;
  require(k < MZ_MAX_FLOORS, in->text);
  in->floor_count += k == in->floor_count;
  in->floors[k] = numerator;
  in->divisors[k] = divisor;
  return 1 + in->names.count + k;
}

static row parse_sum(parser *in) {
  row sum = {{0}};
  do {
    int64_t factor = accept(in, "-") ? -1 : 1;
    bool numbered = isdigit(peek(in));
    factor *= numbered ? parse_number(in) : 1;
    int column = 0;
    if (!numbered || accept(in, "*"))
      column = accept(in, "[") ? parse_floor(in) : parse_name(in, false);
    sum.at[column] += factor;
  } while (accept(in, "+") || peek(in) == '-');
  return sum;
}

static void push(mz_matrix *matrix, const row *values) {
  int64_t *entries = mz_matrix_push(matrix);
  require(entries != NULL, "no memory");
  memcpy(entries, values->at, (size_t)matrix->columns * sizeof *entries);
}

static void parse_chain(parser *in, mz_polyhedron *part) {
  row left = parse_sum(in);
  while (peek(in) && strchr("<=>", *in->text)) {
    char relation = *in->text++;
    bool strict = !accept(in, "=");
    row right = parse_sum(in);
    for (int j = 0; j < MAX_COLUMNS; j++)
      left.at[j] = relation == '<' ? right.at[j] - left.at[j] : left.at[j] - right.at[j];
    left.at[0] -= strict;
    push(relation == '=' ? &part->equations : &part->inequalities, &left);
    left = right;
  }
}

static int count_locals(parser in) {
  int known = in.names.count;
  while (peek(&in) && *in.text != '|')
    if (isalpha(*in.text))
      parse_name(&in, false);
    else
      in.text++;
  return in.names.count - known;
}

static void parse_set(mz_set *set, parser in, int parameters) {
  int named = in.names.count;
  mz_set_init(set, parameters, named - parameters);
  do {
    in.names.count = named;
    mz_polyhedron *part = mz_set_push(set, count_locals(in));
    require(part != NULL, "no memory");
    for (bool more = peek(&in); more; more = accept(&in, "&&"))
      parse_chain(&in, part);
  } while (accept(&in, "||"));
  require(!peek(&in), in.text);
}

static mz_level parse_marks(parser *in) {
  mz_level level = {0};
  if (!accept(in, "@"))
    return level;
  level.tile = isdigit(peek(in)) ? parse_number(in) : 0;
  level.marks |= accept(in, "c") ? MZ_MARK_COMPACT : 0;
  level.marks |= accept(in, "u") ? MZ_MARK_UNROLL : 0;
  return level;
}

static void parse_schedule(mz_schedule *schedule, parser in) {
  row times[MZ_MAX_LEVELS];
  int count = 0;
  memset(schedule, 0, sizeof *schedule);
  for (bool more = peek(&in); more; more = accept(&in, ",")) {
    require(count < MZ_MAX_LEVELS, in.text);
    times[count] = parse_sum(&in);
    schedule->levels[count++] = parse_marks(&in);
  }
  require(!peek(&in), in.text);
  mz_matrix_init(&schedule->times, 1 + in.names.count + in.floor_count);
  mz_matrix_init(&schedule->floors, schedule->times.columns);
  for (int k = 0; k < count; k++)
    push(&schedule->times, &times[k]);
  for (int k = 0; k < in.floor_count; k++) {
    push(&schedule->floors, &in.floors[k]);
    schedule->divisors[k] = in.divisors[k];
  }
}

problem problem_new(const char *parameters, const char *context) {
  parser in = new_parser((name_list){0}, parameters, context);
  problem p = {.parameters = in.names};
  parse_set(&p.context, in, in.names.count);
  return p;
}

void problem_add(problem *p, const char *dimensions, const char *domain, const char *schedule) {
  mz_statement *grown = realloc(p->statements, ((size_t)p->count + 1) * sizeof *grown);
  require(grown != NULL, "no memory");
  p->statements = grown;
  mz_statement *added = &grown[p->count++];
  parse_set(&added->domain, new_parser(p->parameters, dimensions, domain), p->parameters.count);
  parse_schedule(&added->schedule, new_parser(p->parameters, dimensions, schedule));
}

void problem_clear(problem *p) {
  for (int i = 0; i < p->count; i++) {
    mz_set_clear(&p->statements[i].domain);
    mz_schedule_clear(&p->statements[i].schedule);
  }
  free(p->statements);
  mz_set_clear(&p->context);
}
