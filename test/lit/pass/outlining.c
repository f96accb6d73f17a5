// The cost model's loops sit in an internal function, behind a size test, with the source's lines.
// RUN: %clang -O2 -g -S -emit-llvm %s -o - | FileCheck %s
// RUN: %clang -O2 -flto=thin -S -emit-llvm %s -o - | FileCheck %s --check-prefix=LTO

// A recipe's loops stay in place, with the source's lines too.
// RUN: %emit_ir -g %s | %opt -passes=mem2reg,motzkin -motzkin-transform='permute(2,1)' -S \
// RUN:   | FileCheck %s --check-prefix=RECIPE

void by_columns(int n, double a[restrict n][n]) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      a[j][i] *= 3;
}

// CHECK-LABEL: define {{.*}} @by_columns(
// CHECK:         icmp sgt i32 %{{.*}}, {{[0-9][0-9]}}
// CHECK:         call {{.*}} @by_columns.motzkin(
// CHECK-LABEL: define internal {{.*}} @by_columns.motzkin({{.*}} !dbg
// CHECK:         store <{{[0-9]+}} x double> {{.*}} !dbg ![[STORE:[0-9]+]]
// CHECK-NOT:   declare {{.*}}motzkin
// CHECK:       ![[STORE]] = {{.*}}!DILocation(line: 12,

// LTO: define internal {{.*}} @by_columns.motzkin(
// LTO-NOT: declare {{.*}}motzkin

// RECIPE:     polly.loop_header
// RECIPE:     fmul double {{.*}} !dbg ![[PRODUCT:[0-9]+]]
// RECIPE-NEXT: store double {{.*}} !dbg ![[STORE:[0-9]+]]
// RECIPE-DAG: ![[PRODUCT]] = {{.*}}!DILocation(line: 12,
// RECIPE-DAG: ![[STORE]] = {{.*}}!DILocation(line: 12,
