/* The benchmark of libfme beside PPL, isl and cddlib. */
#ifndef FME_BENCH_H
#define FME_BENCH_H

#include <fme/fme.h>

#ifdef __cplusplus
extern "C" {
#endif

/* One way of doing a job. Only `run` is timed, so no library pays for reading or converting its
 * input, nor for freeing its result. */
typedef struct {
  const char *name;
  void *(*prepare)(const fme_system *system);
  /* Returns a count to compare with the others': the rows of all levels, or the generators. It is 0
   * for an empty set, and -1 if the library gives up. */
  long (*run)(void *state);
  void (*dispose)(void *state);
} contender;

extern const contender our_levels, our_generators;
extern const contender ppl_by_removal, ppl_by_lines;
extern const contender isl_levels;
extern const contender cdd_by_elimination, cdd_by_hulls, cdd_generators;

/* How our contenders work; set before measuring. */
void configure_ours(fme_method method, int threads);

typedef struct {
  bool finished;
  double seconds; /* the best of several runs, or the cut-off */
  long count;
  long peak_kib; /* growth of the resident set during the first run */
} measurement;

/* Measures in a child process, which ends at the cut-off. */
measurement measure(const contender *who, const fme_system *system, double cutoff);

typedef struct {
  char name[48];
  bool loops; /* the domain of a loop nest */
  fme_system system;
} bench_case;

enum { MOST_FAMILY_CASES = 64 };

/* Fills in the generated cases and returns their number. */
int generate_families(bench_case *cases);

/* Prints the paper's Table 2: the largest level without a test, with Kohler's, and minimal. */
void print_row_counts(const bench_case *cases, int count);

#ifdef __cplusplus
}
#endif

#endif
