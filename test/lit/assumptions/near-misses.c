// Nests that look like tiles, local sums or collapsed loops, but mean something else. Whether each
// is rewritten or not, its results must stay.
// RUN: %compare -O3 auto
// RUN: %compare -O3 -march=native auto
enum { SIDE = 320, N = 288 };
#define CELLS (SIDE * SIDE)
#include "../Inputs/arrays.h"
#include <stdlib.h>

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define EACH(i, n) for (int i = 0; i < (n); i++)
#define TILES(jj, n) for (int jj = 0; jj < (n); jj += 16)
#define POINTS(j, jj, n) for (int j = jj; j < MIN(jj + 16, n); j++)
typedef unsigned (*matrix)[SIDE];

NEST void tile_reloads_a_row(int n, uint8_t **c, matrix b) {
  TILES(jj, n) EACH(i, n) {
    int first = c[i][0];
    POINTS(j, jj, n) EACH(k, n) c[i][j] += first + b[k][j];
  }
}

NEST void tile_reloads_a_cell(int n, matrix c, matrix a, matrix b) {
  TILES(jj, n) {
    unsigned first = c[0][0];
    EACH(i, n) POINTS(j, jj, n) EACH(k, n) c[i][j] += first + a[i][k] * b[k][j];
  }
}

NEST void tile_reads_its_sum(int n, unsigned **c) {
  TILES(jj, n) EACH(i, n) {
    unsigned sum = c[20][i];
    POINTS(j, jj, n) sum += c[j][i];
    c[20][i] = sum;
  }
}

NEST void tiles_end_early(int n, int m, matrix c, matrix a, matrix b) {
  TILES(jj, n) {
    int end = MIN(jj + 16, m);
    EACH(i, m) {
      for (int j = jj; j < end; j++)
        EACH(k, m) c[i][j] += a[i][k] * a[k][j];
      for (int j = jj; j < end; j++)
        EACH(k, m) b[i][j] += a[i][k] * a[k][j];
    }
  }
}

NEST void tile_breaks(int n, matrix c, matrix a, matrix b) {
  TILES(jj, n) EACH(i, n) for (int j = jj; j < jj + 16; j++) {
    if (j < i)
      break;
    EACH(k, n) c[i][j] += a[i][k] * b[k][j];
  }
}

NEST void tile_position_wraps(int n, matrix c, matrix a, matrix b) {
  uint8_t position = 0;
  for (int jj = 0; jj < n; jj += 16, position += 16)
    EACH(i, n) EACH(p, 16) EACH(k, n) c[i][jj + p] += a[i][k] * b[k][position + p];
}

NEST void collapsed_counter_wraps(int count, int width, int n, matrix c, matrix a, matrix b) {
  uint8_t q = 0;
  for (int p = 0; p < count; p++, q++) {
    int i = q / width, j = q % width;
    EACH(k, n) c[i][j] += a[i][k] * b[k][j];
  }
}

#define LOCAL_SUMS(count, operand, result)                                                         \
  unsigned sums[SIDE];                                                                             \
  EACH(i, n) {                                                                                     \
    EACH(s, count) sums[s] = 0;                                                                    \
    EACH(s, count) EACH(k, n) sums[s] += a[i][k] * operand[k][s];                                  \
    result = sums[s];                                                                              \
  }

NEST void result_wraps(int n, int start, unsigned *c, matrix a,
                       matrix b){LOCAL_SUMS(n, b, EACH(s, n) c[(uint16_t)(start + i * SIDE + s)])}

NEST void result_is_an_operand(int n, int row, unsigned **c, matrix a) {
  LOCAL_SUMS(n, c, EACH(s, n) c[row][s])
}

_Thread_local unsigned own[SIDE][SIDE];
NEST void result_is_thread_local(int n, matrix a){LOCAL_SUMS(n, own, EACH(s, n) own[i][s])}

NEST void sums_are_left_over(int n, matrix c, matrix a, matrix b) {
  LOCAL_SUMS(n - i, b, EACH(s, n) c[i][s])
}

struct row {
  unsigned *cells;
  int length;
};

NEST void result_is_checked_late(int n, struct row *c, matrix a, matrix b) {
  LOCAL_SUMS(n, b, if (!c) exit(0); EACH(s, n) c->cells[i * SIDE + s])
}

NEST void subscript_is_a_minimum(int n, int limit, matrix c, double (*x)[SIDE], unsigned *b) {
  EACH(j, n) EACH(i, n) {
    int most = limit > 200000 ? limit : 200000, value = x[i][j];
    c[i][j] += b[value < most ? value : most];
  }
}

NEST void lengths_select_rows(int n, struct row *a, struct row *b, float *y) {
  EACH(i, n)
  for (int j = a[i].length - i; j < a[i].length; j++)
    EACH(k, b[j].length) y[i * SIDE + j] += a[i].cells[j] * b[j].cells[k];
}

NEST void writes_its_row_numbers(int n, int **out, int *numbers, double **b, double *c, double *w) {
  EACH(i, n) {
    out[i][0] = i;
    EACH(j, n) EACH(k, n) c[i * n + j] += b[numbers[i]][k] * w[k * n + j];
  }
}

#include <sys/mman.h>

DRIVER static struct row *rows_before_a_guard_page(matrix a) {
  enum { PAGE = 1 << 16 };
  char *pages = mmap(0, 2 * PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  mprotect(pages + PAGE, PAGE, PROT_NONE);
  struct row *rows = (struct row *)(pages + PAGE) - N;
  EACH(i, N) rows[i] = (struct row){a[i], N};
  return rows;
}

DRIVER int main(void) {
  matrix a = INTS(0), b = INTS(1), c = INTS(2);
  static double positions[SIDE][SIDE];
  uint8_t *bytes[SIDE];
  unsigned *rows[SIDE];
  double *reals[SIDE];
  int numbers[SIDE], *places[SIDE];
  EACH(i, SIDE) {
    bytes[i] = (uint8_t *)(rows[i] = c[i]);
    reals[i] = (double *)DOUBLES(0) + i * SIDE;
    *(places[i] = &numbers[i]) = 1 << 30;
    EACH(j, SIDE) positions[i][j] = (i * 37 + j * 101) % 4096 * 20;
  }
  RUN(ints, tile_reloads_a_row(n, bytes, b), N);
  RUN(ints, tile_reloads_a_cell(n, c, a, b), N);
  RUN(ints, tile_reads_its_sum(n, rows), N);
  RUN(ints, tiles_end_early(n / 2, n, c, a, b), N);
  RUN(ints, tile_breaks(n, c, a, b), N);
  RUN(ints, tile_position_wraps(n, c, a, b), N);
  RUN(ints, collapsed_counter_wraps(20 * n, n / 2, n, c, a, b), N);
  RUN(ints, result_wraps(n, 0, c[0], a, b), N);
  RUN(ints, result_is_an_operand(n, 3, rows, a), N);
  RUN(ints, (memcpy(own, c, sizeof own), result_is_thread_local(n, a), memcpy(c, own, sizeof own)),
      N);
  RUN(ints, sums_are_left_over(n, c, a, b), N);
  RUN(ints, subscript_is_a_minimum(n, 200100, c, positions, c[0]), N);
  RUN(ints, ({
        struct row *table = rows_before_a_guard_page(a);
        lengths_select_rows(n, table, table, FLOATS(2));
      }),
      N);
  RUN(doubles, writes_its_row_numbers(n, places, numbers, reals, DOUBLES(1), DOUBLES(2)), N);
  result_is_checked_late(N, NULL, a, b);
  return 1;
}
