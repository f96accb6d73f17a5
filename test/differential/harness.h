/* What the generated files and the harness share. */
#ifndef HARNESS_H
#define HARNESS_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Each array takes 96 MiB of address space. */
enum { MAX_VALUES = 80, MAX_ARRAYS = sizeof(void *) == 8 ? 16 : 6 };

/* Signed elements start small, so that the nests cannot overflow them. Addresses are left to
 * the caller, and not compared. */
typedef enum { REAL, SIGNED, UNSIGNED, BOOLEAN, ADDRESS } scalar_kind;

typedef struct {
  uint64_t values[MAX_VALUES];
  /* In scalars. Arrays in the same buffer overlap, and have the same type. */
  struct {
    size_t buffer, offset, length;
  } arrays[MAX_ARRAYS];
} nest_input;

enum {
  TRACED = 1,     /* the reference reports each access to touch() */
  TINY_DATA = 2,  /* all elements are whole numbers from -4 to 4, so that sums are exact */
  NEVER_NULL = 4, /* an unused array is inaccessible but not null, so offsets may be added to it */
};

typedef struct {
  int number;
  void (*call)(int is_tested, const uint64_t *values, void *const *arrays);
  unsigned flags;
  struct {
    scalar_kind kind;
    size_t size;
  } scalars[MAX_ARRAYS];
  const nest_input *inputs;
  int input_count;
} nest_entry;

/* Ends in an entry without a call. */
extern const nest_entry nests[];

extern const int lookup[16];

/* Both add to the checksum of the current call, in a way that depends on their order. */
void observe(uint64_t value);
void observe_real(double value);

/* Notes that the reference uses these bytes, and returns their address. */
void *touch(const void *address, size_t size);

/* For a caller that prepares an array: stores those of the bytes that the nest is given. */
void put(void *address, const void *bytes, size_t size);

/* Gives the nest these bytes of an array, whether or not the reference uses them. */
void keep(const void *address, size_t size);

/* For the conditions of loops that cannot be modelled. again() overwrites the free stack. */
extern volatile int rounds;
int again(int round);

#ifdef __cplusplus
}
#endif

#endif
