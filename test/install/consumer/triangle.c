/* Two nests for the plugin: one for the command line's recipe and one with a pragma. */
#include <stdio.h>

enum { N = 37 };

void fill(int n, long a[n][n]) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j <= i; j++)
      a[i][j] += 3 * i + j;
}

void weigh(int n, long a[n][n]) {
#pragma motzkin tile(8, 8)
  for (int i = 0; i < n; i++)
    for (int j = 0; j <= i; j++)
      a[i][j] *= j + 1;
}

int main(void) {
  static long a[N][N];
  fill(N, a);
  weigh(N, a);
  long sum = 0;
  for (int k = 0; k < N * N; k++)
    sum += a[k / N][k % N];
  printf("%ld\n", sum);
  return 0;
}
