#include "cxx_kernels.h"

// A recursive filter down and then up each column of an image.
void smoothColumns(Table<float> &Image, float Weight) {
  for (int X = 0; X < Image.columns(); ++X) {
    for (int Y = 1; Y < Image.rows(); ++Y)
      Image(Y, X) += Weight * (Image(Y - 1, X) - Image(Y, X));
    for (int Y = Image.rows() - 2; Y >= 0; --Y)
      Image(Y, X) += Weight * (Image(Y + 1, X) - Image(Y, X));
  }
}
