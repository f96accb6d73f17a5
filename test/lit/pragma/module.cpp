// A C++20 module keeps its recipes, for its own object and for the files that import it.
// RUN: rm -rf %t && split-file %s %t && cd %t
// RUN: %motzkin_cxx -std=c++20 -O1 --precompile nests.cppm -o nests.pcm
// RUN: %motzkin_cxx -std=c++20 %front_end nests.pcm | %list_recipes | FileCheck %s --check-prefix=OWN
// RUN: %motzkin_cxx -std=c++20 %front_end -fmodule-file=nests=nests.pcm user.cpp | %list_recipes | FileCheck %s

// OWN:      {{.*}}plain{{.*}} 5:3 tile(2) |
// OWN-NEXT: 1 loops
// CHECK:      {{.*}}generic{{.*}} 10:3 tile(3) |
// CHECK-NEXT: 1 loops

//--- nests.cppm
export module nests;
void work(int);
export void plain(int n) {
#pragma motzkin tile(2)
  for (int i = 0; i < n; i++)
    work(i);
}
export template <class T> void generic(T n) {
#pragma motzkin tile(3)
  for (T i = 0; i < n; i++)
    work(i);
}

//--- user.cpp
import nests;
void user(int n) { generic(n); }
