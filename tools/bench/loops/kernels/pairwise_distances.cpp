#include "cxx_kernels.h"

// The squared distance between each two points, in flat vectors.
void pairwiseDistances(std::size_t Points, std::size_t Dimensions, std::vector<double> &Distances,
                       const std::vector<double> &Coordinates) {
  for (std::size_t I = 0; I < Points; ++I)
    for (std::size_t J = I + 1; J < Points; ++J) {
      double Sum = 0;
      for (std::size_t K = 0; K < Dimensions; ++K) {
        double Gap = Coordinates[I * Dimensions + K] - Coordinates[J * Dimensions + K];
        Sum += Gap * Gap;
      }
      Distances[I * Points + J] = Sum;
    }
}
