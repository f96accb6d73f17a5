// RUN: %motzkin_cc -fopenmp %front_end %s 2>%t.warnings | %list_recipes | FileCheck %s
// RUN: FileCheck %s --check-prefix=WARNING --implicit-check-not=warning: < %t.warnings
// RUN: %motzkin_cc -fopenmp-simd -w %front_end %s | %list_recipes | FileCheck %s --check-prefix=SERIAL
// RUN: %motzkin_cc -fopenmp -fopenmp-enable-irbuilder -w %front_end %s | %list_recipes
// RUN: %motzkin_cc -Werror %front_end %s | %list_recipes | FileCheck %s --check-prefix=SERIAL

// SERIAL: either_side {{.*}} tile(2) |
// SERIAL: either_side {{.*}} tile(3) |

void either_side(int n, int *a) {
  // CHECK: either_side.omp_outlined [[@LINE+3]]:3 tile(2) |
#pragma motzkin tile(2)
#pragma omp parallel for schedule(static) shared(a)
  for (int i = 0; i < n; i++)
    a[i] = 0;
  // CHECK-NEXT: either_side.omp_outlined{{.*}} [[@LINE+3]]:3 tile(3) |
#pragma omp parallel for
#pragma motzkin tile(3)
  for (int i = 0; i < n; i++)
    a[i] = 0;
  // CHECK-NEXT: either_side [[@LINE+3]]:3 tile(4) | {{.*}}"llvm.loop.vectorize.enable"
#pragma omp simd
#pragma motzkin tile(4)
  for (int i = 0; i < n; i++)
    a[i] = 0;
}

void inside(int n, int *a) {
#pragma omp parallel for
  for (int i = 0; i < n; i++)
  // CHECK-NEXT: inside.omp_outlined [[@LINE+2]]:5 reverse(1) |
#pragma motzkin reverse(1)
    for (int j = 0; j < n; j++)
      a[i * n + j] = 0;
}

void collapsed(int n, int *a) {
#pragma omp parallel for collapse(2)
  for (int i = 0; i < n; i++)
#pragma motzkin reverse(1)
    // WARNING: openmp.c:[[@LINE+1]]:5: warning: '#pragma motzkin reverse(1)' is not honoured: an OpenMP
    for (int j = 0; j < n; j++)
      a[i * n + j] = 0;
}

// CHECK-NEXT: 4 loops
