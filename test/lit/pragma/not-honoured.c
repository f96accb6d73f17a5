// Recipes that the pass will never see are warnings at the loop, without -g too.
// RUN: %motzkin_cc -O0 -c %s -o %t.o 2>&1 | FileCheck %s --check-prefixes=CHECK,O0 --implicit-check-not=warning:
// RUN: %motzkin_cc %front_end %s 2>&1 >/dev/null | FileCheck %s --check-prefixes=CHECK,O1 --implicit-check-not=warning:
// RUN: %motzkin_cc -O0 -c %s -o %t.o -Wno-pass-failed 2>&1 | FileCheck %s --implicit-check-not=warning:

void tail_of_do(int n) {
  do
    n--;
#pragma motzkin keep
  // CHECK: not-honoured.c:[[@LINE+1]]:3: warning: '#pragma motzkin' is ignored: this does not start a loop
  while (n > 0);
}

__attribute__((optnone)) void unoptimized(int n, int *a) {
#pragma motzkin tile(4)
  // O0: not-honoured.c:[[@LINE+2]]:3: warning: '#pragma motzkin tile(4)' is not honoured: loops are transformed only at -O1 and above
  // O1: not-honoured.c:[[@LINE+1]]:3: warning: '#pragma motzkin tile(4)' is not honoured: optimization is off for this function
  for (int i = 0; i < n; i++)
    a[i] = 0;
#pragma motzkin off
  for (int i = 0; i < n; i++)
    a[i] = 1;
}

void jammed(int n, int *a) {
#pragma unroll_and_jam
  for (int i = 0; i < n; i++)
#pragma motzkin reverse(1)
    // O0: not-honoured.c:[[@LINE+2]]:5: warning: {{.*}} unroll_and_jam directive takes this loop
    // O1: not-honoured.c:[[@LINE+1]]:5: warning: {{.*}} unroll_and_jam directive takes this loop
    for (int j = 0; j < n; j++)
      a[j] += i;
}
