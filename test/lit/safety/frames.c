// The cost model's buffers leave each frame under 16 KiB, on narrow vectors and on wide ones.
// DEFINE: %{compile} = %clang -O3 -Werror -Wframe-larger-than=16384 -Rpass=motzkin -c %s -o %t.o
// RUN: %{compile} --target=x86_64-linux-gnu 2>&1 | FileCheck %s
// RUN: %{compile} --target=x86_64-linux-gnu -march=znver4 2>&1 | FileCheck %s
// RUN: %{compile} --target=aarch64-linux-gnu 2>&1 | FileCheck %s
// CHECK-COUNT-4: remark: rewrote

#define PRODUCT(type)                                                                              \
  void product_##type(int n, type c[restrict n][n], type a[restrict n][n], type b[n][n]) {         \
    for (int i = 0; i < n; i++)                                                                    \
      for (int j = 0; j < n; j++) {                                                                \
        type sum = 0;                                                                              \
        for (int k = 0; k < n; k++)                                                                \
          sum += a[i][k] * b[k][j];                                                                \
        c[i][j] = c[i][j] / 2 + sum;                                                               \
      }                                                                                            \
  }
PRODUCT(double)
PRODUCT(float)

void moments(int n, double out[restrict], double a[restrict n][n]) {
  for (int x = 0; x < n; x++) {
    double first = 0, second = 0, third = 0;
    for (int y = 0; y < n; y++) {
      first += a[y][x];
      second += a[y][x] * a[y][x];
      third += a[y][x] * a[y][x] * a[y][x];
    }
    out[x] = first * second / third;
  }
}

void two_sums(int n, double out[restrict], double a[restrict n][n], double b[restrict n][n]) {
  for (int x = 0; x < n; x++) {
    double one = 0, other = 0;
    for (int y = 0; y < n; y++)
      one += a[y][x];
    for (int y = 0; y < n; y++)
      other += b[y][x];
    out[x] = one / other;
  }
}
