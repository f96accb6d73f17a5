// Guards become bounds, and no test is left in an innermost loop.
// RUN: %emit_ir %s > %t.ll
// RUN: %opt -passes='mem2reg,print<motzkin>' -motzkin-transform=keep -disable-output %t.ll 2>&1 \
// RUN:   | FileCheck %s --check-prefix=LOOPS
// RUN: %opt -passes=mem2reg,motzkin -S %t.ll | FileCheck %s --check-prefix=IR
// RUN: %clang -O1 -fno-discard-value-names -Rpass=motzkin -c %s -o %t.o 2>&1 \
// RUN:   | FileCheck %s --check-prefix=REMARK

void slanted(int n, double a[restrict n][n]) {
  // REMARK: :[[@LINE+1]]:3: remark: rewrote the loop nest: keep; folded guards into bounds
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      if (3 * j >= 2 * i - 5 && 2 * j <= i + n)
        a[i][j] *= 2;
}

// LOOPS-LABEL: nest in 'slanted'
// LOOPS:       for (long i = 0; i <= n - 1; i++) {
// LOOPS-NEXT:    for (long j = max(0, ceild(2*i - 5, 3)); j <= floord(i + n, 2); j++) {
// LOOPS-NEXT:      S1(i, j);

// The new inner loop is one block, which ends by branching to itself.
// IR-LABEL: define {{.*}} @slanted(
// IR:       polly.loop_header{{[0-9]+}}: {{.*}}preds
// IR-NOT:     br
// IR:         fmul double
// IR-NOT:     br
// IR:         br i1 %{{.*}}, label %polly.loop_header{{[0-9]+}},

void off_diagonal(int n, double a[restrict n][n]) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++) {
      if (i == j)
        continue;
      a[i][j] *= 0.5;
    }
}

// LOOPS-LABEL: nest in 'off_diagonal'
// LOOPS:       for (long j = 0; j <= i - 1; j++) {
// LOOPS-NEXT:    S1(i, j);
// LOOPS:       for (long j = i + 1; j <= n - 1; j++) {
// LOOPS-NEXT:    S1(i, j);

void chequered(int n, double a[restrict n][n]) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      if ((i + j) % 2 == 0)
        a[i][j] *= 2;
}

// LOOPS-LABEL: nest in 'chequered'
// LOOPS:       for (long j = {{.*}}; j += 2) {
// LOOPS-NEXT:    S1(i, j);

// LLVM has made a select of this test before the pass sees it.
void chosen(int n, double a[restrict n][n], double x, double y) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      a[i][j] = j < i ? x : y;
}

// LOOPS-LABEL: nest in 'chosen'
// LOOPS:       for (long j = 0; j <= i - 1; j++) {
// LOOPS:       for (long j = i; j <= n - 1; j++) {
