/* Usage: driver SIZE COUNT REPEATS DENOMINATOR
 *
 * Runs `plain` and `ours` in turn from the same data, and prints for each its best time in seconds
 * and a hash of its results. The data are small whole numbers over DENOMINATOR. */
#include "kernel.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

enum { TILE = 32 };

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* The heavy diagonal keeps a factorisation without pivoting stable. */
static void fill(matrix m, int n, int pitch, int unit, unsigned seed, double denominator) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++) {
      seed = seed * 1664525 + 1013904223;
      AT(m, i, j) = (element)(((seed >> 26) + 1) / denominator + (i == j ? 8 * n : 0));
    }
}

static uint64_t hash(matrix m, int n, int pitch, int unit, uint64_t value) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++) {
      uint64_t words[2] = {0, 0};
      memcpy(words, &AT(m, i, j), sizeof(element));
      value = (value ^ value >> 32 ^ words[0]) * 0x9E3779B97F4A7C15U + words[1];
    }
  return value;
}

int main(int argument_count, char **arguments) {
  if (argument_count != 5)
    return 2;
  int numbers[4];
  for (int k = 0; k < 4; k++)
    numbers[k] = (int)strtol(arguments[k + 1], NULL, 10);
  int n = numbers[0], count = numbers[1], tile = TILE, pitch = PITCH, unit = 1;
  int *start = (int *)malloc(sizeof(int) * (n + 1)), *column = (int *)malloc(sizeof(int) * n * n);
  for (int k = 0; k <= n; k++)
    start[k] = k * n;
  for (int k = 0; k < n * n; k++)
    column[k] = k % n;
  storage a = make(0, n), b = make(1, n), c = make(2, n);

  double best[2] = {1e9, 1e9};
  uint64_t hashes[2] = {0, 0};
  for (int turn = 0; turn < 2 * numbers[2]; turn++) {
    fill(a, n, pitch, unit, 1, numbers[3]);
    fill(b, n, pitch, unit, 2, numbers[3]);
    if (turn == 0)
      fill(c, n, pitch, unit, 3, numbers[3]);
    double before = now();
    (turn % 2 ? ours : plain)(ARGUMENTS);
    double spent = now() - before;
    best[turn % 2] = MIN(best[turn % 2], spent);
    if (turn < 2)
      hashes[turn] = hash(a, n, pitch, unit, hash(b, n, pitch, unit, 0));
  }
  for (int side = 0; side < 2; side++)
    printf("%.9f %llx\n", best[side], (unsigned long long)hashes[side]);
  free(start);
  free(column);
  return 0;
}
