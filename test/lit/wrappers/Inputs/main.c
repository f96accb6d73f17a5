void scale(int n, double a[n][n]);

int main(void) {
  static double a[3][3] = {{1, 2, 3}, {4, 5, 6}, {7, 8, 9}};
  scale(3, a);
  return !(a[0][0] == 2 && a[0][1] == 2 && a[2][1] == 18);
}
