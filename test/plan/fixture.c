#include "fixture.h"

#include <stdlib.h>
#include <string.h>

int set_up(void **state) {
  fixture *f = *state = calloc(1, sizeof *f);
  f->domains = problem_new("n", "");
  f->subscripts = problem_new("n", "");
  for (int array = 0; array < MOST; array++)
    f->arrays[array].element_size = 8;
  f->nest = (mz_nest){1, 0, f->bodies, MOST, f->arrays, 0, NULL};
  return 0;
}

int tear_down(void **state) {
  fixture *f = *state;
  problem_clear(&f->domains);
  problem_clear(&f->subscripts);
  mz_nest_clear_dependences(&f->nest);
  free(f);
  return 0;
}

void add_body(fixture *f, const char *loops, const char *dimensions, const char *domain) {
  problem_add(&f->domains, dimensions, domain, "0");
  mz_body *body = &f->bodies[f->nest.body_count];
  *body = (mz_body){.domain = f->domains.statements[f->domains.count - 1].domain,
                    .accesses = f->accesses[f->nest.body_count++],
                    .operations = 1,
                    .keeps_order = true,
                    .fits_lanes = true};
  for (size_t k = 0; loops[k]; k++)
    body->loops[k] = (unsigned char)loops[k];
  f->dimensions = dimensions;
}

void add_access(fixture *f, int array, bool writes, const char *subscripts) {
  problem_add(&f->subscripts, f->dimensions, "n >= 0", subscripts);
  int body = f->nest.body_count - 1;
  f->accesses[body][f->bodies[body].access_count++] = (mz_access){
      array, writes, true, f->subscripts.statements[f->subscripts.count - 1].schedule.times, NULL};
}

void find_dependences(fixture *f) { assert_int_equal(mz_nest_find_dependences(&f->nest), MZ_OK); }

mz_verdict follow(mz_plan *plan, fixture *f, const char *text) {
  mz_recipe recipe;
  mz_recipe_error error;
  mz_verdict verdict;
  assert_int_equal(mz_recipe_parse(&recipe, &error, text, strlen(text)), MZ_OK);
  assert_int_equal(mz_plan_recipe(plan, &verdict, &f->nest, &recipe, NULL), MZ_OK);
  return verdict;
}

void add_wave(fixture *f) {
  add_body(f, "ij", "i j", "0 <= i < n && 0 <= j < n");
  add_access(f, 0, true, "i, j");
  add_access(f, 1, false, "i - 1, j + 1");
  add_access(f, 1, true, "i, j");
  find_dependences(f);
}

void add_product(fixture *f) {
  f->arrays[0].private_depth = 2;
  add_body(f, "ij", "i j", "0 <= i < n && 0 <= j < n");
  add_access(f, 0, true, "i, j");
  add_body(f, "ijk", "i j k", "0 <= i < n && 0 <= j < n && 0 <= k < n");
  add_access(f, 0, false, "i, j");
  add_access(f, 1, false, "i, k");
  add_access(f, 2, false, "k, j");
  add_access(f, 0, true, "i, j");
  add_body(f, "ij", "i j", "0 <= i < n && 0 <= j < n");
  add_access(f, 0, false, "i, j");
  add_access(f, 3, true, "i, j");
  find_dependences(f);
}
