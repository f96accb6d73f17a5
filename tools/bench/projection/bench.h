/* The benchmark of libfme beside PPL, isl, cddlib and lrs. */
#ifndef FME_BENCH_H
#define FME_BENCH_H

#include <fme/fme.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What a case of the daily tasks asks for. */
typedef enum {
  OPTIMUM,        /* the least value of the last variable */
  PIECES,         /* that of the first kept variable, as a function of the others */
  PROJECTION,     /* onto the kept variables */
  MINIMAL_ROWS,   /* the system without redundant rows */
  VERTICES,       /* its generators */
  MINIMAL_POINTS, /* the inequalities are points: those that are vertices */
  FACETS,         /* the same: their hull */
} bench_task;

typedef struct {
  char name[48];
  bool loops; /* the domain of a loop nest */
  bench_task task;
  slong kept; /* so many of the last variables */
  fme_system system;
} bench_case;

static inline bool has_points(const bench_case *c) { return c->task >= MINIMAL_POINTS; }
/* The peers solve two linear programs for it, which is their quickest way. */
static inline bool is_range(const bench_case *c) { return c->task == PROJECTION && c->kept == 1; }

/* One way of doing a job. Only `run` is timed, so no library pays for reading or converting its
 * input, nor for freeing its result. */
typedef struct {
  const char *name;
  void *(*prepare)(const bench_case *c);
  /* Returns a count to compare with the others': the rows, generators or optima. It is 0
   * for an empty set, and -1 if the library gives up. */
  long (*run)(void *state);
  void (*dispose)(void *state);
} contender;

extern const contender our_levels, our_generators;
extern const contender ppl_by_removal, ppl_by_lines;
extern const contender isl_levels;
extern const contender cdd_by_elimination, cdd_by_hulls, cdd_generators;
/* These do the case's own task. */
extern const contender our_task, ppl_task, cdd_task, lrs_task;

/* How our contenders work; set before measuring. */
void configure_ours(fme_method method, int threads);

typedef struct {
  bool finished;
  double seconds; /* the best of several runs, or the cut-off */
  long count;
  long peak_kib; /* growth of the resident set during the first run */
} measurement;

/* Measures in a child process, which ends at the cut-off. */
measurement measure(const contender *who, const bench_case *c, double cutoff);

enum { MOST_FAMILY_CASES = 64 };

/* Each fills in its cases and returns their number: for all levels, and for the daily tasks. */
int generate_families(bench_case *cases);
int generate_kinds(bench_case *cases);

/* Makes a new case with the same answer, and with its rows and columns in a random order. */
void shuffle_case(bench_case *out, const bench_case *c, uint64_t seed);

/* For the generators of cases. */
fmpz *new_row(fme_system *system, slong constant);
/* Uniform in -bound..bound. */
slong draw(uint64_t *state, slong bound);
void random_rows(fme_system *system, slong variables, slong rows, slong bound);

/* Prints the paper's Table 2: the largest level without a test, with Kohler's, and minimal. */
void print_row_counts(const bench_case *cases, int count);

#ifdef __cplusplus
}
#endif

#endif
