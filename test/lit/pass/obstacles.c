// What cannot be modelled gets a remark with the line at fault and a remedy, and the affine loops
// inside it are still handled.
// RUN: %clang -O2 -mllvm -motzkin-transform=keep -Rpass=motzkin -Rpass-missed=motzkin \
// RUN:   -fno-caret-diagnostics -c %s -o %t.o 2>&1 | FileCheck %s

void log_row(int);

void opaque_call(int n, double a[n][n]) {
  // CHECK: :[[@LINE+2]]:3: remark: {{.*}}the call to 'log_row' may have side effects; inline it{{.*}}(obstacles.c:[[@LINE+3]])
  // CHECK: :[[@LINE+3]]:5: remark: rewrote
  for (int i = 0; i < n; i++) {
    log_row(i);
    for (int j = 0; j <= i; j++)
      a[i][j] = 0.5 * j;
  }
}

void data_exit(int n, double a[n][n]) {
  // CHECK: :[[@LINE+2]]:3: remark: {{.*}}exit depends on data{{.*}}(obstacles.c:[[@LINE+3]])
  // CHECK: :[[@LINE+4]]:5: remark: rewrote
  for (int i = 0; i < n; i++) {
    if (a[i][0] < 0)
      break;
    for (int j = 0; j <= i; j++)
      a[i][j] += 1;
  }
}

void row_table(int n, double **a) {
  // CHECK: :[[@LINE+2]]:3: remark: {{.*}}changes a table of rows{{.*}}(obstacles.c:[[@LINE+4]])
  // CHECK: :[[@LINE+2]]:5: remark: rewrote
  for (int i = 0; i < n; i++) {
    for (int j = 0; j < n; j++)
      a[i][j] += 1;
    a[i] += n;
  }
}

void product_bound(int n, double *a) {
  // CHECK: :[[@LINE+2]]:3: remark: {{.*}}bound is not affine{{.*}}(obstacles.c:[[@LINE+3]])
  // CHECK: :[[@LINE+2]]:5: remark: rewrote
  for (int i = 0; i < n; i++)
    for (int j = 0; j < i * i; j++)
      a[j] += i;
}

void guarded_nest(int n, double c[restrict n][n], const double scale[n]) {
  // CHECK: :[[@LINE+2]]:3: remark: {{.*}}decides whether a loop runs{{.*}}(obstacles.c:[[@LINE+3]])
  // CHECK: :[[@LINE+3]]:7: remark: rewrote
  for (int k = 0; k < n; k++)
    if (scale[k] != 0)
      for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
          c[i][j] *= scale[k];
}

void gather(int n, double *out, const double *in, const int *where) {
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}subscript of array 'in' is not affine{{.*}}restrict
  for (int i = 0; i < n; i++)
    out[i] = in[where[i]];
}

void gather_restrict(int n, double *restrict out, const double *in, const int *where) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote
  for (int i = 0; i < n; i++)
    out[i] = in[where[i]];
}

void device(int n, volatile int *port) {
  // CHECK: :[[@LINE+1]]:3: remark: {{.*}}volatile{{.*}}(obstacles.c:[[@LINE+2]])
  for (int i = 0; i < n; i++)
    *port = i;
}

void directed(int n, double *a) {
  // CHECK: :[[@LINE+2]]:3: remark: {{.*}}a loop directive already says how to compile it
#pragma clang loop vectorize(disable)
  for (int i = 0; i < n; i++)
    a[i] += 1;
}
// CHECK-NOT: remark
