// A loop that runs to `c[i].size()` assumes that the array rows are equally long.
// RUN: %both_paths -lstdc++ -fPIE -pie auto | %all_rewritten
// CHECK: remark: rewrote
#include "Inputs/matrices.h"

NEST void product(Matrix &c, const Matrix &a, const Matrix &b) {
  for (size_t i = 0; i < c.size(); i++)
    for (size_t j = 0; j < c[i].size(); j++)
      for (size_t k = 0; k < b.size(); k++)
        c[i][j] += a[i][k] * b[k][j];
}

DRIVER int main() {
  Matrix a = make_matrix(), b = make_matrix(), c = make_matrix();
  HOLDS((product(c, a, b), publish(c)));
  c[N / 2].pop_back();
  FAILS((product(c, a, b), publish(c)));
}
