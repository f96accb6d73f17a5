// On Windows, a call in a handler needs a bundle, and a block that calls without one is deleted.
// RUN: %clangxx --target=x86_64-pc-windows-msvc -fcxx-exceptions -fexceptions -O2 -Rpass=motzkin \
// RUN:   -Rpass-missed=motzkin -fno-caret-diagnostics -S %s -o %t.s 2>&1 | FileCheck %s
// RUN: FileCheck %s --check-prefix=CODE --implicit-check-not=.motzkin < %t.s
// CODE: {{^}}"?catch${{.*}}recover
// CODE: addps

float cells[400][400];
void work();
extern "C" float sinf(float);

void recover(int n) {
  try {
    work();
  } catch (...) {
    // CHECK: :[[@LINE+1]]:5: remark: rewrote
    for (int x = 0; x < n; x++)
      for (int y = 0; y < n; y++)
        cells[y][x] += 3;
  }
}

void recover_with_call(int n) {
  try {
    work();
  } catch (...) {
    // CHECK: remark: left {{.*}} 'sinf' depends on the function or handler
    for (int x = 0; x < n; x++)
      for (int y = 0; y < n; y++)
        cells[y][x] = sinf(cells[y][x]);
  }
}
