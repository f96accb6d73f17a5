// libc++'s hardening traps, and its `mdspan` has strides that are known only at run time.
// REQUIRES: libcxx
// DEFINE: %{libcxx} = %both_paths -std=c++23 -stdlib=libc++ -lc++
// RUN: %{libcxx} auto | %all_rewritten
// RUN: %{libcxx} -D_LIBCPP_HARDENING_MODE=_LIBCPP_HARDENING_MODE_FAST auto | %all_rewritten
// CHECK-COUNT-2: remark: rewrote
#include "Inputs/cases.h"
#include <array>
#include <csetjmp>
#include <csignal>
#include <mdspan>
#include <span>

using Extents = std::dextents<int, 2>;
using View = std::mdspan<double, Extents, std::layout_stride>;

NEST void spans(int n, std::span<double> a) {
  for (int j = 0; j < n; j++)
    for (int i = 1; i < n; i++)
      a[i * n + j] += 0.5 * a[(i - 1) * n + j];
}

NEST void views(int n, View c, View a, View b) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      for (int k = 0; k < n; k++)
        c[i, j] += a[i, k] * b[k, j];
}

DRIVER static View view(double *cells, int rows, int step) {
  return {cells, {Extents(rows, N), std::array{step * N, step}}};
}

static sigjmp_buf resume;
DRIVER static void on_signal(int) { siglongjmp(resume, 1); }
#define SURVIVE(call) (sigsetjmp(resume, 1) ? (void)puts("stopped") : (call))

DRIVER int main() {
  signal(SIGILL, on_signal);
  signal(SIGTRAP, on_signal);
  HOLDS(spans(N, {A, N * N}));
  FAILS(views(N, view(C, N, 2), view(A, N, 1), view(B, N, 1)));
#if _LIBCPP_HARDENING_MODE == _LIBCPP_HARDENING_MODE_FAST
  FAILS(SURVIVE(spans(N, {A, N * N - N / 2})));
  FAILS(SURVIVE(views(N, view(C, N, 1), view(A, N / 2, 1), view(B, N, 1))));
  EITHER(views(N, view(C, N, 1), view(A, N, 1), view(B, N, 1)));
#else
  HOLDS(views(N, view(C, N, 1), view(A, N, 1), view(B, N, 1)));
#endif
}
