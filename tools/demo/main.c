/* Runs triangle.c as clang compiled it and as Motzkin did, and compares results and times. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { N = 2003, REPEATS = 9 };

typedef void kernel(int n, double a[n][n], const double b[n][n]);
kernel update_plain, update_motzkin;

static double seconds(kernel *update, double *a, const double *b) {
  clock_t start = clock();
  update(N, (double (*)[N])a, (const double (*)[N])b);
  return (double)(clock() - start) / CLOCKS_PER_SEC;
}

int main(void) {
  const size_t cells = (size_t)N * N;
  double *plain = malloc(3 * cells * sizeof *plain);
  if (!plain) {
    perror("demo");
    return 1;
  }
  double *motzkin = plain + cells, *added = motzkin + cells;
  for (size_t cell = 0; cell < cells; cell++) {
    plain[cell] = motzkin[cell] = (double)(cell % 89) / 7;
    added[cell] = (double)(cell % 97) / 3;
  }

  double before = 1e9, after = 1e9;
  for (int repeat = 0; repeat < REPEATS; repeat++) {
    double time = seconds(update_plain, plain, added);
    before = time < before ? time : before;
    time = seconds(update_motzkin, motzkin, added);
    after = time < after ? time : after;
  }
  int differ = memcmp((char *)plain, (char *)motzkin, cells * sizeof *plain) != 0;
  printf("The results %s.\n", differ ? "DIFFER" : "agree, bit for bit");
  printf("At n = %d: -O3 %.2f ms, with Motzkin %.2f ms, a speed-up of %.1f.\n", N, before * 1e3,
         after * 1e3, before / after);
  free(plain);
  return differ;
}
