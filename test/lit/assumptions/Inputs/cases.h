// Each case fills the arrays afresh, makes one call and prints what it left in them.
#include "../../Inputs/arrays.h"
#include "../../Inputs/runs.h"

#ifndef FILL_ARRAYS
#define FILL_ARRAYS fill_doubles
#endif

#define A ((double *)DOUBLES(0))
#define B ((double *)DOUBLES(1))
#define C ((double *)DOUBLES(2))

// The assumptions hold, and the new loops must run.
#define HOLDS(call) (FILL_ARRAYS(CELLS), NEW(call), report(#call, __LINE__, CELLS))
// One is false, and the original must run.
#define FAILS(call) (FILL_ARRAYS(CELLS), OLD(call), report(#call, __LINE__, CELLS))
// Only the results matter.
#define EITHER(call) (FILL_ARRAYS(CELLS), (void)(call), report(#call, __LINE__, CELLS))

// It is no multiple of a vector's or a tile's size.
enum { N = 21 };

DRIVER static double **point_at_rows(double **table, int count, double *first, int distance) {
  for (int row = 0; row < count; row++)
    table[row] = first + row * distance;
  return table;
}
