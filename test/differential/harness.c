/* Runs each nest and its reference on each input, and compares them.
 *
 * A nest's line has its number, a word for each input, and how often new loops were entered:
 *
 *   41 :same :idle :wrong :raised ran 6
 *
 * The colon is printed between the reference and the nest, so it tells which of them crashed.
 * The argument, if any, is how many nests to skip. */
#include "harness.h"

#if __STDC_HOSTED__
#include <fenv.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>
#else
#include "freestanding.h"
#endif

/* Each region lies between two inaccessible ones. */
enum { REGION = 1 << 24, STRIDE = 2 * REGION };
enum { INITIAL, EXPECTED, ACTUAL, COPIES };
static const size_t ARENA = (size_t)COPIES * MAX_ARRAYS * STRIDE + REGION;

const int lookup[16] = {3, 14, 7, 7, 0, 12, 9, 1, 15, 4, 4, 10, 2, 8, 13, 5};

volatile int rounds = 2;

/* Incremented by code compiled with -motzkin-count-runs. */
uint64_t motzkin_runs;

static uint64_t checksum;
static char *arena;

/* In bytes. The reference uses the part from `first` to before `end`. */
static struct {
  size_t size, first, end;
} buffers[MAX_ARRAYS];

/* Where the nest has its copy of that part. */
static struct {
  char *first, *end;
} given[MAX_ARRAYS];

static char *region(int copy, size_t buffer) {
  return arena + REGION + (copy * MAX_ARRAYS + buffer) * STRIDE;
}

static void print(const char *text) {
  for (size_t length = strlen(text); length > 0;) {
    long written = write(1, text, length);
    if (written <= 0)
      __builtin_trap();
    text += written;
    length -= written;
  }
}

static void print_number(size_t number) {
  char digits[24] = {0}, *first = digits + sizeof digits - 1;
  do
    *--first = (char)('0' + number % 10);
  while ((number /= 10) != 0);
  print(first);
}

void observe(uint64_t value) {
  checksum = (checksum ^ value) * 0x9E3779B97F4A7C15U + 1;
  checksum ^= checksum >> 29;
}

/* C leaves open which NaN an operation gives, and which zero fmax does. */
static uint64_t canonical_bits(double value) {
  uint64_t bits = value != value;
  if (value < 0 || value > 0)
    memcpy(&bits, &value, sizeof bits);
  return bits;
}

void observe_real(double value) { observe(canonical_bits(value)); }

static int is_in_copy(int copy, const void *address) {
  return (uintptr_t)address - (uintptr_t)region(copy, 0) < (size_t)MAX_ARRAYS * STRIDE;
}

static int is_in_arena(const void *address) {
  return (uintptr_t)address - (uintptr_t)arena < ARENA;
}

void *touch(const void *address, size_t size) {
  if (!is_in_arena(address))
    return (void *)address;
  size_t place = (uintptr_t)address - (uintptr_t)region(EXPECTED, 0);
  size_t buffer = place / STRIDE, first = place % STRIDE;
  if (buffer >= MAX_ARRAYS || first + size > buffers[buffer].size)
    __builtin_trap();
  if (first < buffers[buffer].first)
    buffers[buffer].first = first;
  if (first + size > buffers[buffer].end)
    buffers[buffer].end = first + size;
  return (void *)address;
}

void keep(const void *address, size_t size) {
  if (size > 0 && is_in_copy(EXPECTED, address))
    touch(address, size);
}

void put(void *address, const void *bytes, size_t size) {
  int is_given = !is_in_arena(address) || is_in_copy(EXPECTED, address);
  for (int k = 0; k < MAX_ARRAYS && !is_given; k++)
    is_given = (char *)address >= given[k].first && (char *)address < given[k].end;
  if (is_given)
    memcpy(address, bytes, size);
}

int again(int round) {
  volatile uint64_t scratch[1024];
  for (size_t k = 0; k < sizeof scratch / sizeof *scratch; k++)
    scratch[k] = 0x4141414141414141U;
  return round < rounds;
}

/* Reals are never zero, so that a division raises no exception. */
static void fill(char *data, size_t size, scalar_kind kind, size_t width, int is_tiny,
                 uint64_t seed) {
  for (char *at = data; at < data + size; at += width) {
    seed = seed * 6364136223846793005U + 1;
    double real = ((int32_t)(seed >> 32) + 0.3) * 0x1p-31;
    if (is_tiny)
      real = (int)(4 * real) + (real < 0 ? -1 : 1);
    int64_t whole = (int)(is_tiny ? real : 100 * real);
    if (kind == UNSIGNED)
      whole = is_tiny ? (int64_t)(seed >> 62) : (int64_t)(seed ^ seed >> 32);
    else if (kind == BOOLEAN)
      whole = real > 0;

    if (kind == REAL && width == sizeof(double))
      *(double *)at = real;
    else if (kind == REAL)
      *(float *)at = (float)real;
    else if (width == 8)
      *(int64_t *)at = whole;
    else if (width == 4)
      *(int32_t *)at = (int32_t)whole;
    else if (width == 2)
      *(int16_t *)at = (int16_t)whole;
    else
      *at = (char)whole;
  }
}

static int agree(const char *left, const char *right, size_t size, scalar_kind kind, size_t width) {
  if (kind == ADDRESS || memcmp(left, right, size) == 0)
    return 1;
  if (kind != REAL)
    return 0;
  for (size_t k = 0; k < size / width; k++) {
    double x = width == sizeof(double) ? ((const double *)left)[k] : ((const float *)left)[k];
    double y = width == sizeof(double) ? ((const double *)right)[k] : ((const float *)right)[k];
    if (canonical_bits(x) != canonical_bits(y))
      return 0;
  }
  return 1;
}

static void prepare_buffers(const nest_entry *nest, const nest_input *input) {
  memset(buffers, 0, sizeof buffers);
  for (int k = 0; k < MAX_ARRAYS; k++) {
    size_t end = (input->arrays[k].offset + input->arrays[k].length) * nest->scalars[k].size;
    if (end > buffers[input->arrays[k].buffer].size)
      buffers[input->arrays[k].buffer].size = end;
  }
  for (int k = 0; k < MAX_ARRAYS; k++) {
    size_t size = buffers[k].size;
    fill(region(INITIAL, k), size, nest->scalars[k].kind, nest->scalars[k].size,
         (nest->flags & TINY_DATA) != 0, k + size);
    memcpy(region(EXPECTED, k), region(INITIAL, k), size);
    buffers[k].first = nest->flags & TRACED ? size : 0;
    buffers[k].end = nest->flags & TRACED ? 0 : size;
  }
}

typedef struct {
  uint64_t checksum;
  int exceptions;
} effects;

/* `starts` has the address of each buffer, or null. */
static effects call(const nest_entry *nest, const nest_input *input, char *const *starts,
                    int is_tested) {
  void *arrays[MAX_ARRAYS];
  for (int k = 0; k < MAX_ARRAYS; k++) {
    char *start = starts[input->arrays[k].buffer];
    arrays[k] = start ? start + input->arrays[k].offset * nest->scalars[k].size : NULL;
  }
  checksum = 0;
  feclearexcept(FE_DIVBYZERO | FE_INVALID);
  nest->call(is_tested, input->values, arrays);
  return (effects){checksum, fetestexcept(FE_DIVBYZERO | FE_INVALID)};
}

static size_t used_size(int buffer) {
  return buffers[buffer].end > buffers[buffer].first ? buffers[buffer].end - buffers[buffer].first
                                                     : 0;
}

/* Gives the nest only the bytes that the reference used, with a guard page just before or just
 * after them, and a null pointer for a buffer that it did not use. Returns null if all is well. */
static const char *test(const nest_entry *nest, const nest_input *input, effects expected,
                        int at_end) {
  char *starts[MAX_ARRAYS];
  for (int k = 0; k < MAX_ARRAYS; k++) {
    char *used = region(ACTUAL, k) + (at_end ? REGION - used_size(k) : 0);
    memcpy(used, region(INITIAL, k) + buffers[k].first, used_size(k));
    given[k].first = used;
    given[k].end = used + used_size(k);
    starts[k] = used - buffers[k].first;
    if (used_size(k) == 0 && nest->flags & TRACED)
      starts[k] = nest->flags & NEVER_NULL ? region(ACTUAL, k) + REGION : NULL;
  }
  effects actual = call(nest, input, starts, 1);
  for (int k = 0; k < MAX_ARRAYS; k++)
    if (used_size(k) > 0 &&
        !agree(starts[k] + buffers[k].first, region(EXPECTED, k) + buffers[k].first, used_size(k),
               nest->scalars[k].kind, nest->scalars[k].size))
      return "wrong";
  if (actual.checksum != expected.checksum)
    return "wrong";
  return actual.exceptions & ~expected.exceptions ? "raised" : NULL;
}

static int run_input(const nest_entry *nest, const nest_input *input) {
  prepare_buffers(nest, input);
  char *starts[MAX_ARRAYS];
  for (int k = 0; k < MAX_ARRAYS; k++)
    starts[k] = region(EXPECTED, k);
  effects expected = call(nest, input, starts, 0);
  int is_idle = expected.checksum == 0;
  for (int k = 0; k < MAX_ARRAYS; k++)
    is_idle = is_idle && memcmp(starts[k], region(INITIAL, k), buffers[k].size) == 0;

  print(" :");
  const char *problem = test(nest, input, expected, 1);
  if (!problem)
    problem = test(nest, input, expected, 0);
  print(problem ? problem : is_idle ? "idle" : "same");
  return problem == NULL;
}

static int map_arena(void) {
  arena = mmap(NULL, ARENA, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (arena == MAP_FAILED)
    return 0;
  for (int copy = 0; copy < COPIES; copy++)
    for (int k = 0; k < MAX_ARRAYS; k++)
      if (mprotect(region(copy, k), REGION, PROT_READ | PROT_WRITE) != 0)
        return 0;
  return 1;
}

int main(int count, char **arguments) {
  int skipped = 0, status = 0;
  for (const char *digit = count > 1 ? arguments[1] : ""; *digit; digit++)
    skipped = 10 * skipped + *digit - '0';
  if (!map_arena())
    return 2;
  for (const nest_entry *nest = nests + skipped; nest->call; nest++) {
    print_number(nest->number);
    motzkin_runs = 0;
    for (int k = 0; k < nest->input_count; k++)
      status |= !run_input(nest, &nest->inputs[k]);
    print(" ran ");
    print_number(motzkin_runs);
    print("\n");
  }
  return status;
}
