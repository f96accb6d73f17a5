// From the pragma to the pass: it wins over the option, survives inlining and every way of
// building, and a refusal is a warning at the loop, without -g too.
// DEFINE: %{cc} = %motzkin_cc -O2 -mllvm -motzkin-transform=off
// RUN: %{cc} -Rpass=motzkin %s -o %t 2>&1 | FileCheck %s --check-prefixes=DONE,REFUSED
// RUN: %t
// RUN: %{cc} -c %s -o %t.o 2>&1 | FileCheck %s --check-prefix=REFUSED --implicit-check-not=warning:
// RUN: %{cc} -flto=thin -c %s -o %t.o 2>&1 | FileCheck %s --check-prefix=REFUSED --implicit-check-not=warning:
// RUN: %{cc} -save-temps=obj -c %s -o %t.o 2>&1 | FileCheck %s --check-prefix=IN-STEPS

static inline void transpose(int n, int a[restrict n][n], const int b[restrict n][n]) {
#pragma motzkin tile(4, 4)
  // DONE-DAG: honoured.c:[[@LINE+1]]:3: remark: {{.*}}tile(4,4)
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      a[i][j] = b[j][i];
}

void prefix_sums(int n, int a[n][n]) {
#pragma motzkin reverse(1)
  // REFUSED-DAG: honoured.c:[[@LINE+2]]:3: warning: {{.*}}reverse(1){{.*}}[-Wpass-failed
  // IN-STEPS: honoured.c:[[@LINE+1]]:3: {{.*}}reverse(1)
  for (int i = 1; i < n; i++)
    for (int j = 0; j < n; j++)
      a[i][j] += a[i - 1][j];
}

int main(int count, char **arguments) {
  static int a[9][9], b[9][9] = {[2][0] = 5, [2][8] = 7};
  transpose(8 + count, a, b);
  prefix_sums(8 + count, a);
  return !(a[7][2] == 5 && a[8][2] == 12);
}
