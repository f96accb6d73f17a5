/* What the kernels and the driver share. The build defines these macros:
 *
 *   LAYOUT   a header of layouts/, which says how a matrix is passed and addressed
 *   ELEMENT  the type of its elements
 *   KERNEL   the function's name, `plain` or `ours`
 *   FORM     for a file with several forms of a loop nest, the one to compile
 *
 * A layout defines `matrix`, the type of a parameter; `storage` and `make()`, for the driver; and
 * `AT(m, i, j)`. It may define `INDEX`, the type of counters; `N`, the size as the loops read it;
 * and `PITCH`. */
#ifndef KERNEL_H
#define KERNEL_H

#include <stdlib.h>

/* All kernels have one signature, and a build uses one form of those in a file. */
#pragma clang diagnostic ignored "-Wunused-parameter"
#pragma clang diagnostic ignored "-Wunused-function"

#ifndef LAYOUT
#define LAYOUT "layouts/flat.h"
#define ELEMENT double
#define KERNEL plain
#define FORM tiles
#endif

typedef ELEMENT element;

static inline element *allocate(size_t count) { return (element *)calloc(count, sizeof(element)); }

#include LAYOUT

#ifndef INDEX
#define INDEX int
#endif
#ifndef N
#define N n
#endif
#ifndef PITCH
#define PITCH n
#endif

#define MIN(x, y) ((x) < (y) ? (x) : (y))

/* The matrices are n by n. `count` is the number of time steps or taps. `unit` is 1, for a stride
 * or a lower bound that the compiler cannot know. `start` and `column` describe compressed rows in
 * which every entry is present, so the first n columns are also the identity permutation. */
#define PARAMETERS                                                                                 \
  INDEX n, INDEX count, int tile, int pitch, int unit, const int *start, const int *column,        \
      matrix a, matrix b, matrix c
#define ARGUMENTS n, count, tile, pitch, unit, start, column, a, b, c

#ifdef __cplusplus
extern "C" {
#endif
void plain(PARAMETERS);
void ours(PARAMETERS);
#ifdef __cplusplus
}
#endif

#endif
