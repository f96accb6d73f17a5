void scale(int n, double a[n][n]);

// Full tiles and partial ones. With an argument, the nest runs past the end of the array.
enum { N = 11 };
static double a[N][N];
static volatile int size = N;

int main(int count, char **arguments) {
  for (int k = 0; k < N * N; k++)
    a[k / N][k % N] = k;
  scale(size + count - 1, a);
  for (int k = 0; k < N * N; k++)
    if (a[k / N][k % N] != (k % N <= k / N ? 2 * k + k / N : k))
      return 1;
  return 0;
}
