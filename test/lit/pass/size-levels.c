// -Os and -Oz do not grow the code, and -O0 runs nothing.
// RUN: %plain_clang -Os -S %s -o %t.s && %clang -Os -S %s -o - | diff %t.s -
// RUN: %plain_clang -Oz -S %s -o %t.s && %clang -Oz -S %s -o - | diff %t.s -
// RUN: %plain_clang -O0 -S %s -o %t.s && %clang -O0 -S %s -o - | diff %t.s -
// RUN: %clang -O1 -Rpass=motzkin -c %s -o %t.o 2>&1 | FileCheck %s
// RUN: %clang -O2 -Rpass=motzkin -c %s -o %t.o 2>&1 | FileCheck %s
// RUN: %clang -O3 -Rpass=motzkin -c %s -o %t.o 2>&1 | FileCheck %s

// Its one remark is not repeated where it is inlined.
static void by_columns(int n, double a[restrict n][n]) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote the loop nest: permute(2,1); interchanged loops
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      a[j][i] += 1;
}
// CHECK-NOT: remark:

void twice(int n, double a[restrict n][n]) {
  by_columns(n, a);
  by_columns(n / 2, a);
}
