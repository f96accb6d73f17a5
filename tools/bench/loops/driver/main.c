/* Without arguments, lists the kernels and their large sizes. With KERNEL and a size or "large",
 * prints the seconds of one run and a digest of its results. */
#include "problem.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A short call is timed as one of many, each on its own copy of the data, which all stay in the
 * cache. So no kernel sees its own results, and neither the clock nor a reset is in the time. */
enum { MAX_COPIES = 256, COPIES_BYTES = 128 << 10 };
static const double MINIMUM_SECONDS = 0.01;

static problem copies[MAX_COPIES];

static double time_copies(const bench_case *kernel, int n, size_t count) {
  for (size_t k = 0; k < count; k++)
    problem_restore(&copies[k]);
  double start = seconds_now();
  for (size_t k = 0; k < count; k++)
    kernel->run(&copies[k], n);
  return (seconds_now() - start) / (double)count;
}

static double best_of_many(const bench_case *kernel, int n) {
  size_t count = COPIES_BYTES / problem_bytes(&copies[0]);
  count = count < 1 ? 1 : count > MAX_COPIES ? MAX_COPIES : count;
  double best = time_copies(kernel, n, count);
  for (double end = seconds_now() + MINIMUM_SECONDS; seconds_now() < end;) {
    double seconds = time_copies(kernel, n, count);
    best = seconds < best ? seconds : best;
  }
  return best;
}

static void measure(const bench_case *kernel, int n, int calls) {
  for (int call = 0; call < calls; call++)
    kernel->run(&copies[0], n);
  double seconds = seconds_now() - copies[0].ready_at, sum;
  uint64_t hash;
  problem_digest(&hash, &sum, &copies[0]);
  if (calls == 1 && seconds < MINIMUM_SECONDS)
    seconds = best_of_many(kernel, n);
  printf("%.6g %016llx %.17g\n", seconds, (unsigned long long)hash, sum);
}

static int run_case(const bench_case *kernel, const char *size) {
  if (strcmp(size, "large") == 0) {
    measure(kernel, kernel->large_size, kernel->large_calls);
    return EXIT_SUCCESS;
  }
  char *end;
  long n = strtol(size, &end, 10);
  /* Flat subscripts of type int would overflow not far above the large sizes. */
  if (*end != '\0' || n < 1 || n > 4L * kernel->large_size) {
    fprintf(stderr, "the size of %s must be from 1 to %d\n", kernel->name, 4 * kernel->large_size);
    return EXIT_FAILURE;
  }
  measure(kernel, (int)n, 1);
  return EXIT_SUCCESS;
}

int main(int argc, char **argv) {
  const bench_case *const tables[] = {c_cases, cxx_cases};
  for (size_t table = 0; table < sizeof tables / sizeof *tables; table++)
    for (const bench_case *kernel = tables[table]; kernel->name != NULL; kernel++)
      if (argc == 1)
        printf("%s %d\n", kernel->name, kernel->large_size);
      else if (argc == 3 && strcmp(argv[1], kernel->name) == 0)
        return run_case(kernel, argv[2]);
  if (argc == 1)
    return EXIT_SUCCESS;
  fprintf(stderr, "usage: %s [KERNEL SIZE], for a kernel that it lists\n", argv[0]);
  return EXIT_FAILURE;
}
