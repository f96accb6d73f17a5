// RUN: not %motzkin_cc -fsyntax-only %s 2>&1 | FileCheck %s --strict-whitespace --implicit-check-not=error:

// clang-format off
#define ZERO 0

void syntax(int n, int *a) {
// CHECK: errors.c:[[@LINE+3]]:25: error: in '#pragma motzkin': expected a tile size, found 'n'
// CHECK-NEXT: | #pragma motzkin tile(4, n)
// CHECK-NEXT: |                         ^
#pragma motzkin tile(4, n)
  for (int i = 0; i < n; i++) a[i] = 0;
// CHECK: errors.c:[[@LINE+1]]:17: error: in '#pragma motzkin': unknown step 'tiles'
#pragma motzkin tiles(4)
  for (int i = 0; i < n; i++) a[i] = 0;
// CHECK: errors.c:[[@LINE+1]]:16: error: in '#pragma motzkin': expected a recipe
#pragma motzkin
  for (int i = 0; i < n; i++) a[i] = 0;
// CHECK: errors.c:[[@LINE+1]]:23: error: in '#pragma motzkin': expected ',' or ')', but the recipe ends
#pragma motzkin tile(4
  for (int i = 0; i < n; i++) a[i] = 0;
// CHECK: errors.c:[[@LINE+2]]:22: error: in '#pragma motzkin': a tile size must be from 1
// CHECK: note: expanded from macro 'ZERO'
#pragma motzkin tile(ZERO)
  for (int i = 0; i < n; i++) a[i] = 0;
#pragma motzkin reverse(1)
// CHECK: errors.c:[[@LINE+1]]:9: error: a loop takes one '#pragma motzkin'
#pragma motzkin tile(4)
  for (int i = 0; i < n; i++) a[i] = 0;
}

void no_loop(int n, int *a) {
// CHECK: errors.c:[[@LINE+3]]:9: error: expected a for, while or do loop to follow '#pragma motzkin'
// CHECK-NEXT: | #pragma motzkin keep
// CHECK-NEXT: |         ^
#pragma motzkin keep
  a[0] = 0;
  for (int i = 0; i < n; i++) a[i] = 0;
// CHECK: errors.c:[[@LINE+1]]:9: error: expected a for
#pragma motzkin keep
  { for (int i = 0; i < n; i++) a[i] = 0; }
// CHECK: errors.c:[[@LINE+1]]:9: error: expected a for
#pragma motzkin keep
}

// CHECK: errors.c:[[@LINE+1]]:9: error: expected a for
#pragma motzkin keep
