// An outer loop becomes the lanes of vectors, also with several sums, roots and fields of structs.
// A root of a negative number still sets errno.
// RUN: %compare -lm -motzkin-count-runs -O3 auto | FileCheck %s
// RUN: %compare -lm -motzkin-count-runs -O3 -march=native auto | FileCheck %s
#include "../Inputs/arrays.h"
#include "../Inputs/runs.h"
#include <errno.h>
#include <math.h>

struct point {
  float x, y, z, mass;
};

NEST void forces(int n, struct point *force, const struct point *at, float softening) {
  // CHECK: :[[@LINE+1]]:3: remark: rewrote {{.*}}blocked in vector registers
  for (int i = 0; i < n; i++) {
    float x = 0, y = 0, z = 0;
    for (int j = 0; j < n; j++) {
      float dx = at[j].x - at[i].x, dy = at[j].y - at[i].y, dz = at[j].z - at[i].z;
      float inverse = 1 / sqrtf(dx * dx + dy * dy + dz * dz + softening);
      float pull = at[j].mass * inverse * inverse * inverse;
      x += dx * pull, y += dy * pull, z += dz * pull;
    }
    force[i].x = x, force[i].y = y, force[i].z = z;
  }
}

DRIVER int main(void) {
  errno = 0;
  RUN(floats, NEW(forces(n, FLOATS(0), FLOATS(1), 0.01f)), 64, 203);
  printf("errno %d\n", errno);
  NEW(forces(203, FLOATS(0), FLOATS(1), -0.01f));
  printf("errno %d\n", errno);
}
