// The analysis remarks list the candidates with their costs, and the machine's figures are options.
// DEFINE: %{compile} = %clang --target=x86_64-linux-gnu -march=x86-64-v3 -O3 -Rpass=motzkin \
// DEFINE:   -fno-caret-diagnostics -c %s -o %t.o
// RUN: %{compile} -Rpass-analysis=motzkin 2>&1 | FileCheck %s
// RUN: %{compile} -mllvm -motzkin-l1-bytes=4096 -mllvm -motzkin-l2-bytes=16384 2>&1 \
// RUN:   | FileCheck %s --check-prefix=CACHES
// RUN: %{compile} -mllvm -motzkin-vector-registers=8 2>&1 | FileCheck %s --check-prefix=REGISTERS
// RUN: not %{compile} -mllvm -motzkin-vector-bytes=24 2>&1 | FileCheck %s --check-prefix=BAD

// CHECK: candidate for statement 1, chosen: {{.*}}tile(128,256){{.*}} cycles per iteration, against {{[0-9.]+}} for the original
// CHECK: candidate for statement 1, passed over: {{.*}}interchanged loops
// CACHES: rewrote {{.*}}tile(32,32)
// REGISTERS: rewrote {{.*}}unroll_jam(4,4) unroll_jam(3,4)
// BAD: '24' is not 8, 16, 32 or 64
void product(int n, double *c, const double *a, const double *b) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      for (int k = 0; k < n; k++)
        c[i * n + j] += a[i * n + k] * b[k * n + j];
}

// Rows of a constant length are no tiles of one long row.
void constant_rows(int steps, double a[][1200], double b[][1200]) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote {{.*}}blocked time steps
  for (int t = 0; t < steps; t++) {
    for (int i = 1; i < 1000; i++)
      for (int j = 0; j < 1200; j++)
        b[i][j] -= 0.5 * (a[i][j] - a[i - 1][j]);
    for (int i = 0; i < 999; i++)
      for (int j = 0; j < 1200; j++)
        a[i][j] -= 0.7 * (b[i + 1][j] - b[i][j]);
  }
}
