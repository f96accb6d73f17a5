// Bounds at the ends of their types, where a generated bound could overflow or a counter wrap.
// RUN: %compare keep 'permute(2,1)' 'skew(2,1,1000) tile(7,7)' 'tile(32,32) reverse(1)' | FileCheck %s
// CHECK-COUNT-16: remark: rewrote the loop nest
#include "../Inputs/grid.h"
#include <limits.h>
#include <stdint.h>

#define WINDOW(name, type)                                                                         \
  NEST void name(type low, type high) {                                                            \
    for (type i = low; i < high; i++)                                                              \
      for (type j = low; j <= i; j++)                                                              \
        grid[i - low][j - low] += (unsigned)(i - low) * 3 + 1;                                     \
  }
WINDOW(of_int, int)
WINDOW(of_long, int64_t)
WINDOW(of_unsigned, unsigned)

// It is defined for this counter to pass 255 on its way to the end.
NEST void around_a_byte(unsigned char first, unsigned char end) {
  for (int row = 0; row < 3; row++)
    for (unsigned char k = first; k != end; k++)
      grid[row][(unsigned char)(k - first)] += k;
}

DRIVER int main(void) {
  SWEEP(0, 3, of_int(INT_MAX - 20 - x, INT_MAX - y))
  SWEEP(0, 3, of_int(INT_MIN + x, INT_MIN + 20 + y))
  SWEEP(0, 3, of_int(INT_MAX - x, INT_MIN + y))
  SWEEP(0, 3, of_long(INT64_MAX - 20 - x, INT64_MAX - y))
  SWEEP(0, 3, of_long(INT64_MIN + x, INT64_MIN + 20 + y))
  SWEEP(-2, 2, of_long((1LL << 40) - 10 + x, (1LL << 40) + y))
  SWEEP(0, 3, of_unsigned(UINT_MAX - 20 - x, UINT_MAX - y))
  SWEEP(-2, 2, of_unsigned(INT_MAX - 10U + x, INT_MAX + 1U + y))
  SWEEP(0, 9, around_a_byte(246 + x, 255 + y))
  SWEEP(0, 9, around_a_byte(115 + x, 124 + y))
}
