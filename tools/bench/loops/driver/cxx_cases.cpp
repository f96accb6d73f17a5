// How each C++ kernel is called for a size N.
#define KERNEL __attribute__((weak))
#include "../kernels/cxx_kernels.h"
#include "problem.h"

template <class Container, class... Sizes>
static Container &container(problem *P, int Slot, contents Kind, Sizes... Extents) {
  if (!P->slots[Slot].object) {
    auto *Made = new Container(Extents...);
    problem_adopt(P, Slot, Kind, (Extents * ...), Made, Made->data());
  }
  return *static_cast<Container *>(P->slots[Slot].object);
}

static void runMinPlus(problem *P, int N) {
  minPlus(container<Table<int>>(P, 0, INTS, N, N), container<Table<int>>(P, 1, INTS, N, N));
}

static void runPairwiseDistances(problem *P, int N) {
  int Dimensions = N / 8 + 3;
  pairwiseDistances(N, Dimensions, container<std::vector<double>>(P, 0, DOUBLES, N * N),
                    container<std::vector<double>>(P, 1, DOUBLES, N * Dimensions));
}

static void runSmoothColumns(problem *P, int N) {
  smoothColumns(container<Table<float>>(P, 0, FLOATS, N, N), 0.25F);
}

const bench_case cxx_cases[] = {
    {"min_plus", runMinPlus, 751, 1},
    {"pairwise_distances", runPairwiseDistances, 1801, 1},
    {"smooth_columns", runSmoothColumns, 2001, 6},
    {},
};
