// Buffers that are swapped, rotated or picked by `t % 2` are assumed to be apart.
// RUN: %both_paths -lstdc++ auto | %all_rewritten
// CHECK-COUNT-4: remark: rewrote
#include "Inputs/matrices.h"
#include <utility>

#define AROUND(u)                                                                                  \
  (0.25 * (u[(i - 1) * n + j] + u[(i + 1) * n + j] + u[i * n + j - 1] + u[i * n + j + 1]))

NEST double *swapped(int steps, int n, double *now, double *next) {
  for (int t = 0; t < steps; t++) {
    for (int j = 1; j < n - 1; j++)
      for (int i = 1; i < n - 1; i++)
        next[i * n + j] = AROUND(now);
    std::swap(now, next);
  }
  return now;
}

NEST void rotated(int steps, int n, double *before, double *now, double *next) {
  for (int t = 0; t < steps; t++) {
    for (int j = 1; j < n - 1; j++)
      for (int i = 1; i < n - 1; i++)
        next[i * n + j] = AROUND(now) - before[i * n + j];
    double *spare = before;
    before = now, now = next, next = spare;
  }
}

NEST void by_parity(int steps, int n, double *u[2]) {
  for (int t = 0; t < steps; t++)
    for (int j = 1; j < n - 1; j++)
      for (int i = 1; i < n - 1; i++)
        u[(t + 1) % 2][i * n + j] = AROUND(u[t % 2]);
}

NEST void vectors(int steps, int n, Row &now, Row &next) {
  for (int t = 0; t < steps; t++) {
    for (int j = 1; j < n - 1; j++)
      for (int i = 1; i < n - 1; i++)
        next[i * n + j] = AROUND(now);
    now.swap(next);
  }
}

DRIVER int main() {
  fill_doubles(CELLS);
  Matrix pair{Row(A, A + N * N), Row(B, B + N * N)};
  double *apart[] = {A, B}, *equal[] = {A, A};
  // The steps end at each place in a period.
  for (int steps = 6; steps < 9; steps++) {
    HOLDS(printf("%d\n", swapped(steps, N, A, B) == A));
    FAILS(swapped(steps, N, A, A));
    FAILS(swapped(steps, N, A, A + N));
    HOLDS(rotated(steps, N, A, B, C));
    FAILS(rotated(steps, N, A, B, A));
    HOLDS(by_parity(steps, N, apart));
    FAILS(by_parity(steps, N, equal));
    HOLDS((vectors(steps, N, pair[0], pair[1]), publish(pair)));
    FAILS((vectors(steps, N, pair[0], pair[0]), publish(pair)));
  }
  for (int steps = -1; steps < 3; steps++) {
    EITHER(printf("%d\n", swapped(steps, N, A, B) == A));
    EITHER(rotated(steps, N, A, B, C));
    EITHER((vectors(steps, N, pair[0], pair[1]), publish(pair)));
  }
}
