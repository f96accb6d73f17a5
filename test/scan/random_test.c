/* Seeded random problems against brute-force enumeration, order included.
 * Usage: scan_random_test [COUNT [FIRST_SEED]] */
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "motzkin/print.h"
#include "oracle.h"

enum { LOW = -4, HIGH = 9, TEXT_SIZE = 2048, SAMPLES = 4 };

static int problem_count = 400;
static int first_seed = 1;

typedef struct {
  uint64_t state;
  int wildness; /* 0 for loop nests as people write them; up to 2 for arbitrary sets */
  bool huge;    /* conditions have numbers up to 2^62 */
  char text[TEXT_SIZE];
  char log[16 * TEXT_SIZE]; /* the problem so far, to show after a failure */
} generator;

static int between(generator *g, int low, int high) {
  g->state = g->state * 6364136223846793005U + 1442695040888963407U;
  return low + (int)((g->state >> 33) % (uint64_t)(high - low + 1));
}

static bool one_in(generator *g, int n) { return between(g, 1, n) == 1; }

__attribute__((format(printf, 2, 3))) static void say(generator *g, const char *format, ...) {
  size_t used = strlen(g->text);
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(g->text + used, sizeof g->text - used, format, arguments);
  va_end(arguments);
}

/* Moves the text so far to `out`. */
static void take(generator *g, char *out) {
  size_t used = strlen(g->log);
  snprintf(g->log + used, sizeof g->log - used, "\"%s\"\n", g->text);
  memcpy(out, g->text, TEXT_SIZE);
  g->text[0] = '\0';
}

static void say_affine(generator *g, int dimensions, bool with_parameters) {
  int most = 1 + g->wildness;
  say(g, "%d", between(g, -3, 4));
  for (int d = 0; d < dimensions; d++)
    if (!one_in(g, 3))
      say(g, " + %d*%c", between(g, -most, most), "ijk"[d]);
  if (with_parameters && one_in(g, 2))
    say(g, " + %d*%c", between(g, -1, most), "nm"[between(g, 0, 1)]);
}

/* Locals that depend on each other are kept within the oracle's radius. */
static void say_tangled_locals(generator *g, int dimensions) {
  say(g, "-3 <= X <= 3 && -4 <= Y <= 4");
  for (int i = between(g, 1, 2); i > 0; i--) {
    say(g, " && 0 %s %d*X + %d*Y + ", one_in(g, 3) ? "==" : "<=", between(g, -4, 4),
        between(g, -5, 5));
    say_affine(g, dimensions, true);
    if (one_in(g, 2))
      say(g, " <= %d", between(g, 0, 3));
  }
}

static long long huge_number(generator *g, int bits) {
  return between(g, -3, 3) * (1LL << bits) + between(g, -2, 2);
}

/* Numbers of one size, so that the condition still cuts the box. */
static void say_huge_condition(generator *g, int dimensions, char local) {
  int bits = between(g, 20, 60);
  say(g, " && 0 <= %lld + %lld*n", huge_number(g, bits), one_in(g, 2) ? 0 : huge_number(g, bits));
  for (int d = 0; d < dimensions; d++)
    say(g, " + %lld*%c", huge_number(g, bits), "ijk"[d]);
  if (one_in(g, 2))
    say(g, " + %lld*%c <= %lld", huge_number(g, bits), local, one_in(g, 3) ? 0 : 1LL << bits);
}

static void say_condition(generator *g, int dimensions, char local) {
  int kind = between(g, 0, g->wildness == 2 ? 9 : 7);
  int divisor = one_in(g, 4) ? between(g, 17, 19) : between(g, 2, 5);
  say(g, " && ");
  if (kind == 9) {
    say_tangled_locals(g, dimensions);
  } else if (kind < 6) {
    say_affine(g, dimensions, true);
    say(g, kind == 4 ? " == 0" : kind == 5 ? " == %d*%c" : " >= 0", divisor, local);
  } else {
    say(g, "%d <= -%d*%c + ", kind == 6 ? between(g, 0, 1) : 0, divisor, local);
    say_affine(g, dimensions, true);
    say(g, " < %d", kind == 6 ? between(g, 2, divisor) : divisor);
    if (kind > 6) {
      say(g, " && 0 %s %d*%c + ", one_in(g, 4) ? "==" : "<=", between(g, -3, 3), local);
      say_affine(g, dimensions, true);
    }
  }
}

/* Parameters are from -1 to 8, so these bounds stay in the box. */
static void say_part(generator *g, int dimensions) {
  say(g, "0 <= 0");
  for (int d = 0; d < dimensions; d++) {
    bool nested = d > 0 && one_in(g, 3);
    bool below = one_in(g, 2);
    if (nested && below)
      say(g, " && %c + %d", "ijk"[between(g, 0, d - 1)], between(g, 0, 1));
    else
      say(g, " && %d", one_in(g, 2) ? 0 : between(g, LOW, 2));
    say(g, " <= %c <= ", "ijk"[d]);
    if (nested && !below)
      say(g, "%c - %d", "ijk"[between(g, 0, d - 1)], between(g, 0, 1));
    else if (one_in(g, 4))
      say(g, "%d", between(g, 0, HIGH));
    else
      say(g, "%c + %d", "nnm"[between(g, 0, 2)], between(g, -1, 1));
  }
  for (int i = between(g, -1, 1 + g->wildness); i > 0; i--)
    (g->huge && one_in(g, 2) ? say_huge_condition : say_condition)(g, dimensions, (char)('A' + i));
}

static void say_time(generator *g, int dimensions, int level) {
  if (dimensions == 0 || one_in(g, 5)) {
    say_affine(g, 0, one_in(g, 3));
  } else if (g->wildness > 0 && one_in(g, 5)) {
    say(g, "%d*[", between(g, -1, 2));
    say_time(g, dimensions, level);
    say(g, "/%d] + ", between(g, 1, 4));
    say_affine(g, one_in(g, 2) ? dimensions : 0, false);
  } else if (g->wildness > 0 && one_in(g, 6)) {
    say(g, "%d*%c + ", between(g, 18, 20) * (one_in(g, 4) ? -1 : 1),
        "ijk"[between(g, 0, dimensions - 1)]);
    say_affine(g, dimensions, one_in(g, 3));
  } else if (between(g, 0, 3) < g->wildness) {
    say_affine(g, dimensions, one_in(g, 3));
  } else {
    say(g, "%d*%c + %d", one_in(g, 5) ? between(g, -2, 3) : 1,
        "ijk"[one_in(g, 4) ? between(g, 0, dimensions - 1) : level % dimensions], between(g, 0, 1));
  }
}

static void say_plain_schedule(generator *g, int dimensions) {
  for (int level = 0, levels = between(g, 0, 3); level < levels; level++) {
    say(g, "%d, ", one_in(g, 4));
    say_time(g, dimensions, level);
    say(g, one_in(g, 12) ? "@c, " : ", ");
  }
  say(g, "%d", between(g, 0, 2));
}

/* Tiles two skewed loops, with or without a third between the tile and point loops. */
static void say_tiled_schedule(generator *g, int dimensions, const int *sizes, int style) {
  char times[2][32];
  int skew = style >> 2 & 1;
  snprintf(times[0], sizeof times[0], "%s + %d", dimensions > 0 ? "i" : "0", one_in(g, 4));
  snprintf(times[1], sizeof times[1], "%s + %d*%s", dimensions > 1 ? "j" : "0", skew,
           dimensions > 0 ? "i" : "n");
  say(g, "[%s/%d]@c, [%s/%d]%s, ", times[0], sizes[0], times[1], sizes[1], style & 1 ? "@c" : "");
  if (style & 2)
    say(g, "%d, %s, ", one_in(g, 4), dimensions > 2 ? "k" : "0");
  say(g, "%s@%d, %d, %s@%du, %d", times[0], sizes[0], one_in(g, 6), times[1], sizes[1],
      between(g, 0, 1));
}

static problem random_problem(generator *g, bool tiled) {
  static const char *const contexts[] = {
      "", "", "n >= 1", "n >= 2 && m >= n", "n == 2*A", "n <= 2 || n >= 5 && m >= 0", "n == m + 1"};
  static const char *const names[] = {"", "i", "i j", "i j k"};
  char domain[TEXT_SIZE];
  char schedule[TEXT_SIZE];
  say(g, "%s", contexts[between(g, 0, 6)]);
  take(g, domain);
  problem p = problem_new("n m", domain);
  int sizes[2] = {between(g, 2, 4), between(g, 1, 4)};
  int style = between(g, 0, 7);
  for (int count = between(g, 1, tiled ? 3 : 4); count > 0; count--) {
    int dimensions = one_in(g, 2) ? 2 : between(g, 0, 3);
    say_part(g, dimensions);
    for (int parts = 1; parts < 3 && one_in(g, 4); parts++) {
      say(g, " || ");
      say_part(g, dimensions);
    }
    take(g, domain);
    if (tiled)
      say_tiled_schedule(g, dimensions, sizes, style);
    else
      say_plain_schedule(g, dimensions);
    take(g, schedule);
    problem_add(&p, names[dimensions], domain, schedule);
  }
  return p;
}

static void report(const generator *g, const mz_tree *tree, int seed, const int64_t *parameters,
                   const char *fault) {
  char *code = mz_tree_to_c(tree, &(mz_names){(const char *[]){"n", "m"}, NULL}, 0);
  fprintf(stderr, "%s%s", g->log, code);
  free(code);
  fail_msg("seed %d, n = %d, m = %d: %s", seed, (int)parameters[0], (int)parameters[1], fault);
}

/* Returns the number of instances visited. */
static uint64_t check_seed(int seed, int wildness, bool tiled, bool huge) {
  generator g = {.state = (uint64_t)seed * 0x9e3779b97f4a7c15U, .wildness = wildness, .huge = huge};
  problem p = random_problem(&g, tiled);
  mz_scan_options options = {.max_calls = one_in(&g, 4) ? between(&g, 1, 12) : 0};
  mz_tree tree;
  mz_status status = mz_scan(&tree, p.statements, p.count, &p.context, &options);
  uint64_t calls = 0;
  for (int sample = 0; sample < SAMPLES && !(huge && status == MZ_OVERFLOW); sample++) {
    int64_t parameters[2] = {between(&g, sample == 0 ? -1 : 2, 8), between(&g, -1, 8)};
    if (status != MZ_OK)
      report(&g, &tree, seed, parameters, "the scan failed");
    if (!set_contains(&p.context, parameters, 0))
      parameters[1] = parameters[0] - 1;
    if (!set_contains(&p.context, parameters, 0))
      continue;
    run_result result = tree_check(&tree, &p, parameters, LOW, HIGH);
    if (result.fault)
      report(&g, &tree, seed, parameters, result.fault);
    calls += result.calls;
  }
  mz_tree_clear(&tree);
  problem_clear(&p);
  return calls;
}

static void check_family(int wildness, bool tiled, bool huge) {
  uint64_t calls = 0;
  for (int seed = first_seed; seed < first_seed + problem_count; seed++)
    calls += check_seed(seed, wildness, tiled, huge);
  assert_true(problem_count < 100 || calls > 20 * (uint64_t)problem_count);
}

static void ordinary_nests(void **state) { check_family(0, false, false); }
static void skewed_nests(void **state) { check_family(1, false, false); }
static void arbitrary_sets(void **state) { check_family(2, false, false); }
static void tiled_nests(void **state) { check_family(0, true, false); }
static void tiled_sets(void **state) { check_family(1, true, false); }
static void huge_numbers(void **state) { check_family(1, false, true); }

int main(int argc, char **argv) {
  if (argc > 1)
    problem_count = (int)strtol(argv[1], NULL, 10);
  if (argc > 2)
    first_seed = (int)strtol(argv[2], NULL, 10);
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(ordinary_nests), cmocka_unit_test(skewed_nests),
      cmocka_unit_test(arbitrary_sets), cmocka_unit_test(tiled_nests),
      cmocka_unit_test(tiled_sets),     cmocka_unit_test(huge_numbers),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
