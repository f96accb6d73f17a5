// A remark speaks of vector registers only where the new function has vector code.
// DEFINE: %{compile} = %clang --target=x86_64-linux-gnu -O2 -fno-vectorize -fno-slp-vectorize \
// DEFINE:   -mllvm -motzkin-ignore-sizes -Rpass=motzkin -Rpass-missed=motzkin -S -emit-llvm %s -o -
// RUN: %{compile} -DTYPE=double 2>&1 | FileCheck %s --check-prefix=VECTOR
// VECTOR: remark: rewrote {{.*}} in vector registers
// VECTOR: fmuladd.v{{[0-9]+}}f64

// DEFINE: %{scalar} = FileCheck %s --check-prefix=SCALAR --implicit-check-not="vector registers"
// RUN: %{compile} -DTYPE=__int128 2>&1 | %{scalar}
// RUN: %{compile} -DTYPE=int -mno-implicit-float 2>&1 | %{scalar}
// RUN: %{compile} '-DTYPE=long double' 2>&1 | %{scalar}
// SCALAR: remark: {{rewrote|left}}

void multiply(int n, TYPE c[restrict n][n], TYPE a[restrict n][n], TYPE b[restrict n][n]) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      for (int k = 0; k < n; k++)
        c[i][j] += a[i][k] * b[k][j];
}
