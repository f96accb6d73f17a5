// Oversized nests end in a remark, and a function may hold any number of nests.
// RUN: %clang -O1 -mllvm -motzkin-transform=keep -Rpass=motzkin -Rpass-missed=motzkin \
// RUN:   -fno-caret-diagnostics -fbracket-depth=1024 -S -emit-llvm %s -o %t.ll 2>&1 | FileCheck %s
#define TIMES_5(x) x x x x x
#define TIMES_10(x) TIMES_5(x) TIMES_5(x)

void deep(int n, int *a) {
  // CHECK: :[[@LINE+1]]:{{.*}}its depth exceeds the compile-time budget
  TIMES_10(for (int i = 0; i < n; i++) for (int j = 0; j < n; j++) for (int k = 0; k < n; k++))
  a[i + j + k] += 1;
}

void long_body(int n, int *a, int *b) {
  // CHECK: :[[@LINE+1]]:{{.*}}its number of statements exceeds the compile-time budget
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++) {
      TIMES_5(TIMES_5(TIMES_10(a[j] += b[i]; b[j] ^= a[i];)))
    }
}

void many(int n, int *restrict a) {
  // CHECK-COUNT-100: :[[@LINE+1]]:{{.*}}rewrote the loop nest
  TIMES_10(TIMES_10(for (int i = 0; i < n; i++) for (int j = 0; j < i; j++) a[j] += i;))
}
