// The check reads no variable that the source would not, which TSan would take for a race.
// RUN: %clang -O2 -fsanitize=thread -mllvm -motzkin-count-runs -DCOUNTS_RUNS -c %s -o %t.o
// RUN: %plain_clang -DRUNTIME %s %t.o -o %t
// RUN: %t | FileCheck %s --implicit-check-not=wrong
#ifndef RUNTIME
#include "../Inputs/runs.h"

enum { N = 300 };
double a[N][N], b[N][N];
int column;

__attribute__((noinline)) void add(int n, int adds_column) {
  for (int x = 0; x < n; x++)
    for (int y = 0; y < n; y++) {
      a[y][x] += 1;
      if (adds_column)
        a[y][x] += b[y][column];
    }
}

__attribute__((optnone, noinline)) int main(void) {
  // CHECK: {{^}}without{{$}}
  // CHECK-NEXT: {{^}}with{{$}}
  // CHECK-NEXT: read column
  puts("without");
  NEW(add(N, 0));
  puts("with");
  NEW(add(N, 1));
}
#else
// TSan's own runtime cannot start under every kernel's address randomisation.
#include <stdio.h>
extern int column;
void __tsan_read4(void *address) {
  if (address == &column)
    puts("read column");
}
#define IGNORE(name)                                                                               \
  void __tsan_##name(void) {}
#define IGNORE_SIZE(size)                                                                          \
  IGNORE(read##size) IGNORE(write##size) IGNORE(unaligned_read##size) IGNORE(unaligned_write##size)
IGNORE(init) IGNORE(func_entry) IGNORE(func_exit) IGNORE_SIZE(8) IGNORE_SIZE(16)
#endif
