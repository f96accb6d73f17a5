#include "kernels.h"

#include <stdlib.h>

/* Already at its best: an integer reduction along rows that pointers walk. */
long absolute_differences(int rows, int columns, const int *first, const int *second) {
  long total = 0;
  for (int i = 0; i < rows; i++, first += columns, second += columns)
    for (int j = 0; j < columns; j++)
      total += abs(first[j] - second[j]);
  return total;
}
