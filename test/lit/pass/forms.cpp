// C++ whose subscripts are calls until they are inlined.
// RUN: %compare -lstdc++ keep | FileCheck %s
// RUN: %compare -lstdc++ -O3 'permute(2,1) tile(4,4)' | FileCheck %s
#include <algorithm>
#include <array>
#include <cstdio>
#include <vector>

#define NEST __attribute__((noinline))

struct Table {
  std::size_t Rows, Columns;
  std::vector<int> Cells;
  int &operator()(std::size_t Row, std::size_t Column) { return Cells[Row * Columns + Column]; }
};

NEST void accessor(Table &T, std::size_t Limit) {
  // CHECK-DAG: forms.cpp:[[@LINE+1]]:3: remark: rewrote
  for (std::size_t I = 0; I < T.Rows; ++I)
    for (std::size_t J = 0; J < std::min(std::min(I, Limit), T.Columns); ++J)
      T(I, J) += static_cast<int>(I * J);
}

NEST void sizes(std::vector<int> &Out, const std::vector<int> &X, const std::vector<int> &Y) {
  // CHECK-DAG: forms.cpp:[[@LINE+1]]:3: remark: rewrote
  for (std::size_t I = 0; I < X.size(); ++I)
    for (std::size_t J = 0; J < Y.size(); ++J)
      Out[I * Y.size() + J] += X[I] * Y[J];
}

NEST void ranges(std::array<std::array<int, 9>, 7> &Grid) {
  // SimplifyCFG drops this loop's metadata, and with it the column of the `for`.
  // CHECK-DAG: forms.cpp:[[@LINE+1]]:{{[0-9]+}}: remark: rewrote
  for (auto &Row : Grid)
    for (int &Cell : Row)
      Cell = Cell * 3 + 1;
}

NEST void lambda(int N, std::vector<int> &Cells) {
  auto At = [&](int I, int J) -> int & { return Cells[I * N + J]; };
  // CHECK-DAG: forms.cpp:[[@LINE+1]]:3: remark: rewrote
  for (int I = 1; I < N; ++I)
    for (int J = std::max(0, I - 2); J < N; ++J)
      At(I, J) += At(I - 1, J);
}

template <class Range> __attribute__((optnone, noinline)) void print(const Range &Values) {
  for (int Value : Values)
    std::printf("%d ", Value);
  std::puts("");
}

__attribute__((optnone, noinline)) int main() {
  for (std::size_t N : {0, 1, 4, 9}) {
    Table T{N, N + 1, std::vector<int>(N * (N + 1), 2)};
    accessor(T, 6);
    lambda(static_cast<int>(N), T.Cells);
    sizes(T.Cells, std::vector<int>(N, 3), std::vector<int>(N + 1, 5));
    print(T.Cells);
  }
  std::array<std::array<int, 9>, 7> Grid{{{1, 2}, {3}}};
  ranges(Grid);
  print(Grid[0]);
  print(Grid[6]);
}
