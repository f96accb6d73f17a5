// Vectors of vectors. row-lengths.cpp has the loops that run to `a[i].size()`.
// RUN: %both_paths -lstdc++ auto | %all_rewritten
// CHECK-COUNT-2: remark: rewrote
#include "Inputs/matrices.h"

NEST void product(Matrix &c, const Matrix &a, const Matrix &b) {
  for (size_t i = 0; i < c.size(); i++)
    for (size_t j = 0; j < c[0].size(); j++)
      for (size_t k = 0; k < b.size(); k++)
        c[i][j] += a[i][k] * b[k][j];
}

NEST void accumulate(Matrix &a, int width) {
  for (int j = 0; j < width; j++)
    for (size_t i = 1; i < a.size(); i++)
      a[i][j] += 0.5 * a[i - 1][j];
}

DRIVER int main() {
  Matrix a = make_matrix(), b = make_matrix(), c = make_matrix();
  HOLDS((product(c, a, b), publish(c)));
  HOLDS((product(c, a, a), publish(c)));
  FAILS((product(c, c, b), publish(c)));
  c[N / 2].pop_back();
  HOLDS((accumulate(c, N - 1), publish(c)));
}
