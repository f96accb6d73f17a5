// The loops of a program's own memset must not become a call to memset.
// RUN: %clang -O3 -w -Rpass=motzkin -S -emit-llvm %s -o - 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not=@llvm.memset
// CHECK: remark: rewrote {{.*}} interchanged

void *memset(void *start, int value, __SIZE_TYPE__ size) {
  char (*rows)[256] = start;
  for (int x = 0; x < 256; x++)
    for (long y = 0; y < (long)(size / 256); y++)
      rows[y][x] = value;
  return start;
}
