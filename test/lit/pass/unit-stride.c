// A regenerated loop with a run-time stride still gets the vectoriser's version for a stride of one.
// RUN: %clang --target=x86_64-linux-gnu -O2 -mllvm -motzkin-transform=keep -Rpass=loop-vectorize \
// RUN:   -c %s -o %t.o 2>&1 | FileCheck %s

void add_scaled(int n, int step, double scale, const double *from, double *to) {
  // The new loop, and the original.
  // CHECK-COUNT-2: :[[@LINE+1]]:3: remark: vectorized loop
  for (int i = 0; i < n; i++)
    to[i * step] += scale * from[i];
}
