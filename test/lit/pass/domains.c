// Loops whose exits are not one rising counter against a bound, and awkward uses of counters.
// RUN: %compare keep | FileCheck %s
#include "../Inputs/arrays.h"

NEST void counters_as_data(int n, int *a) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote
  for (int i = 0; i < n; i++)
    for (int j = 0; j != n; j++)
      a[i * n + j] += (short)(j % 64) % 16 + (i >> 1);
}

NEST void exit_at_a_point(int n, int stop, int *a) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++) {
      a[j] += i;
      if (i + j == stop)
        break;
      a[j] *= 3;
    }
}

NEST void exit_in_each_arm(int n, int *a) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote
  for (int i = 0;; i++) {
    if (i < 5) {
      a[i] += 7;
      if (2 * i > n)
        break;
    } else {
      a[i + 100] -= a[i - 5];
      if (i > n)
        break;
    }
  }
}

NEST void exit_in_one_arm(int n, int *a) {
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}exit is tested only in some of its iterations
  for (int i = 0;; i++) {
    if (i % 3 == 0) {
      a[i] += 7;
      if (i > n)
        break;
    } else {
      a[i + 100] -= 2 * i;
    }
  }
}

NEST void exit_after_a_start(int n, int start, int *a) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote
  for (int j = 0;; j++) {
    if (j < start) {
      a[j] += 7;
    } else {
      if (j >= n)
        break;
      a[j + 100] -= 2 * j;
    }
  }
}

// isl merges these two cases into too many points.
NEST void even_or_first(long n, int *a) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote
  for (long i = 0; i < n; i++)
    if ((i % 2 != 1 && i <= 5) || i < 2)
      for (long j = 0; j < 20; j++)
        a[i] += j;
}

// In terms of i, the subscript needs the square of `low`, which the source never computes.
NEST void squared_offset(int low, int high, int *a) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote
  for (int i = low; i < high; i++)
    for (int j = low; j < high; j++)
      a[(i - low) * high + (j - low) * (j - low) % 7] += i;
}

DRIVER int main(void) {
  RUN(ints, counters_as_data(n, INTS(0)), 0, 1, 2, 70);
  RUN(ints, exit_at_a_point(n, 6, INTS(0)), 0, 1, 4, 7, 20);
  RUN(ints, exit_at_a_point(9, n, INTS(0)), -1, 0, 8, 16, 17);
  RUN(ints, exit_in_each_arm(n, INTS(0)), -1, 0, 7, 8, 9, 30);
  RUN(ints, exit_after_a_start(n, 4, INTS(0)), -1, 0, 4, 5, 9);
  RUN(ints, even_or_first(n, INTS(0)), 0, 2, 4, 9);
  RUN(ints, squared_offset(n, 12, INTS(0)), -3, 0, 5, 12);
  RUN(ints, exit_in_one_arm(n, INTS(0)), -1, 0, 7, 8, 9);
}
