#include "kernels.h"

#include <limits.h>

/* The cheapest way to bracket a product of n matrices, by growing length of the run. */
void matrix_chain(int n, int cost[restrict n][n], const int sides[restrict n + 1]) {
  for (int length = 1; length < n; length++)
    for (int first = 0; first + length < n; first++) {
      int last = first + length, best = INT_MAX;
      for (int split = first; split < last; split++) {
        int candidate = cost[first][split] + cost[split + 1][last] +
                        sides[first] * sides[split + 1] * sides[last + 1];
        if (candidate < best)
          best = candidate;
      }
      cost[first][last] = best;
    }
}
