// The recipe reaches the next loop and no other, with the loop's location, with or without -g.
// RUN: %motzkin_cc -Wall -Wextra -Werror %front_end %s | %list_recipes | FileCheck %s
// RUN: %motzkin_cc -g %front_end %s | %list_recipes | FileCheck %s

void work(int);

void each_kind(int n) {
  // CHECK: each_kind [[@LINE+2]]:3 tile(32,32) |
#pragma motzkin tile(32, 32)
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      work(j);
  // CHECK-NEXT: each_kind [[@LINE+2]]:3 keep |
#pragma motzkin keep
  while (n-- > 10) {
    // A second back edge must share the ID of the first.
    if (n % 2)
      continue;
    work(n);
  }
  // CHECK-NEXT: each_kind [[@LINE+2]]:3 off |
#pragma motzkin off
  do
    work(n);
  while (n-- > 0);
}

void unbraced(int n) {
  for (int i = 0; i < n; i++)
  // CHECK-NEXT: unbraced [[@LINE+2]]:5 reverse(1) |
#pragma motzkin reverse(1)
    for (int j = 0; j < n; j++)
      work(j);
  if (n > 4)
  // CHECK-NEXT: unbraced [[@LINE+2]]:5 skew(2,1,-1) tile(4) |
#pragma motzkin skew(2, 1, -1) tile(4)
    for (int j = 0; j < n; j++)
      work(j);
  else
  // CHECK-NEXT: unbraced [[@LINE+2]]:5 auto |
#pragma motzkin auto
    for (int j = 0; j < n; j++)
      work(-j);
}

void labelled(int n) {
  switch (n) {
  default:
    // CHECK-NEXT: labelled [[@LINE+2]]:5 tile(2) |
#pragma motzkin tile(2)
    for (int i = 0; i < 9; i++)
      work(i);
  }
}

// A loop that never repeats has no metadata; its recipe must not pass to the loop around it.
void no_back_edge(int n) {
  for (int i = 0; i < n; i++) {
#pragma motzkin reverse(1)
    do
      work(i);
    while (0);
  }
}

// CHECK-NEXT: 7 loops
