// One set of flags serves the compiler, the assembler and the linker, with and without LTO. The
// nest is rewritten once: not again at link time, and not only there.
// REQUIRES: lld
// DEFINE: %{flags} = -O2 -Werror -Rpass=motzkin -mllvm '-motzkin-transform=permute(2,1)'
// DEFINE: %{lto} =
// DEFINE: %{build_and_run} = \
// DEFINE:   %motzkin_cc %{flags} %{lto} -c %s -o %t.o 2>&1 | FileCheck %s && \
// DEFINE:   %motzkin_cc %{flags} %{lto} -c %t.S -o %t.start.o 2>&1 | count 0 && \
// DEFINE:   %motzkin_cc %{flags} %{lto} -fuse-ld=lld %t.o %t.start.o -o %t 2>&1 | count 0 && %t

// RUN: echo '.section .note.GNU-stack, "", %%progbits' > %t.S
// RUN: %{build_and_run}
// REDEFINE: %{lto} = -flto
// RUN: %{build_and_run}
// REDEFINE: %{lto} = -flto=thin
// RUN: %{build_and_run}

__attribute__((noinline)) void fill(int n, int a[n][n]) {
  // CHECK: :[[@LINE+2]]:3: remark: {{.*}}[-Rpass=motzkin]
  // CHECK-NOT: remark:
  for (int i = 0; i < n; i++)
    for (int j = 0; j <= i; j++)
      a[j][i] = 10 * i + j;
}

int main(int count, char **arguments) {
  static int a[4][4];
  fill(3 + count, a);
  return !(a[1][3] == 31 && a[3][1] == 0);
}
