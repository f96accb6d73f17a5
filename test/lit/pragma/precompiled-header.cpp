// RUN: %motzkin_cxx %front_end %s | %list_recipes | FileCheck %s
// RUN: %motzkin_cxx -O1 -Werror -x c++-header %S/Inputs/generic.h -o %t.pch
// RUN: %motzkin_cxx %front_end -include-pch %t.pch %s | %list_recipes | FileCheck %s

// CHECK:      {{.*}}in_templateILi5E{{.*}} 8:3 tile(2) |
// CHECK-NEXT: {{.*}}in_templateILi6E{{.*}} 8:3 tile(2) |
// CHECK-NEXT: {{.*}}in_inline{{.*}} 14:3 tile(3) |
// CHECK-NEXT: {{.*}}in_lambda{{.*}} 22:7 tile(4) |
// CHECK-NEXT: 4 loops

#include "Inputs/generic.h"

void user(int n) {
  in_template<5>();
  uses_template();
  in_inline(n);
  Box<int>().in_lambda(n);
}
