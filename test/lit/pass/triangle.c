// The bounds of a triangular nest under each kind of step, from IR that has had only mem2reg.
// RUN: %emit_ir %s > %t.ll
// DEFINE: %{print} = %opt -passes='mem2reg,print<motzkin>' -disable-output %t.ll
// RUN: %{print} -motzkin-transform='permute(2,1)' 2>&1 | FileCheck %s --check-prefixes=CHECK,PERMUTE
// RUN: %{print} -motzkin-transform='reverse(2)' 2>&1 | FileCheck %s --check-prefixes=CHECK,REVERSE
// RUN: %{print} -motzkin-transform='tile(8,8)' 2>&1 | FileCheck %s --check-prefixes=CHECK,TILE
// RUN: %{print} -motzkin-transform='skew(2,1,1)' 2>&1 | FileCheck %s --check-prefixes=CHECK,SKEW
// RUN: %{print} -motzkin-transform='unroll_jam(1,4)' 2>&1 | FileCheck %s --check-prefixes=CHECK,JAM

void triangle(int n, double a[restrict n][n]) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j <= i; j++)
      a[j][i] += 1;
}

// CHECK-LABEL: nest in 'triangle'
// CHECK-NEXT:  S1(i,j):
// CHECK-NEXT:    system:
// CHECK:         projections:
// CHECK-NEXT:      level 0 (parameters):
// CHECK-NEXT:        n >= 1
// CHECK-NEXT:      level 1 (i):
// CHECK-DAG:         i >= 0
// CHECK-DAG:         i <= n - 1
// CHECK:           level 2 (j):
// CHECK-DAG:         j >= 0
// CHECK-DAG:         j <= i
// CHECK:       loops in the original order:
// CHECK-NEXT:    for (long i = 0; i <= n - 1; i++) {
// CHECK-NEXT:      for (long j = 0; j <= i; j++) {
// CHECK-NEXT:        S1(i, j);
// CHECK:       loops after

// PERMUTE-NEXT: for (long j = 0; j <= n - 1; j++) {
// PERMUTE-NEXT:   for (long i = j; i <= n - 1; i++) {
// PERMUTE-NEXT:     S1(i, j);

// REVERSE-NEXT: for (long i = 0; i <= n - 1; i++) {
// REVERSE-NEXT:   for (long c1 = -i; c1 <= 0; c1++) {
// REVERSE-NEXT:     S1(i, -c1);

// Full tiles have constant trip counts.
// TILE-NEXT: for (long c1 = 0; c1 <= floord(n - 1, 8); c1++) {
// TILE:        for (long i = 8*c1; i <= 8*c1 + 7; i++) {
// TILE-NEXT:     for (long j = 8*c2; j <= 8*c2 + 7; j++) {
// TILE:      } else {
// TILE:        min(8*c1 + 7, n - 1)

// SKEW-NEXT: for (long i = 0; i <= n - 1; i++) {
// SKEW-NEXT:   for (long c1 = i; c1 <= 2*i; c1++) {
// SKEW-NEXT:     S1(i, c1 - i);

// JAM:      for (long j = 0; j <= 4*c1; j++) {
// JAM-NEXT:   for (long i = 4*c1; i <= 4*c1 + 3; i++) {

// A recipe speaks of j itself, not of its distance from the start of the row.
void upper(int n, double a[restrict n][n]) {
  for (int i = 0; i < n; i++)
    for (int j = i + 1; j < n; j++)
      a[j][i] += 1;
}

// CHECK-LABEL: nest in 'upper'
// CHECK:        loops after
// PERMUTE-NEXT: for (long j = 1; j <= n - 1; j++) {
// PERMUTE-NEXT:   for (long i = 0; i <= j - 1; i++) {
