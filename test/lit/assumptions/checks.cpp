// `at` throws, and a hardened `[]` aborts, after the same stores as without the pass.
// RUN: %both_paths -lstdc++ -D_GLIBCXX_ASSERTIONS auto | %all_rewritten
// CHECK-COUNT-3: remark: rewrote
#include "Inputs/matrices.h"
#include <csetjmp>
#include <csignal>
#include <stdexcept>

NEST void flat(size_t n, Row &c, const Row &a, const Row &b) {
  for (size_t i = 0; i < n; i++)
    for (size_t j = 0; j < n; j++)
      for (size_t k = 0; k < n; k++)
        c.at(i * n + j) += a.at(i * n + k) * b.at(k * n + j);
}

NEST void nested(int n, Matrix &c, const Matrix &a, const Matrix &b) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      for (int k = 0; k < n; k++)
        c.at(i).at(j) += a.at(i).at(k) * b.at(k).at(j);
}

NEST void hardened(int n, Matrix &a) {
  for (int j = 0; j < n; j++)
    for (int i = 1; i < n; i++)
      a[i][j] += 0.5 * a[i - 1][j];
}

static sigjmp_buf resume;
DRIVER static void on_signal(int) { siglongjmp(resume, 1); }

template <class Call> DRIVER static void attempt(const Matrix &result, Call call) {
  try {
    if (sigsetjmp(resume, 1))
      puts("aborted");
    else
      call();
  } catch (const std::out_of_range &error) {
    puts(error.what());
  }
  publish(result);
}
#define ATTEMPT(result, call) attempt(result, [&] { call; })

DRIVER int main() {
  signal(SIGABRT, on_signal);
  freopen("/dev/null", "w", stderr);

  fill_doubles(CELLS);
  Matrix flats{Row(A, A + N * N), Row(B, B + N * N), Row(C, C + N * N)};
  HOLDS(ATTEMPT(flats, flat(N, flats[2], flats[0], flats[1])));
  flats[0].resize(N * N / 2);
  FAILS(ATTEMPT(flats, flat(N, flats[2], flats[0], flats[1])));

  Matrix a = make_matrix(), b = make_matrix(), c = make_matrix();
  HOLDS(ATTEMPT(c, nested(N, c, a, b)));
  HOLDS(ATTEMPT(a, hardened(N, a)));
  FAILS(ATTEMPT(c, nested(N + 1, c, a, b)));
  a[N / 2].pop_back();
  FAILS(ATTEMPT(c, nested(N, c, a, b)));
  FAILS(ATTEMPT(a, hardened(N, a)));
  HOLDS(ATTEMPT(c, nested(N - 1, c, a, b)));
}
