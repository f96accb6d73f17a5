#include "kernels.h"

static int smaller(int x, int y) { return x < y ? x : y; }

/* Levenshtein's table, with its first row and column as special cases. */
void edit_distance(int n, int m, int cost[n + 1][m + 1], const int *first, const int *second) {
  for (int i = 0; i <= n; i++)
    for (int j = 0; j <= m; j++)
      if (i == 0 || j == 0)
        cost[i][j] = i + j;
      else
        cost[i][j] = smaller(smaller(cost[i - 1][j], cost[i][j - 1]) + 1,
                             cost[i - 1][j - 1] + (first[i - 1] != second[j - 1]));
}
