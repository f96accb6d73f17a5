/* Plans for nests written as text. The tests of the pass run the loops that such plans give. */
#include "fixture.h"
#include "motzkin/print.h"

#include <stdlib.h>
#include <string.h>

static mz_verdict judge(fixture *f, const char *text) {
  mz_plan plan;
  mz_verdict verdict = follow(&plan, f, text);
  mz_plan_clear(&plan);
  return verdict;
}

static void assert_loops(fixture *f, const char *recipe, const char *expected) {
  mz_plan plan;
  mz_tree tree;
  assert_int_equal(follow(&plan, f, recipe).kind, MZ_ACCEPTED);
  assert_int_equal(mz_scan(&tree, plan.statements, plan.count, NULL, NULL), MZ_OK);
  char *text = mz_tree_to_c(&tree, &(mz_names){(const char *[]){"n"}, NULL}, 0);
  if (!strstr(text, expected))
    fail_msg("no '%s' in\n%s", expected, text);
  free(text);
  mz_tree_clear(&tree);
  mz_plan_clear(&plan);
}

static void dependences_run_forwards_and_within_a_private_iteration(void **state) {
  add_product(*state);
  const mz_nest *nest = &((fixture *)*state)->nest;
  const int expected[][2] = {{0, 1}, {0, 2}, {1, 1}, {1, 2}};
  assert_int_equal(nest->dependence_count, 4);
  for (int k = 0; k < 4; k++) {
    assert_int_equal(nest->dependences[k].source, expected[k][0]);
    assert_int_equal(nest->dependences[k].target, expected[k][1]);
    assert_int_equal(nest->dependences[k].pairs.count, 1);
  }
}

static void a_refusal_names_the_array(void **state) {
  add_wave(*state);
  const char *illegal[] = {"permute(2,1)", "reverse(1)", "tile(4,4)", "unroll_jam(1,2)",
                           "skew(2,1,-1) tile(4,4)"};
  for (size_t k = 0; k < sizeof illegal / sizeof *illegal; k++) {
    mz_verdict verdict = judge(*state, illegal[k]);
    assert_int_equal(verdict.kind, MZ_REFUSED_DEPENDENCE);
    assert_int_equal(verdict.array, 1);
  }
}

static void only_the_final_order_must_be_legal(void **state) {
  add_wave(*state);
  const char *legal[] = {"reverse(2)",
                         "tile(4)",
                         "skew(2,1,1) tile(4,4)",
                         "reverse(2) tile(4,4)",
                         "permute(2,1) reverse(1)",
                         "permute(2,1) permute(2,1)",
                         "tile(1,4)"};
  for (size_t k = 0; k < sizeof legal / sizeof *legal; k++)
    assert_int_equal(judge(*state, legal[k]).kind, MZ_ACCEPTED);
}

static void tile_loops_count_as_loops(void **state) {
  add_wave(*state);
  assert_int_equal(judge(*state, "tile(4) reverse(3)").kind, MZ_ACCEPTED);
  mz_verdict verdict = judge(*state, "tile(4) reverse(4)");
  assert_int_equal(verdict.kind, MZ_REFUSED_DEPTH);
  assert_int_equal(verdict.step, 1);
  assert_int_equal(verdict.depth, 3);
}

static void a_permutation_lists_the_new_order(void **state) {
  add_body(*state, "ijk", "i j k", "0 <= i < 2 && 0 <= j < 3 && 0 <= k < 4");
  assert_loops(*state, "permute(2,3,1)", "S1(c4, c2, c3)");
  assert_loops(*state, "permute(3,1,2)", "S1(c3, c4, c2)");
}

static void a_scalar_gets_the_cells_of_a_tile(void **state) {
  add_product(*state);
  mz_plan plan;
  assert_int_equal(follow(&plan, *state, "permute(2,1)").kind, MZ_ACCEPTED);
  assert_int_equal(plan.cell_count, 0);
  mz_plan_clear(&plan);

  assert_int_equal(follow(&plan, *state, "tile(4,6,8)").kind, MZ_ACCEPTED);
  assert_int_equal(plan.cell_count, 3);
  assert_int_equal(plan.cells[0].size, 24);
  mz_plan_clear(&plan);

  assert_int_equal(judge(*state, "permute(1,3,2)").kind, MZ_REFUSED_SCALAR);
  assert_int_equal(judge(*state, "tile(1000,1000,8)").kind, MZ_REFUSED_SCALAR);
}

static unsigned decide(fixture *f, mz_target target, mz_decision *decision) {
  mz_plan plan;
  assert_int_equal(mz_plan_auto(&plan, decision, &f->nest, &target), MZ_OK);
  mz_plan_clear(&plan);
  return decision->changes;
}

static void the_cost_model_follows_the_target(void **state) {
  add_product(*state);
  mz_decision decision;
  assert_int_equal(decide(*state, (mz_target){64, 32, 32768, 262144, true, false}, &decision),
                   MZ_REGISTER_TILED);
  assert_int_equal(decision.recipe.kind, MZ_RECIPE_STEPS);
  const mz_step *lanes = &decision.recipe.steps[decision.recipe.count - 2];
  assert_int_equal(lanes->kind, MZ_STEP_UNROLL_JAM);
  assert_int_equal(lanes->arguments[1] % 8, 0);
  /* Only the smallest sizes lose. */
  assert_int_equal(decision.large_enough.rows, 1);
  assert_in_range(-decision.large_enough.entries[0], 4, 32);
  mz_decision_clear(&decision);

  assert_int_equal(decide(*state, (mz_target){64, 32, 32768, 262144, false, false}, &decision),
                   MZ_INTERCHANGED);
  mz_decision_clear(&decision);
}

static void the_cost_model_declines_good_and_tiny_nests(void **state) {
  fixture *f = *state;
  add_body(f, "ij", "i j", "0 <= i < n && 0 <= j < n");
  add_access(f, 0, true, "i, j");
  assert_false(mz_plan_may_gain(&f->nest));

  add_body(f, "kl", "i j", "0 <= i < 10 && 0 <= j < 10");
  add_access(f, 1, true, "j, i");
  assert_true(mz_plan_may_gain(&f->nest));
  mz_decision decision;
  assert_int_equal(decide(f, (mz_target){32, 16, 32768, 262144, true, false}, &decision), 0);
  mz_decision_clear(&decision);
}

static void a_chain_needs_long_rows_to_gain(void **state) {
  fixture *f = *state;
  add_body(f, "ij", "i j", "0 <= i < n && 0 <= j < n");
  add_access(f, 0, true, "i, j, 0");
  add_access(f, 0, false, "i, j, 1");
  add_access(f, 0, false, "i - 1, j, 0");
  assert_false(mz_plan_may_gain(&f->nest));
  add_access(f, 0, false, "i, j - 1, 0");
  assert_true(mz_plan_may_gain(&f->nest));
  f->bodies[0].most_trips[1] = 30;
  assert_false(mz_plan_may_gain(&f->nest));
}

static void the_size_test_sees_the_width_of_a_band(void **state) {
  fixture *f = *state;
  add_body(f, "ij", "i j", "0 <= i < 5000 && i <= j < i + n");
  add_access(f, 0, false, "i");
  add_access(f, 1, false, "i, j - i");
  add_access(f, 0, true, "i");
  find_dependences(f);
  mz_decision decision;
  assert_true(decide(f, (mz_target){32, 16, 32768, 262144, true, false}, &decision) &
              (MZ_JAMMED | MZ_REGISTER_TILED));
  assert_int_equal(decision.large_enough.rows, 1);
  assert_in_range(-decision.large_enough.entries[0], 32, 1000);
  mz_decision_clear(&decision);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(dependences_run_forwards_and_within_a_private_iteration),
      TEST(a_refusal_names_the_array),
      TEST(only_the_final_order_must_be_legal),
      TEST(tile_loops_count_as_loops),
      TEST(a_permutation_lists_the_new_order),
      TEST(a_scalar_gets_the_cells_of_a_tile),
      TEST(the_cost_model_follows_the_target),
      TEST(the_cost_model_declines_good_and_tiny_nests),
      TEST(a_chain_needs_long_rows_to_gain),
      TEST(the_size_test_sees_the_width_of_a_band),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
