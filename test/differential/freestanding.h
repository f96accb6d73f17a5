/* The part of the C library that the harness needs, for Linux on AArch64 and i386. */
#ifndef FREESTANDING_H
#define FREESTANDING_H

#include <stddef.h>

enum { PROT_NONE = 0, PROT_READ = 1, PROT_WRITE = 2, MAP_PRIVATE = 2, MAP_ANONYMOUS = 0x20 };
#define MAP_FAILED NULL

/* Bits of FPSR or MXCSR. */
#ifdef __aarch64__
enum { FE_INVALID = 1, FE_DIVBYZERO = 2 };
#else
enum { FE_INVALID = 1, FE_DIVBYZERO = 4 };
#endif

long write(int file, const void *data, size_t size);
void *mmap(void *address, size_t size, int protection, int flags, int file, long offset);
int mprotect(void *address, size_t size, int protection);
void *malloc(size_t size);
void free(void *block);
int feclearexcept(int exceptions);
int fetestexcept(int exceptions);
void *memcpy(void *to, const void *from, size_t size);
void *memset(void *to, int byte, size_t size);
int memcmp(const void *left, const void *right, size_t size);
size_t strlen(const char *text);

#endif
