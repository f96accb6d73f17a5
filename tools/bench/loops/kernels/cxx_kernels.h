// -*- C++ -*-
#ifndef BENCH_CXX_KERNELS_H
#define BENCH_CXX_KERNELS_H

#include <vector>

// See kernels.h.
#ifndef KERNEL
#define KERNEL
#endif

template <class T> class Table {
public:
  Table(int Rows, int Columns) : Rows(Rows), Columns(Columns), Cells(Rows * Columns) {}

  int rows() const { return Rows; }
  int columns() const { return Columns; }
  T *data() { return Cells.data(); }
  T &operator()(int Row, int Column) { return Cells[Row * Columns + Column]; }
  const T &operator()(int Row, int Column) const { return Cells[Row * Columns + Column]; }

private:
  int Rows, Columns;
  std::vector<T> Cells;
};

KERNEL void minPlus(Table<int> &Next, const Table<int> &Distance);
KERNEL void pairwiseDistances(std::size_t Points, std::size_t Dimensions,
                              std::vector<double> &Distances,
                              const std::vector<double> &Coordinates);
KERNEL void smoothColumns(Table<float> &Image, float Weight);

#endif
