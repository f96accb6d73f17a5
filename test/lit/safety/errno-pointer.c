// Any pointer to int or char may point to errno, and then maths calls keep their order.
// RUN: %compare -lm -motzkin-count-runs -motzkin-ignore-sizes auto 'permute(2,1)'
#include "../Inputs/arrays.h"
#include "../Inputs/runs.h"
#include <errno.h>
#include <math.h>

enum { N = 40 };

#define ROOTS(name, type, statement)                                                               \
  NEST void name(int n, double a[restrict][N], int notes[restrict][N], type *status) {             \
    for (int x = 0; x < n; x++)                                                                    \
      for (int y = 0; y < n; y++) {                                                                \
        a[y][x] = fmax(sqrt(x == 0 && y == n - 1 ? -a[y][x] : a[y][x]), 0);                        \
        statement;                                                                                 \
      }                                                                                            \
  }
ROOTS(reads, int, notes[y][x] = *status)
ROOTS(reads_bytes, unsigned char, notes[y][x] = status[y & 3])
ROOTS(is_guarded, int, notes[y][x] += 1; if (*status == 0) notes[y][x] = 7)

#define CALL(name, status) (errno = 0, name(n, DOUBLES(0), INTS(1), (void *)(status)))

DRIVER int main(void) {
  int other = 0;
  RUN(doubles, NEW(CALL(reads, &other)), N);
  RUN(doubles, OLD(CALL(reads, &errno)), N);
  RUN(doubles, NEW(CALL(reads_bytes, &other)), N);
  RUN(doubles, OLD(CALL(reads_bytes, &errno)), N);
  RUN(doubles, NEW(CALL(is_guarded, &other)), N);
  RUN(doubles, OLD(CALL(is_guarded, &errno)), N);
}
