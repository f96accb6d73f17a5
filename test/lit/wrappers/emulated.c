// REQUIRES: lld, qemu
// Rewritten code runs right on other targets. It has no C library, so that none need be installed.

// DEFINE: %{build} = %motzkin_cc %cflags -Rpass=motzkin -static -nostdlib -fuse-ld=lld \
// DEFINE:   %s %S/Inputs/nest.c %S/Inputs/main.c -o %t
// RUN: %{build} --target=aarch64-linux-gnu 2>&1 | %rewritten
// RUN: qemu-aarch64 %t
// RUN: %{build} --target=i686-linux-gnu -mstackrealign 2>&1 | %rewritten
// RUN: qemu-i386 %t

int main(int count, char **arguments);

void _start(void) {
  int status = main(1, 0);
#ifdef __aarch64__
  __asm__ volatile("mov w0, %w0; mov x8, 93 /* exit */; svc 0" : : "r"(status));
#else
  __asm__ volatile("int $0x80" : : "a"(1 /* exit */), "b"(status));
#endif
}
