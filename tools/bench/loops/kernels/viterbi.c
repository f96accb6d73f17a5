#include "kernels.h"

/* The score of the best path to each state of a hidden Markov model, at each time. */
void viterbi(size_t times, size_t states, float *score, const float *transition,
             const float *emission) {
  for (size_t t = 1; t < times; t++)
    for (size_t to = 0; to < states; to++) {
      float best = -1e30F;
      for (size_t from = 0; from < states; from++) {
        float candidate = score[(t - 1) * states + from] + transition[from * states + to];
        best = candidate > best ? candidate : best;
      }
      score[t * states + to] = best + emission[t * states + to];
    }
}
