// Vectors of vectors for the cases.
#include "cases.h"
#include <vector>

using Row = std::vector<double>;
using Matrix = std::vector<Row>;

DRIVER static Matrix make_matrix() {
  static int next;
  Matrix matrix(N, Row(N));
  for (Row &row : matrix)
    for (double &cell : row)
      cell = (next++ * 37 % 101 + 1) / 103.0;
  return matrix;
}

// Puts the cells where a case prints them.
DRIVER static void publish(const Matrix &matrix) {
  double *to = C;
  for (const Row &row : matrix)
    for (double cell : row)
      *to++ = cell;
}
