// A function that the program defines is not libm's, whatever its name.
// RUN: %compare -w auto 'permute(2,1)' | FileCheck %s --implicit-check-not=rewrote
#include "../Inputs/arrays.h"

static double history;

NEST static double fdim(double x, double y) { return history = history / 2 + x - y; }
NEST double erfc(double x) { return history = history / 3 + x; }

NEST void calls_static(int n, double a[][80]) {
  for (int x = 0; x < n; x++)
    for (int y = 0; y < n; y++)
      // CHECK: remark: left {{.*}}'fdim'
      a[y][x] = fdim(a[y][x], n);
}

NEST void calls_external(int n, double a[][80]) {
  for (int x = 0; x < n; x++)
    for (int y = 0; y < n; y++)
      // CHECK: remark: left {{.*}}'erfc'
      a[y][x] = erfc(a[y][x]);
}

DRIVER int main(void) {
  RUN(doubles, calls_static(n, DOUBLES(0)), 80);
  RUN(doubles, calls_external(n, DOUBLES(0)), 80);
}
