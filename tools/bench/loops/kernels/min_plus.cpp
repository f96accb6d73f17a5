#include "cxx_kernels.h"

#include <algorithm>

// One squaring of a graph's distance matrix, through operator().
void minPlus(Table<int> &Next, const Table<int> &Distance) {
  for (int From = 0; From < Distance.rows(); ++From)
    for (int To = 0; To < Distance.columns(); ++To) {
      int Best = Distance(From, To);
      for (int Via = 0; Via < Distance.rows(); ++Via)
        Best = std::min(Best, Distance(From, Via) + Distance(Via, To));
      Next(From, To) = Best;
    }
}
