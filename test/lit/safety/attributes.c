// New loops get a function of their own only where that is known to change nothing.
// DEFINE: %{compile} = %clang -O2 -ffreestanding -Rpass=motzkin -fno-caret-diagnostics -S %s -o -
// DEFINE: %{in_place} = 2>&1 | FileCheck %s --implicit-check-not=sweep.motzkin
// CHECK: remark: rewrote the loop nest

// RUN: %{compile} --target=x86_64-linux-gnu '-DATTRIBUTE=section(".fast")' %{in_place}
// RUN: %{compile} --target=riscv64-unknown-elf -march=rv64gc -DATTRIBUTE=interrupt %{in_place}
// RUN: %{compile} --target=armv7a-none-eabi -w -DATTRIBUTE=interrupt %{in_place}
// RUN: %{compile} --target=x86_64-linux-gnu -DATTRIBUTE=preserve_all %{in_place}
// RUN: %{compile} --target=x86_64-linux-gnu -DSECTION_PRAGMA -DATTRIBUTE= %{in_place}
// RUN: %{compile} --target=x86_64-linux-gnu -fsplit-stack -DATTRIBUTE= %{in_place}

// RUN: %{compile} --target=wasm32 '-DATTRIBUTE=export_name("entry")' \
// RUN:   | FileCheck %s --check-prefix=EXPORT --implicit-check-not=.export_name
// EXPORT: .export_name sweep, entry
// EXPORT: {{^}}sweep.motzkin:

// RUN: %{compile} --target=x86_64-linux-gnu -emit-llvm -fstack-protector-all -mno-red-zone \
// RUN:   '-DATTRIBUTE=target("avx2"),patchable_function_entry(4)' \
// RUN:   | FileCheck %s --check-prefix=INHERITED
// INHERITED: define internal {{.*}} @sweep.motzkin({{.*}}) {{.*}}#[[SET:[0-9]+]]
// INHERITED: attributes #[[SET]] = {{.*}} noredzone {{.*}} sspreq
// INHERITED-NOT: patchable
// INHERITED-SAME: +avx2

#ifdef SECTION_PRAGMA
#pragma clang section text = ".fast"
#endif

int cells[4000][4000], size;

__attribute__((ATTRIBUTE)) void sweep(void) {
  for (int x = 0; x < size; x++)
    for (int y = 0; y < size; y++)
      cells[y][x] *= 5;
}
