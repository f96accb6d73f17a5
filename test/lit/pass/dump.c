// -motzkin-dump prints the phases that are named, as far as a nest gets, and changes nothing.
// DEFINE: %{compile} = %clang -O2 -fno-discard-value-names -c %s
// RUN: %{compile} -o %t.quiet.o
// RUN: %{compile} -o %t.o -mllvm -motzkin-dump=all 2> %t.all
// RUN: cmp %t.quiet.o %t.o
// RUN: FileCheck %s --check-prefix=ALL --implicit-check-not='*** Motzkin' < %t.all
// RUN: %{compile} -o %t.o -mllvm -motzkin-dump=loops,plan -mllvm -motzkin-dump=check 2>&1 \
// RUN:   | FileCheck %s --check-prefix=SOME --implicit-check-not='*** Motzkin'
// RUN: %emit_ir %s | %opt -passes=mem2reg,motzkin -motzkin-transform=keep -motzkin-dump=dependences \
// RUN:   -disable-output 2>&1 | FileCheck %s --check-prefix=KEEP
// RUN: not %{compile} -o %t.o -mllvm -motzkin-dump=plan,plans 2>&1 | FileCheck %s --check-prefix=BAD

void product(int n, const double *a, const double *b, double *c) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      for (int k = 0; k < n; k++)
        c[i * n + j] += a[i * n + k] * b[k * n + j];
}
// ALL: *** Motzkin copy: nest in 'product'
// ALL: *** Motzkin recovered: nest in 'product'
// ALL: *** Motzkin normalized: nest in 'product'
// ALL: load double{{.*}} ; b[k][j]
// ALL: *** Motzkin model: nest in 'product'
// ALL: writes c[i][j]
// ALL: *** Motzkin dependences: nest in 'product'
// ALL: *** Motzkin plan: nest in 'product'
// ALL: *** Motzkin loops: nest in 'product'
// ALL: *** Motzkin check: nest in 'product'
// ALL: *** Motzkin ir: nest in 'product'

// SOME: *** Motzkin plan: nest in 'product'
// SOME: : floord(i, {{[0-9]+}})
// SOME: : k, accumulates
// SOME-NEXT: : i, tile of {{[0-9]+}}, unrolled
// SOME-NEXT: : j, tile of {{[0-9]+}}, vector
// SOME: *** Motzkin loops: nest in 'product'
// SOME: S1(i, j, {{.*}});
// SOME: *** Motzkin check: nest in 'product'
// SOME: no overlap: a, c

// KEEP: S1(i,j,k) -> S1(i',j',k')
// KEEP-NEXT: k' >= k + 1

void streams(int n, double a[n][n], const double b[n][n]) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      a[i][j] = b[i][j] + 1;
}
// ALL: *** Motzkin copy: nest in 'streams'
// ALL: *** Motzkin recovered: nest in 'streams'
// ALL: *** Motzkin normalized: nest in 'streams'

// KEEP: nest in 'streams'
// KEEP-NEXT: none

// BAD: 'plans' is not a phase; the phases are copy, recovered, normalized, model, dependences, plan, loops, check, ir, or all
