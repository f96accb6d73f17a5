// Loops without an identifier, as clang makes them before C11, are judged once and not again in each
// caller. Remarks would give `for` loops one, so these use goto.
// RUN: %clang -O2 -Rpass=motzkin -Rpass-missed=motzkin -fno-caret-diagnostics -c %s -o %t.o 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not=remark:

// CHECK: remark: {{.*}}single loop
static int sum(int n, const int *a) {
  int i = 0, total = 0;
test:
  if (i >= n)
    return total;
  total += a[i++];
  goto test;
}

static int sum_of_two(int n, const int *a, const int *b) { return sum(n, a) + sum(n, b); }
int first(int n, const int *a) { return sum_of_two(n, a, a + n); }
int second(int n, const int *a) { return sum_of_two(n, a + 1, a); }

// A caller's own loop may look like an inlined one, and then both are judged.
// CHECK-COUNT-2: remark: {{.*}}single loop
int own(int n, int *a) {
  int i = 0;
again:
  a[i] *= 3;
  if (++i < n)
    goto again;
  return sum(n, a);
}
