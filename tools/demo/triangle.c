/* Scales the upper triangle of a matrix and adds to it, one column at a time. */
void update(int n, double a[restrict n][n], const double b[restrict n][n]) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j <= i; j++)
      a[j][i] = 0.5 * a[j][i] + b[j][i];
}
