// Addresses in different spaces cannot be compared, in a copy or a fill no more than in a load.
// RUN: %clang --target=x86_64-linux-gnu -O2 '-mllvm' '-motzkin-transform=permute(2,1)' \
// RUN:   -Rpass=motzkin -Rpass-missed=motzkin -c %s -o %t.o 2>&1 | FileCheck %s
struct pixel {
  double red, green, blue;
};

#define SWEEP(name, to_space, from_space, statement)                                               \
  void name(int n, to_space struct pixel(*to)[99], from_space struct pixel(*from)[99]) {           \
    for (int x = 0; x < n; x++)                                                                    \
      for (int y = 0; y < n; y++)                                                                  \
        statement;                                                                                 \
  }
// CHECK: :[[@LINE+1]]:1: remark: rewrote
SWEEP(plain, , , to[y][x] = from[y][x])
// CHECK: :[[@LINE+1]]:1: remark: left {{.*}} another address space
SWEEP(from_segment, , __seg_gs, to[y][x] = from[y][x])
// CHECK: :[[@LINE+1]]:1: remark: left {{.*}} another address space
SWEEP(to_segment, __seg_gs, , to[y][x] = from[y][x])
// CHECK: :[[@LINE+1]]:1: remark: left {{.*}} 'load' cannot be modelled
SWEEP(loads, , __seg_gs, to[y][x].red = from[y][x].red)
