/* Stands in for the C library under QEMU, so that no cross library need be installed. */
#include "freestanding.h"

#include <stdint.h>

#ifdef __aarch64__
enum { WRITE = 64, MMAP = 222, MPROTECT = 226 };

__asm__(".globl _start, system_call\n"
        "_start: ldr w0, [sp]; add x1, sp, 8; bl main; mov x8, 93 /* exit */; svc 0\n"
        "system_call: mov x8, x6; svc 0; ret");

static unsigned get_status(void) { return __builtin_arm_rsr64("fpsr"); }
static void set_status(unsigned status) { __builtin_arm_wsr64("fpsr", status); }
#else
enum { WRITE = 4, MMAP = 192, MPROTECT = 125 };

__asm__(".globl _start, system_call\n"
        "_start: mov (%esp), %eax; lea 4(%esp), %ecx; sub $8, %esp; push %ecx; push %eax\n"
        "  call main; mov %eax, %ebx; mov $1 /* exit */, %eax; int $0x80\n"
        "system_call: push %ebx; push %esi; push %edi; push %ebp\n"
        "  mov 20(%esp), %ebx; mov 24(%esp), %ecx; mov 28(%esp), %edx; mov 32(%esp), %esi\n"
        "  mov 36(%esp), %edi; mov 40(%esp), %ebp; mov 44(%esp), %eax; int $0x80\n"
        "  pop %ebp; pop %edi; pop %esi; pop %ebx; ret");

static unsigned get_status(void) { return __builtin_ia32_stmxcsr(); }
static void set_status(unsigned status) { __builtin_ia32_ldmxcsr(status); }
#endif

void *system_call(const void *a, long b, long c, long d, long e, long f, long number);

long write(int file, const void *data, size_t size) {
  /* NOLINTNEXTLINE(performance-no-int-to-ptr): the kernel takes both in the same register. */
  return (long)system_call((void *)(long)file, (long)data, (long)size, 0, 0, 0, WRITE);
}

void *mmap(void *address, size_t size, int protection, int flags, int file, long offset) {
  void *memory = system_call(address, (long)size, protection, flags, file, offset, MMAP);
  return (uintptr_t)memory > (uintptr_t)-4096 ? MAP_FAILED : memory;
}

int mprotect(void *address, size_t size, int protection) {
  return system_call(address, (long)size, protection, 0, 0, 0, MPROTECT) ? -1 : 0;
}

/* New loops may ask for buffers, and must do without. */
void *malloc(size_t size) {
  static unsigned calls;
  return ++calls % 4 ? mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)
                     : NULL;
}

void free(void *block) { (void)block; }

int *__errno_location(void) { /* NOLINT(bugprone-reserved-identifier) */
  static int number;
  return &number;
}

int feclearexcept(int exceptions) {
  set_status(get_status() & ~exceptions);
  return 0;
}

int fetestexcept(int exceptions) { return (int)get_status() & exceptions; }

void *memcpy(void *to, const void *from, size_t size) {
  for (size_t k = 0; k < size; k++)
    ((char *)to)[k] = ((const char *)from)[k];
  return to;
}

void *memmove(void *to, const void *from, size_t size) {
  if ((uintptr_t)to <= (uintptr_t)from)
    return memcpy(to, from, size);
  while (size-- > 0)
    ((char *)to)[size] = ((const char *)from)[size];
  return to;
}

void *memset(void *to, int byte, size_t size) {
  for (size_t k = 0; k < size; k++)
    ((char *)to)[k] = (char)byte;
  return to;
}

int memcmp(const void *left, const void *right, size_t size) {
  const unsigned char *x = left, *y = right;
  for (size_t k = 0; k < size; k++)
    if (x[k] != y[k])
      return x[k] - y[k];
  return 0;
}

size_t strlen(const char *text) {
  size_t length = 0;
  while (text[length])
    length++;
  return length;
}

#ifdef __i386__
/* The compiler calls these for 64-bit division, as in the bounds of new loops.
 * NOLINTBEGIN(bugprone-reserved-identifier) */
uint64_t __udivdi3(uint64_t x, uint64_t y) {
  uint64_t quotient = 0;
  for (int shift = 63; shift >= 0; shift--)
    if (x >> shift >= y) {
      x -= y << shift;
      quotient |= (uint64_t)1 << shift;
    }
  return quotient;
}

int64_t __divdi3(int64_t x, int64_t y) {
  uint64_t quotient = __udivdi3(x < 0 ? -(uint64_t)x : x, y < 0 ? -(uint64_t)y : y);
  return (int64_t)((x < 0) != (y < 0) ? -quotient : quotient);
}

uint64_t __umoddi3(uint64_t x, uint64_t y) { return x - __udivdi3(x, y) * y; }
int64_t __moddi3(int64_t x, int64_t y) { return x - __divdi3(x, y) * y; }
/* NOLINTEND(bugprone-reserved-identifier) */
#endif
