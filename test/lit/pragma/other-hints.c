// clang's own loop hints stay as they are, on either side of the pragma.
// RUN: %motzkin_cc -std=c23 -Werror %front_end %s | %list_recipes | FileCheck %s

void stacked(int n, int *a) {
  // CHECK: stacked [[@LINE+3]]:3 tile(2) | {{.*}}"llvm.loop.unroll.count", i32 4
#pragma motzkin tile(2)
#pragma unroll 4
  for (int i = 0; i < n; i++)
    a[i] = 0;
  // CHECK-NEXT: stacked [[@LINE+3]]:3 tile(3) | {{.*}}"llvm.loop.unroll.full"
#pragma clang loop unroll(full)
#pragma motzkin tile(3)
  for (int i = 0; i < 8; i++)
    a[i] = 0;
  // CHECK-NEXT: stacked [[@LINE+4]]:3 tile(4) | {{.*}}"llvm.loop.vectorize.enable"{{.*}}followup
#pragma clang loop vectorize(enable)
#pragma motzkin tile(4)
#pragma clang loop unroll_count(2)
  for (int i = 0; i < n; i++)
    a[i] = 0;
  // CHECK-NEXT: stacked [[@LINE+2]]:{{[0-9]+}} tile(5) | {{.*}}"llvm.loop.align", i32 64}
#pragma motzkin tile(5)
  [[clang::code_align(64)]] for (int i = 0; i < n; i++)
    a[i] = 0;
  // CHECK-NEXT: stacked [[@LINE+2]]:{{[0-9]+}} tile(6) | {{.*}}"llvm.loop.align", i32 16}
#pragma motzkin tile(6)
  __attribute__((code_align(16))) for (int i = 0; i < n; i++)
    a[i] = 0;
}

// CHECK-NEXT: 5 loops
