// -motzkin-profile prints a line for each rewritten nest: which loops ran, and why the original did.
// RUN: rm -rf %t && mkdir %t && cd %t
// RUN: %motzkin_cc -O2 -mllvm -motzkin-profile %s -o profiled 2>&1 | count 0
// RUN: ./profiled 2>&1 > output | sort -t: -k2n | FileCheck %s --match-full-lines
// RUN: %motzkin_cc -O2 %s -o plain && ./plain 2>&1 | diff - output

// A run replaces what the file held. An empty name is none, and a bad one loses nothing.
// RUN: echo stale > file && env MOTZKIN_PROFILE=file ./profiled 2>&1 | diff - output
// RUN: count 7 < file && sort -t: -k2n file | FileCheck %s --match-full-lines
// RUN: env MOTZKIN_PROFILE= ./profiled 2>&1 > output | count 7
// RUN: env MOTZKIN_PROFILE=missing/file ./profiled 2> errors > output
// RUN: grep 'motzkin: cannot write the profile to missing/file' errors
// RUN: grep -v cannot errors | sort -t: -k2n | FileCheck %s --match-full-lines

// The wrapper adds no debug information, and hides no remark. Without lines, functions are named.
// RUN: %motzkin_cc -O2 -Rpass=motzkin -motzkin-profile -S %s -o profiled.s 2>&1 | grep rewrote
// RUN: not grep -F .debug_ profiled.s
// RUN: %clang -O2 -mllvm -motzkin-profile -mllvm -motzkin-max-heap=0 %s -o bare
// RUN: ./bare 2>&1 | FileCheck %s --check-prefix=BARE
// BARE: profile.c:rows: new loops 0 calls 0.000 ms; original 2 calls {{.*}} ms; ragged 1; memory 1
#include <stdio.h>
#include <stdlib.h>

#define NEST __attribute__((noinline))
enum { N = 600 };

NEST void columns(int n, int length, int limit, double *a, const double *b) {
  // CHECK: {{.*}}profile.c:[[@LINE+1]]: new loops 2 calls {{[0-9]+\.[0-9]{3} ms}}; original 5 calls {{[0-9]+\.[0-9]{3} ms}}; small 2; shape 1; overlap 1; check 1
  for (int j = 0; j < n; j++)
    for (int i = 0; i < n; i++) {
      if (j > limit)
        return;
      a[i * length + j] += b[i * length + j];
    }
}

NEST void wraps(int n, unsigned char first, double a[][N]) {
  // CHECK-NEXT: {{.*}}profile.c:[[@LINE+1]]: new loops 1 calls {{.*}}; original 1 calls {{.*}} ms; range 1
  for (int j = 0; j < n; j++)
    for (int i = 0; i < n; i++)
      a[(unsigned char)(first + i)][j] += 1;
}

NEST void strided(int n, long down, long across, double *a) {
  // CHECK-NEXT: {{.*}}profile.c:[[@LINE+1]]: new loops 1 calls {{.*}}; original 1 calls {{.*}} ms; stride 1
  for (int j = 0; j < n; j++)
    for (int i = 0; i < n; i++)
      a[i * down + j * across] += 1;
}

NEST void masked(int n, double *a, const double *b) {
  // CHECK-NEXT: {{.*}}profile.c:[[@LINE+1]]: new loops 1 calls {{.*}}; original 1 calls {{.*}} ms; reach 1
  for (int j = 0; j < n; j++)
    for (int i = 0; i < n; i++)
      a[i * n + j] += b[i * n + ((j + 1) & (n - 1))];
}

struct row {
  double *cells;
  int length;
};

NEST void rows(int n, const struct row *c, const double a[][N]) {
  // CHECK-NEXT: {{.*}}profile.c:[[@LINE+1]]: new loops 1 calls {{.*}}; original 1 calls {{.*}} ms; ragged 1
  for (int i = 0; i < n; i++)
    for (int j = 0; j < c[i].length; j++)
      for (int k = 0; k < 100; k++)
        c[i].cells[j] += a[i][k] * a[k][j];
}

NEST void strips(int n, int size, double a[][N]) {
  // CHECK-NEXT: {{.*}}profile.c:[[@LINE+1]]: new loops 1 calls {{.*}}; original 1 calls {{.*}} ms; tiles 1
  for (int first = 0; first < n; first += size)
    for (int j = first; j < first + size && j < n; j++)
      for (int i = 0; i < n; i++)
        a[i][j] += 1;
}

void never_called(int n, double a[][N]) {
  // CHECK-NEXT: {{.*}}profile.c:[[@LINE+1]]: new loops 0 calls 0.000 ms; original 0 calls 0.000 ms
  for (int j = 0; j < n; j++)
    for (int i = 0; i < n; i++)
      a[i][j] += 1;
}

static double a[2 * N * N], b[N * N];

__attribute__((optnone, noinline)) int main(void) {
  struct row table[N];
  for (int cell = 0; cell < N * N; cell++)
    b[cell] = cell % 7;
  for (int i = 0; i < N; i++)
    table[i] = (struct row){a + i * N, N};

  for (int twice = 0; twice < 2; twice++) {
    columns(N, N, N, a, b);
    columns(1, N, N, a, b);
  }
  columns(N, N - 1, N, a, b);
  columns(N, N, N, a + 1, a);
  columns(N, N, N / 2, a, b);
  wraps(250, 0, (void *)a);
  wraps(250, 100, (void *)a);
  strided(N, N, 1, a);
  strided(N, 2 * N, 2, a);
  masked(512, a, b);
  masked(N, a, b);
  rows(N, table, (void *)b);
  table[N / 2].length--;
  rows(N, table, (void *)b);
  strips(N, 16, (void *)a);
  strips(N, 2000000000, (void *)a);

  double sum = 0;
  for (int cell = 0; cell < 2 * N * N; cell++)
    sum += a[cell];
  printf("%a\n", sum);
}
