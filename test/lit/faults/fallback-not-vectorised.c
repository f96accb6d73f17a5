// The original nest stays as the fallback of a run-time check, and is still vectorised there. The
// new version is not, since its inner loop now carries the dependence.
// RUN: %clang --target=x86_64-linux-gnu -O2 -mllvm '-motzkin-transform=permute(2,1)' -Rpass='motzkin|loop-vectorize' -c %s -o %t.o 2>&1 | FileCheck %s

void running_sums(int n, float a[n][n], const float b[n][n]) {
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}[-Rpass=motzkin]
  for (int i = 1; i < n; i++)
    // CHECK: :[[@LINE+1]]:5: remark: vectorized loop
    for (int j = 0; j < n; j++)
      a[i][j] = a[i - 1][j] + b[i][j];
}
