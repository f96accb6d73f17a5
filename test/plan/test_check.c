/* The checker must refuse plans that are wrong in one claim, and accept their right neighbours. */
#include "fixture.h"

static mz_verdict check(const mz_plan *plan, const fixture *f) {
  mz_verdict verdict;
  assert_int_equal(mz_plan_check(&verdict, plan, &f->nest, NULL), MZ_OK);
  return verdict;
}

/* In the nest's own order, level k is the loop of dimension k. */
static mz_verdict_kind check_levels(const fixture *f, const mz_level *levels) {
  mz_plan plan;
  assert_int_equal(mz_plan_keep(&plan, &f->nest), MZ_OK);
  for (int k = 0; k < f->bodies[0].domain.dimensions; k++)
    plan.statements[0].schedule.levels[k] = levels[k];
  mz_verdict verdict = check(&plan, f);
  mz_plan_clear(&plan);
  return verdict.kind;
}

#define ACCEPTS(f, ...) assert_int_equal(check_levels(f, (mz_level[]){__VA_ARGS__}), MZ_ACCEPTED)
#define REFUSES(f, ...)                                                                            \
  assert_int_equal(check_levels(f, (mz_level[]){__VA_ARGS__}), MZ_REFUSED_DEPENDENCE)

static void a_parallel_loop_carries_no_dependence(void **state) {
  add_wave(*state);
  REFUSES(*state, {.marks = MZ_MARK_INDEPENDENT}, {0});
  ACCEPTS(*state, {0}, {.marks = MZ_MARK_INDEPENDENT});
}

static void lanes_and_windows_hold_their_loop(void **state) {
  add_body(*state, "ij", "i j", "0 <= i < n && 0 <= j < 4");
  add_access(*state, 0, true, "i, j");
  find_dependences(*state);
  ACCEPTS(*state, {0}, {.marks = MZ_MARK_VECTOR, .tile = 4});
  REFUSES(*state, {0}, {.marks = MZ_MARK_VECTOR, .tile = 3});
  ACCEPTS(*state, {0}, {.marks = MZ_MARK_WINDOW, .tile = 4});
  REFUSES(*state, {0}, {.marks = MZ_MARK_WINDOW, .tile = 3});
}

static void a_window_starts_at_zero(void **state) {
  add_body(*state, "ij", "i j", "0 <= i < n && -1 <= j < 2");
  add_access(*state, 0, true, "i, j");
  find_dependences(*state);
  REFUSES(*state, {0}, {.marks = MZ_MARK_WINDOW, .tile = 4});
}

/* for (k...) for (j = 0; j < 4; j++) a[written] += a[read] */
static void add_update(fixture *f, const char *written, const char *read) {
  add_body(f, "kj", "k j", "0 <= k < n && 0 <= j < 4");
  add_access(f, 0, false, written);
  add_access(f, 0, false, read);
  add_access(f, 0, true, written);
  find_dependences(f);
}

#define LANES {.marks = MZ_MARK_VECTOR, .tile = 4}

static void a_cell_that_stays_may_accumulate(void **state) {
  add_update(*state, "0, j", "1, k");
  ACCEPTS(*state, {.marks = MZ_MARK_ACCUMULATE}, LANES);
}

static void a_cell_that_moves_may_not_accumulate(void **state) {
  add_update(*state, "0, j + k", "1, k");
  ACCEPTS(*state, {0}, LANES);
  REFUSES(*state, {.marks = MZ_MARK_ACCUMULATE}, LANES);
  REFUSES(*state, {.marks = MZ_MARK_ACCUMULATE_IF_FULL}, LANES);
}

/* Each lane reads its own cell once, when k is 2, under another subscript. */
static void a_cell_that_is_read_from_memory_may_not_accumulate(void **state) {
  add_update(*state, "2, j", "k, j");
  ACCEPTS(*state, {0}, LANES);
  REFUSES(*state, {.marks = MZ_MARK_ACCUMULATE}, LANES);
  REFUSES(*state, {.marks = MZ_MARK_ACCUMULATE_IF_FULL}, LANES);
}

/* a[j] -= a[k] for j > k: only the tiles on the diagonal read their own cells. */
static void a_factorisation_accumulates_in_full_tiles_alone(void **state) {
  add_body(*state, "tkj", "t k j", "0 <= k < j && j < n && 4*t <= j && j <= 4*t + 3");
  add_access(*state, 0, false, "j");
  add_access(*state, 0, false, "k");
  add_access(*state, 0, true, "j");
  find_dependences(*state);
  ACCEPTS(*state, {0}, {.marks = MZ_MARK_ACCUMULATE_IF_FULL}, LANES);
  REFUSES(*state, {0}, {.marks = MZ_MARK_ACCUMULATE}, LANES);
}

static void tile_product(mz_plan *plan, fixture *f) {
  add_product(f);
  assert_int_equal(follow(plan, f, "tile(4,6,8)").kind, MZ_ACCEPTED);
  assert_int_equal(check(plan, f).kind, MZ_ACCEPTED);
}

static void assert_scalar_refused(mz_plan *plan, const fixture *f) {
  mz_verdict verdict = check(plan, f);
  assert_int_equal(verdict.kind, MZ_REFUSED_SCALAR);
  assert_int_equal(verdict.array, 0);
}

static void a_buffer_holds_all_its_cells(void **state) {
  mz_plan plan;
  tile_product(&plan, *state);
  for (int k = 0; k < plan.cell_count; k++)
    plan.cells[k].size--;
  assert_scalar_refused(&plan, *state);
  mz_plan_clear(&plan);
}

static void interleaved_iterations_have_different_cells(void **state) {
  mz_plan plan;
  tile_product(&plan, *state);
  for (int k = 0; k < plan.cell_count; k++)
    for (int column = 0; column < plan.cells[k].index.columns; column++)
      plan.cells[k].index.entries[column] = 0;
  assert_scalar_refused(&plan, *state);
  mz_plan_clear(&plan);
}

static void interleaved_iterations_need_a_buffer(void **state) {
  mz_plan plan;
  tile_product(&plan, *state);
  int count = plan.cell_count;
  plan.cell_count = 0;
  assert_scalar_refused(&plan, *state);
  plan.cell_count = count;
  mz_plan_clear(&plan);
}

static bool is_sound(mz_packing packing, const mz_choice *choice, const fixture *f) {
  bool result;
  assert_int_equal(mz_packing_check(&result, &packing, choice, &f->nest), MZ_OK);
  return result;
}

static void a_packing_must_match_the_plan(void **state) {
  fixture *f = *state;
  add_body(f, "ijk", "i j k", "0 <= i < n && 0 <= j < n && 0 <= k < n");
  add_access(f, 0, false, "i, j");
  add_access(f, 1, false, "i, k");
  add_access(f, 2, false, "j, k");
  add_access(f, 0, true, "i, j");
  find_dependences(f);
  mz_choice choice;
  mz_auto_options options = {.hints = &(mz_body_hints){.allows_packing = true},
                             .max_heap_bytes = 1 << 20};
  assert_int_equal(
      mz_plan_choose(&choice, &f->nest, &(mz_target){32, 16, 32768, 262144, true, false}, &options),
      MZ_OK);
  assert_int_equal(choice.packing_count, 1);
  assert_true(is_sound(choice.packings[0], &choice, f));

  mz_packing wrong[] = {*choice.packings, *choice.packings, *choice.packings, *choice.packings};
  wrong[0].access = 0;
  wrong[1].width /= 2;
  wrong[2].breadth /= 2;
  wrong[3].depth /= 2;
  for (size_t k = 0; k < sizeof wrong / sizeof *wrong; k++)
    assert_false(is_sound(wrong[k], &choice, f));
  mz_choice_clear(&choice);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(a_parallel_loop_carries_no_dependence),
      TEST(lanes_and_windows_hold_their_loop),
      TEST(a_window_starts_at_zero),
      TEST(a_cell_that_stays_may_accumulate),
      TEST(a_cell_that_moves_may_not_accumulate),
      TEST(a_packing_must_match_the_plan),
      TEST(a_cell_that_is_read_from_memory_may_not_accumulate),
      TEST(a_factorisation_accumulates_in_full_tiles_alone),
      TEST(a_buffer_holds_all_its_cells),
      TEST(interleaved_iterations_have_different_cells),
      TEST(interleaved_iterations_need_a_buffer),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
