// The run-time check sees an overlap of one element at either end, in arrays of any shape.
// RUN: %compare 'reverse(1)' | FileCheck %s
// CHECK-COUNT-4: remark: rewrote the loop nest: reverse(1) (behind a run-time check)
#include "../Inputs/arrays.h"

NEST void padded_rows(int n, int *a, const int *b) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j <= i; j++)
      a[i * (n + 2) + j] += 3 * b[j * n + i];
}

NEST void constant_rows(int n, int a[][7], const int *b) {
  for (int i = 1; i < n; i++)
    for (int j = 2; j < 6; j++)
      a[i][j] += 3 * b[2 * i - j];
}

NEST void red_cells(int n, int *a, const int *b) {
  for (int i = 0; i < n; i++)
    for (int j = i % 2; j < n; j += 2)
      a[i * n + j] += 3 * b[(2 * j + 1) * n + i];
}

NEST void mixed_sizes(int n, int *a, const unsigned char *b) {
  for (int i = 0; i < n; i++) {
    int word;
    memcpy(&word, b + 8 * i + 3, sizeof word);
    a[i] += b[8 * i] + (word >> 12);
  }
}

DRIVER int main(void) {
  int *middle = storage[0].ints + 100;
  for (int gap = -45; gap <= 45; gap++) {
    RUN(ints, padded_rows(n, middle, middle + gap), 1, 2, 5);
    RUN(ints, constant_rows(n, (void *)middle, middle + gap), 2, 5);
    RUN(ints, red_cells(n, middle, middle + gap), 1, 3, 4);
    RUN(ints, mixed_sizes(n, middle, (unsigned char *)middle + gap), 2, 5);
  }
}
