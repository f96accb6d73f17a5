/* The data of one call of a kernel. Each array is made when a case first asks for its slot. */
#ifndef BENCH_PROBLEM_H
#define BENCH_PROBLEM_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { MAX_SLOTS = 4 };

/* Reals are in [0, 1) and integers in [0, 20). A dominant matrix is square with a heavy diagonal,
 * so that it factorises without pivoting. Small floats are below 1 / count. */
typedef enum { DOUBLES, DOMINANT_DOUBLES, FLOATS, SMALL_FLOATS, INTS } contents;

typedef struct {
  void *object; /* what the kernel takes: the data, or a container that owns it */
  void *data, *initial;
  size_t count;
  contents kind;
} problem_slot;

typedef struct {
  problem_slot slots[MAX_SLOTS];
  int64_t result;
  double ready_at; /* when the last slot was made, which is when a first call really starts */
} problem;

typedef struct {
  const char *name; /* of the kernel's file */
  void (*run)(problem *p, int n);
  int large_size;
  int large_calls; /* above 1 where one call cannot take long enough in reasonable memory */
} bench_case;

/* Both end in a case without a name. */
extern const bench_case c_cases[], cxx_cases[];

double seconds_now(void);

/* Fills `data`, which `object` owns, and returns `object`. */
void *problem_adopt(problem *p, int slot, contents kind, size_t count, void *object, void *data);
void *problem_allocate(problem *p, int slot, contents kind, size_t count);

static inline void *problem_array(problem *p, int slot, contents kind, size_t count) {
  return p->slots[slot].object ? p->slots[slot].object : problem_allocate(p, slot, kind, count);
}

size_t problem_bytes(const problem *p);
void problem_restore(problem *p);

/* A hash of every bit, and a weighted sum that rounding changes only a little. */
void problem_digest(uint64_t *hash, double *sum, const problem *p);

#ifdef __cplusplus
}
#endif

#endif
