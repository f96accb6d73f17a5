// Under `%compare -motzkin-count-runs`, NEW and OLD spoil the output unless those loops ran.
#include <stdint.h>
#include <stdio.h>

uint64_t motzkin_runs;

__attribute__((optnone, noinline)) static void expect_run(int is_new, const char *call) {
#ifdef COUNTS_RUNS
  if ((motzkin_runs > 0) != is_new)
    printf("the wrong loops ran in %s\n", call);
#endif
}

#define NEW(call) (motzkin_runs = 0, (void)(call), expect_run(1, #call))
#define OLD(call) (motzkin_runs = 0, (void)(call), expect_run(0, #call))
