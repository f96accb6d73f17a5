// Kernel code may not touch vector registers that the source does not ask for.
// DEFINE: %{compile} = %clang --target=x86_64-linux-gnu -O3 -mno-implicit-float -Rpass=motzkin \
// DEFINE:   -S %s -o - 2>&1
// RUN: %{compile} | FileCheck %s --implicit-check-not=xmm
// RUN: %{compile} -mllvm '-motzkin-transform=unroll_jam(2,4)' | FileCheck %s --implicit-check-not=xmm
// CHECK-COUNT-2: remark: rewrote

void multiply(int n, int c[n][n], int a[n][n], int b[n][n]) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      for (int k = 0; k < n; k++)
        c[i][j] += a[i][k] * b[k][j];
}

void transpose(int n, int to[n][n], int from[n][n]) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      to[i][j] = from[j][i];
}
