// The pragma leaves nothing in an object file, and the program's own annotations stay.
// RUN: %motzkin_cc -w -O0 -c %s -o %t.with.o
// RUN: %plain_clang -w -O0 -c %s -o %t.without.o
// RUN: cmp %t.with.o %t.without.o
// RUN: %motzkin_cc -w -O0 -g -c %s -o %t.with.o -gno-record-command-line
// RUN: %plain_clang -w -O0 -g -c %s -o %t.without.o -gno-record-command-line
// RUN: cmp %t.with.o %t.without.o
// RUN: %motzkin_cc -O2 -c %s -o %t.with.o -DRECIPE=off
// RUN: %plain_clang -O2 -c %s -o %t.without.o
// RUN: cmp %t.with.o %t.without.o
// RUN: %motzkin_cc -O2 -Xclang -disable-llvm-passes -c %s -o %t.with.o
// RUN: %plain_clang -O2 -Xclang -disable-llvm-passes -c %s -o %t.without.o
// RUN: cmp %t.with.o %t.without.o
// RUN: %motzkin_cc %front_end %s | FileCheck %s --implicit-check-not=motzkin.marker

// CHECK: c"mine\00"
// CHECK: @llvm.global.annotations = appending global [1 x

#ifndef RECIPE
#define RECIPE permute(2, 1)
#endif

__attribute__((annotate("mine"))) static void scale(int n, double a[n][n]) {
#pragma motzkin RECIPE
  for (int i = 0; i < n; i++)
    for (int j = 0; j <= i; j++)
      a[j][i] *= 2;
}

void caller(int n, double a[n][n]) { scale(n, a); }
