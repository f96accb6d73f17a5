/* Threads that share an input get what one thread gets. ThreadSanitizer also sees any write to the
 * input or to a global. */
#include "jobs.h"

#include "format/systems/read.h"
#include "motzkin/nest.h"
#include "problem.h"

#include <pthread.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

enum { THREADS = 4, ROUNDS = 5 };

typedef struct {
  job *work;
  const void *input;
  pthread_barrier_t *start;
  bool done;
  char *text;
} worker;

static void run_rounds(worker *w) {
  size_t length;
  FILE *out = open_memstream(&w->text, &length);
  w->done = true;
  for (int round = 0; round < ROUNDS; round++)
    w->done &= w->work(out, w->input);
  fclose(out);
}

static void *run_thread(void *data) {
  worker *w = data;
  pthread_barrier_wait(w->start);
  run_rounds(w);
  flint_cleanup();
  return NULL;
}

/* The threads go first, so that they would be the ones to race on anything set up lazily. */
static void assert_threads_agree(job *work, const void *input) {
  pthread_barrier_t start;
  pthread_barrier_init(&start, NULL, THREADS);
  worker alone = {.work = work, .input = input, .start = &start}, workers[THREADS];
  pthread_t threads[THREADS];
  for (int k = 0; k < THREADS; k++) {
    workers[k] = alone;
    assert_int_equal(pthread_create(&threads[k], NULL, run_thread, &workers[k]), 0);
  }
  for (int k = 0; k < THREADS; k++)
    pthread_join(threads[k], NULL);
  run_rounds(&alone);
  assert_true(alone.done);
  for (int k = 0; k < THREADS; k++) {
    assert_string_equal(workers[k].text, alone.text);
    free(workers[k].text);
  }
  free(alone.text);
  pthread_barrier_destroy(&start);
}

static void readers(void **state) {
  assert_threads_agree(read_and_write, "begin\n2 3 real\n1.5e30 -1 1/3\n0 1 1\nend\n");
  assert_threads_agree(read_and_write, "2 4\n0 2 -3 1\n1 1 0 7\n");
  assert_threads_agree(read_and_write, "0 <= j <= i < n; 2(i - j) >= 1/2");
}

static void assert_libfme_agrees(const char *text) {
  mz_problem problem = {0};
  mz_error error;
  assert_true(mz_problem_parse(&problem, text, (mz_read_options){0}, &error));
  assert_true(mz_problem_parse_objective(&problem, "x + 2y - z", &error));
  assert_threads_agree(project_all_ways, &problem);
  assert_threads_agree(certify, &problem);
  assert_threads_agree(optimise, &problem);
  mz_problem_clear(&problem);
}

static void small_integers(void **state) {
  assert_libfme_agrees("variables: x, y, z, t\n"
                       "0 <= x <= y <= 9; -t <= z <= t; x + y + z <= 2t; 3x - z <= 7 + y");
}

static void big_integers(void **state) {
  assert_libfme_agrees("variables: x, y, z, t\n"
                       "0 <= x <= 1e30y + 1; y <= 1e25; -t <= z <= t; 1e20x + 7y + z <= 3e21t");
}

static void scanner(void **state) {
  problem p = problem_new("n", "");
  problem_add(&p, "i j", "0 <= j <= i < n && i + j == 2*E", "[i/8], j, i");
  problem_add(&p, "i j", "0 <= i < n && 0 <= j < 5 || i == j && 0 <= i < 2*n", "[i/8], j, i");
  assert_threads_agree(scan_statements, &p);
  problem_clear(&p);
}

static void planner(void **state) {
  problem p = problem_new("n", "");
  problem_add(&p, "i j", "0 <= j <= i < n", "i, j");
  problem_add(&p, "i j k l", "0 <= j <= i < n - 1 && k == i + 1 && l == j", "i");
  mz_body body = {.domain = p.statements[0].domain, .loops = {0, 1}};
  mz_dependence down = {.source = 0, .target = 0, .pairs = p.statements[1].domain};
  mz_nest nest = {.parameters = 1,
                  .body_count = 1,
                  .bodies = &body,
                  .dependence_count = 1,
                  .dependences = &down};
  assert_threads_agree(plan_and_scan, &nest);
  problem_clear(&p);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(readers), cmocka_unit_test(small_integers),
                                     cmocka_unit_test(big_integers), cmocka_unit_test(scanner),
                                     cmocka_unit_test(planner)};
  int failures = cmocka_run_group_tests(tests, NULL, NULL);
  flint_cleanup();
  return failures;
}
