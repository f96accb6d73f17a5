#include "bench.h"

#include <stdio.h>

static const uint64_t work_per_level = 100000000;
static const size_t memory_per_level = (size_t)64 << 20;

/* The most rows of any level, and how many variables had gone if the budget ran out. */
static void print_largest_level(const fme_system *system, fme_method method) {
  fme_ctx *ctx = fme_ctx_new();
  slong *first = flint_malloc((system->variables + 1) * sizeof *first);
  fme_system level;
  fme_system_init(&level, 0);
  fme_ctx_set_method(ctx, method);
  fme_ctx_set_memory_limit(ctx, memory_per_level);
  slong largest = 0, gone = 0;
  for (; gone < system->variables; gone++) {
    fme_ctx_set_work_limit(ctx, method == FME_METHOD_AUTO ? 0 : work_per_level);
    if (fme_project(&level, system, first, gone, ctx) != FME_OK)
      break;
    largest = FLINT_MAX(largest, level.equations.rows + level.inequalities.rows);
    first[gone] = gone + 1;
  }
  if (gone < system->variables)
    printf(" %ld, stopped after level %ld |", largest, gone - 1);
  else
    printf(" %ld |", largest);
  fme_system_clear(&level);
  flint_free(first);
  fme_ctx_free(ctx);
}

void print_row_counts(const bench_case *cases, int count) {
  puts("| Case | Rows | Variables | Naive | Kohler | Minimal |\n|---|--:|--:|--:|--:|--:|");
  for (int k = 0; k < count; k++) {
    const fme_system *system = &cases[k].system;
    printf("| %s | %ld | %ld |", cases[k].name, fme_system_rows(system), system->variables);
    print_largest_level(system, FME_METHOD_NAIVE);
    print_largest_level(system, FME_METHOD_KOHLER);
    print_largest_level(system, FME_METHOD_AUTO);
    putchar('\n');
  }
}
