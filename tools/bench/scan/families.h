/* Generated scanning problems, of the kinds that a loop optimiser makes. */
#ifndef MOTZKIN_BENCH_FAMILIES_H
#define MOTZKIN_BENCH_FAMILIES_H

#include "problem.h"

typedef struct {
  const char *name;
  problem (*make)(int size);
  int sizes[4]; /* up to the first 0 */
} family;

extern const family FAMILIES[];
extern const int FAMILY_COUNT;

#endif
