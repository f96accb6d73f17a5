// The original nest is vectorised as it is without the plugin, and the barriers before it go.
// DEFINE: %{flags} = --target=x86_64-linux-gnu -O3 -S -emit-llvm %s -o -
// DEFINE: %{vectors} = sed -n '/^define.*@smooth(/,/^}/p' | grep -o '[a-z]* <4 x float>' | sort
// RUN: %plain_clang %{flags} | %{vectors} > %t.expected
// RUN: test -s %t.expected
// RUN: %clang %{flags} > %t.ll
// RUN: cat %t.ll | %{vectors} | diff %t.expected -
// RUN: FileCheck %s --implicit-check-not='call {{.*}}@llvm.{{expect|sideeffect}}' < %t.ll
// CHECK: call {{.*}} @smooth.motzkin(

void smooth(int n, float c[restrict n][n], float a[restrict n][n], float b[restrict n][n]) {
  for (int i = 0; i < n; i++)
    for (int k = 0; k < n; k++)
      for (int j = 0; j < n; j++)
        c[i][j] += a[i][k] * b[k][j];
}
