// An intrinsic that reads its frame would see another one in the new function.
// RUN: %compare -Wno-frame-address auto | FileCheck %s
#include <stdio.h>

enum { N = 400 };
void *seen[N][N];

#define RECORD(name, address)                                                                      \
  __attribute__((noinline)) int name(int n) {                                                      \
    for (int x = 0; x < n; x++)                                                                    \
      for (int y = 0; y < n; y++)                                                                  \
        seen[y][x] = address;                                                                      \
    return seen[n - 1][0] == address;                                                              \
  }
// CHECK: remark: left {{.*}}frameaddress{{.*}} depends on the function
RECORD(frame, __builtin_frame_address(0))
// CHECK: remark: left {{.*}}returnaddress{{.*}} depends on the function
RECORD(caller, __builtin_return_address(0))

__attribute__((optnone, noinline)) int main(void) { printf("%d %d\n", frame(N), caller(N)); }
