// RUN: %motzkin_cc %front_end %s | %list_recipes | FileCheck %s

// Preprocessing expands the macros in a recipe, so that its output compiles alike.
// RUN: %motzkin_cc -E %s -o %t.i
// RUN: FileCheck %s --check-prefix=PREPROCESSED < %t.i
// RUN: %motzkin_cc %front_end %t.i | %list_recipes | FileCheck %s
// PREPROCESSED: {{^}}#pragma motzkin tile(32,16) unroll_jam(1,4){{$}}

#define ROWS (32)
#define COLUMNS 0x10u
#define JAM unroll_jam(1, 4)
#define PRAGMA(text) _Pragma(#text)
#define SAME(code) code
#define TWO_LOOPS(n)                                                                               \
  PRAGMA(motzkin tile(2)) for (int i = 0; i < (n); i++) work(i);                                   \
  for (int i = 0; i < (n); i++)                                                                    \
    work(i);

void work(int);

void expanded(int n) {
  // CHECK: expanded [[@LINE+2]]:3 tile(32,16) unroll_jam(1,4) |
#pragma motzkin tile(ROWS, COLUMNS) JAM // A comment is not part of the recipe.
  for (int i = 0; i < n; i++)
    work(i);
}

void pragma_operator(int n) {
  // CHECK-NEXT: pragma_operator [[@LINE+1]]:{{[0-9]+}} reverse(1) |
  _Pragma("motzkin reverse(1)") for (int i = 0; i < n; i++) work(i);
  // CHECK-NEXT: pragma_operator [[@LINE+1]]:{{[0-9]+}} tile(32) |
  SAME(PRAGMA(motzkin tile(ROWS)) for (int i = 0; i < n; i++) work(i);)
  // CHECK-NEXT: pragma_operator [[@LINE+1]]:{{[0-9]+}} tile(2) |
  TWO_LOOPS(n)
}

// CHECK-NEXT: 4 loops
