// A flag that stands in the way is named, and not the IR that it leaves behind.
// RUN: %clang -Og -mllvm -motzkin-transform=keep -Rpass-missed=motzkin -c %s -o %t.o 2>&1 \
// RUN:   | FileCheck %s --check-prefix=DEBUG
// DEBUG: remark: {{.*}}-Og or -fextend-variable-liveness keeps its variables
// The counters of one function are integer sums in one array, which may be reordered.
// DEFINE: %{counted} = %clang -O2 -fprofile-instr-generate -Rpass=motzkin -Rpass-missed=motzkin -c %s -o %t.o
// RUN: %{counted} -mllvm -motzkin-transform='permute(2,1)' 2>&1 | FileCheck %s --check-prefix=SUM
// SUM: remark: rewrote the loop nest: permute(2,1)

void halve(int n, double a[restrict n][n]) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j <= i; j++)
      a[j][i] *= 0.5;
}
