#include "support.h"

#include <flint/fmpz_vec.h>
#include <stdlib.h>
#include <string.h>

slong random_between(rng *random, slong low, slong high) {
  uint64_t z = random->state += UINT64_C(0x9e3779b97f4a7c15); /* SplitMix64 */
  z = (z ^ (z >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
  z = (z ^ (z >> 27)) * UINT64_C(0x94d049bb133111eb);
  return low + (slong)((z ^ (z >> 31)) % (uint64_t)(high - low + 1));
}

int case_count(int usual) {
  const char *scale = getenv("FME_TEST_SCALE");
  return scale ? usual * (int)strtol(scale, NULL, 10) : usual;
}

void random_row(fmpz *row, slong length, slong bound, rng *random) {
  for (slong i = 0; i < length; i++)
    fmpz_set_si(row + i, random_between(random, -bound, bound));
}

void random_big_row(fmpz *row, slong length, slong bits, rng *random) {
  for (fmpz *entry = row; entry < row + length; entry++) {
    fmpz_zero(entry);
    for (slong left = bits; left > 0; left -= 32) {
      fmpz_mul_2exp(entry, entry, FLINT_MIN(left, 32));
      fmpz_add_ui(entry, entry, random_between(random, 0, (WORD(1) << FLINT_MIN(left, 32)) - 1));
    }
    fmpz_mul_si(entry, entry, 2 * random_between(random, 0, 1) - 1);
  }
}

/* Plus or minus a power of two at the edge of some integer type, give or take 2. */
static void random_edge(fmpz_t x, rng *random) {
  static const int exponents[] = {15, 29, 30, 31, 32, 60, 61, 62, 63, 64, 127, 128, 200};
  fmpz_one(x);
  fmpz_mul_2exp(x, x, exponents[random_between(random, 0, 12)]);
  fmpz_add_si(x, x, random_between(random, -2, 2));
  fmpz_mul_si(x, x, 2 * random_between(random, 0, 1) - 1);
}

/* Makes the last row minus a sum of earlier ones, which hides equations or makes the set empty. */
static void oppose_earlier_rows(fme_matrix *rows, rng *random) {
  fmpz *row = fme_matrix_row(rows, rows->rows - 1);
  _fmpz_vec_zero(row, rows->columns);
  for (slong k = random_between(random, 1, 3); k > 0; k--)
    _fmpz_vec_sub(row, row, fme_matrix_row(rows, random_between(random, 0, rows->rows - 2)),
                  rows->columns);
  fmpz_add_si(row, row, random_between(random, 0, 1) * random_between(random, -1, 4));
}

static void add_random_row(fme_matrix *rows, slong bound, slong zeros, bool edges, rng *random) {
  fmpz *row = fme_matrix_push(rows);
  assert_non_null(row);
  random_row(row, rows->columns, bound, random);
  for (slong i = 0; i < rows->columns; i++) {
    if (edges && random_between(random, 0, 3) == 0)
      random_edge(row + i, random);
    if (random_between(random, 0, 9) < zeros)
      fmpz_zero(row + i);
  }
  if (random_between(random, 0, 7) > 0)
    fmpz_abs(row, row);
  if (random_between(random, 0, 1))
    fmpz_add_ui(row, row, 1);
}

/* Scaling a column keeps the faces, and so the degeneracy, at any coefficient size. */
static void scale_column(fme_system *system, slong column, const fmpz_t factor) {
  fme_matrix *matrices[] = {&system->equations, &system->inequalities};
  for (int k = 0; k < 2; k++)
    for (slong i = 0; i < matrices[k]->rows; i++) {
      fmpz *entry = fme_matrix_row(matrices[k], i) + column;
      fmpz_mul(entry, entry, factor);
    }
}

void random_system(fme_system *system, rng *random) {
  static const slong bounds[] = {1, 1, 1, 2, 3, 40, 100000};
  slong variables = random_between(random, 0, MOST_VARIABLES - 1);
  slong bound = bounds[random_between(random, 0, 6)], zeros = random_between(random, 0, 2) * 3;
  bool edges = random_between(random, 0, 7) == 0, opposing = random_between(random, 0, 2) == 0;
  fme_system_reset(system, variables);
  for (slong k = random_between(random, 0, 2 * variables + 3); k > 0; k--) {
    add_random_row(&system->inequalities, bound, zeros, edges, random);
    if (opposing && system->inequalities.rows > 1 && random_between(random, 0, 4) == 0)
      oppose_earlier_rows(&system->inequalities, random);
  }
  for (slong k = random_between(random, -7, 2); k > 0; k--)
    add_random_row(&system->equations, bound, zeros, edges, random);
  fmpz_t factor = {0};
  for (slong k = variables ? random_between(random, -9, 3) : 0; k > 0; k--) {
    random_edge(factor, random);
    scale_column(system, random_between(random, 1, variables), factor);
  }
  fmpz_clear(factor);
}

void random_polytope(fme_system *system, slong variables, slong rows, slong bound, rng *random) {
  fme_system_reset(system, variables);
  for (slong i = 0; i < rows; i++) {
    fmpz *row = fme_matrix_push(&system->inequalities);
    random_row(row, variables + 1, bound, random);
    row[0] = random_between(random, bound, 3 * bound);
  }
}

void add_near_ties(fme_system *system, slong count, slong bits, rng *random) {
  fme_matrix *rows = &system->inequalities;
  for (slong old = rows->rows; old > 0 && count > 0; count--) {
    fmpz *row = fme_matrix_push(rows);
    for (slong k = random_between(random, 1, 3); k > 0; k--)
      _fmpz_vec_add(row, row, fme_matrix_row(rows, random_between(random, 0, old - 1)),
                    rows->columns);
    if (random_between(random, 0, 2 * count + 20) == 0)
      _fmpz_vec_neg(row, row, rows->columns);
  }
  for (slong k = 0; k < rows->rows * rows->columns; k++) {
    fmpz_mul_2exp(rows->entries + k, rows->entries + k, bits);
    if (bits > 0 && random_between(random, 0, 7) == 0)
      fmpz_add_si(rows->entries + k, rows->entries + k, random_between(random, -1, 1));
  }
}

void tricky_system(fme_system *system, rng *random) {
  static const slong bits[] = {0, 0, 30, 44, 52, 60, 100, 1200};
  if (random_between(random, 0, 1))
    random_system(system, random);
  else
    random_polytope(system, random_between(random, 2, 5), random_between(random, 3, 25),
                    random_between(random, 1, 3), random);
  slong size = bits[random_between(random, 0, system->variables > 3 ? 6 : 7)];
  add_near_ties(system, random_between(random, 0, 15), size, random);
}

void parse_system(fme_system *system, slong variables, const char *text) {
  fme_system_reset(system, variables);
  while (*(text += strspn(text, " ;"))) {
    bool equation = *text == '=';
    text += equation;
    fmpz *row = fme_matrix_push(equation ? &system->equations : &system->inequalities);
    for (slong column = 0; column <= variables; column++) {
      char number[100] = "";
      text += strspn(text, " ");
      size_t length = strcspn(text, " ;");
      assert_in_range(length, 1, sizeof number - 1);
      assert_int_equal(fmpz_set_str(row + column, memcpy(number, text, length), 10), 0);
      text += length;
    }
  }
}

static void print_rows(const char *sign, const fme_matrix *rows) {
  for (slong i = 0; i < rows->rows; i++) {
    fputs(sign, stderr);
    for (slong column = 0; column < rows->columns; column++) {
      fputc(' ', stderr);
      fmpz_fprint(stderr, fme_matrix_row(rows, i) + column);
    }
    fputc('\n', stderr);
  }
}

void assert_same_system(const fme_system *actual, const fme_system *expected) {
  if (fme_system_equal(actual, expected))
    return;
  print_rows("actual =", &actual->equations);
  print_rows("actual >", &actual->inequalities);
  print_rows("expected =", &expected->equations);
  print_rows("expected >", &expected->inequalities);
  fail();
}

void assert_system(const fme_system *system, slong variables, const char *text) {
  fme_system expected;
  fme_system_init(&expected, 0);
  parse_system(&expected, variables, text);
  assert_same_system(system, &expected);
  fme_system_clear(&expected);
}

int sign_at(const fmpz *row, const fmpz *point, slong length) {
  fmpz_t value = {0};
  _fmpz_vec_dot(value, row, point, length);
  int sign = fmpz_sgn(value);
  fmpz_clear(value);
  return sign;
}

bool contains_point(const fme_system *system, const fmpz *point) {
  for (slong i = 0; i < system->equations.rows; i++)
    if (sign_at(fme_matrix_row(&system->equations, i), point, system->variables + 1) != 0)
      return false;
  for (slong i = 0; i < system->inequalities.rows; i++)
    if (sign_at(fme_matrix_row(&system->inequalities, i), point, system->variables + 1) < 0)
      return false;
  return true;
}

fme_system *new_levels(slong count) {
  fme_system *levels = malloc((count + 1) * sizeof *levels);
  for (slong k = 0; k < count; k++)
    fme_system_init(&levels[k], 0);
  return levels;
}

void free_levels(fme_system *levels, slong count) {
  for (slong k = 0; k < count; k++)
    fme_system_clear(&levels[k]);
  free(levels);
}

int open_context(void **state) {
  *state = fme_ctx_new();
  return *state ? 0 : -1;
}

int close_context(void **state) {
  fme_ctx_free(*state);
  flint_cleanup();
  return 0;
}
