// Tables of rows: the first subscript picks an array row, and written ones overlap nothing.
// RUN: %both_paths auto | %all_rewritten
// CHECK-COUNT-5: remark: rewrote
#include "Inputs/cases.h"

NEST void product(int n, double **c, double **a, double **b) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      for (int k = 0; k < n; k++)
        c[i][j] += a[i][k] * b[k][j];
}

NEST void from_one(int n, double **a) {
  for (int j = 1; j <= n; j++)
    for (int i = 2; i <= n; i++)
      a[i][j] += 0.5 * a[i - 1][j];
}

NEST void triangle(int n, double **a) {
  for (int j = 0; j < n; j++)
    for (int i = 1; i <= j; i++)
      a[i][j] += 0.5 * a[i - 1][j];
}

NEST void planes(int n, double ***a) {
  for (int k = 0; k < n; k++)
    for (int j = 0; j < n; j++)
      for (int i = 1; i < n; i++)
        a[i][j][k] += 0.5 * a[i - 1][j][k];
}

// Stores of bytes may change the table itself.
NEST void copy_bytes(int n, int width, unsigned char **to, unsigned char **from) {
  for (int j = 0; j < width; j++)
    for (int i = 0; i < n; i++)
      to[i][j] = from[i][j];
}

DRIVER static void try_products(void) {
  double *a[N], *b[N], *c[N];
  point_at_rows(a, N, A, N);
  point_at_rows(b, N, B, N + 3);
  HOLDS(product(N, point_at_rows(c, N, C, N), a, b));
  HOLDS(product(N, point_at_rows(c, N, C + N * N, -N), a, b));
  for (int i = 0; i < N; i++)
    c[i] = C + i * 8 % N * N;
  HOLDS(product(N, c, a, b));
  // Those that are only read may overlap, and written ones may lie between them.
  HOLDS(product(N, c, a, point_at_rows(b, N, A, 1)));
  HOLDS(product(N, point_at_rows(c, N, B, 2 * N), a, point_at_rows(b, N, B + N, 2 * N)));

  FAILS(product(N, a, a, b));
  FAILS(product(N, point_at_rows(c, N, C, N - 1), a, b));
  point_at_rows(c, N, C, N)[N - 1] = C;
  FAILS(product(N, c, a, b));
  c[N - 1] = b[3] + N - 1;
  FAILS(product(N, c, a, b));
  EITHER(product(0, NULL, NULL, NULL));
}

DRIVER static void try_shapes(void) {
  double *a[N];
  HOLDS(from_one(N, point_at_rows(a, N, A, N) - 1));
  FAILS(from_one(N, point_at_rows(a, N, A, 1) - 1));

  // Array row i holds only the cells from i on.
  for (int i = 0; i < N; i++)
    a[i] = A + i * N - i * (i + 1) / 2;
  HOLDS(triangle(N, a));
  a[N / 2] -= 2;
  FAILS(triangle(N, a));

  enum { SIDE = 9 };
  double *rows[SIDE * SIDE], **cube[SIDE];
  point_at_rows(rows, SIDE * SIDE, A, SIDE);
  for (int i = 0; i < SIDE; i++)
    cube[i] = rows + i * SIDE;
  HOLDS(planes(SIDE, cube));
  cube[SIDE - 1] = cube[2] + 1;
  FAILS(planes(SIDE, cube));
}

// The first array row is the table's last entry. Its first byte moves that entry along by 64.
DRIVER static void try_written_table(void) {
  static _Alignas(256) unsigned char bytes[N + 1][256];
  unsigned char *to[N], *from[N], *moved = bytes[N - 1] + 64;
  for (int i = 0; i < N; i++)
    to[i] = bytes[i], from[i] = (unsigned char *)(A + i);
  HOLDS(copy_bytes(N, sizeof moved, to, from));
  to[0] = (unsigned char *)&to[N - 1], from[0] = (unsigned char *)&moved;
  FAILS(copy_bytes(N, sizeof moved, to, from));
  memcpy(A, bytes, sizeof bytes);
  report("bytes", 0, CELLS);
}

DRIVER int main(void) {
  try_products();
  try_shapes();
  try_written_table();
}
