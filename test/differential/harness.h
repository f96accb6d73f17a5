#ifndef HARNESS_H
#define HARNESS_H

#include <stddef.h>
#include <stdint.h>

enum { MAX_VALUES = 20, MAX_ARRAYS = 5 };

/* Signed elements start small, so that the nests cannot overflow them. */
typedef enum { DOUBLE, FLOAT, SMALL_INT, SMALL_SHORT, ANY_BITS } element_kind;

typedef struct {
  uint64_t values[MAX_VALUES];
  /* In elements. Arrays in the same buffer overlap. */
  struct {
    size_t buffer, offset, length;
  } arrays[MAX_ARRAYS];
} nest_input;

typedef struct {
  int number;
  void (*call)(const uint64_t *values, void *const *arrays);
  element_kind kind;
  size_t element_size;
  const nest_input *inputs;
  int input_count;
} nest_entry;

/* Ends in an entry without a call. */
extern const nest_entry nests[];

/* Both add to the checksum of the current input, in a way that depends on their order. */
void observe(uint64_t value);
void observe_real(double value);

#endif
