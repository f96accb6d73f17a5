/* Prints a line for each nest: its number, then a checksum for each input, or how it died. */
#include "harness.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

enum { REGION = 16 << 20, MARGIN = 64, CPU_SECONDS = 5 };

const int lookup[16] = {3, 14, 7, 7, 0, 12, 9, 1, 15, 4, 4, 10, 2, 8, 13, 5};

static uint64_t checksum;
static char *regions[MAX_ARRAYS];

void observe(uint64_t value) {
  checksum = (checksum ^ value) * 0x9E3779B97F4A7C15U;
  checksum ^= checksum >> 29;
}

/* C leaves open which NaN an operation gives, and which zero fmax does. */
void observe_real(double value) {
  uint64_t bits = value != value;
  if (value < 0 || value > 0)
    memcpy(&bits, &value, sizeof bits);
  observe(bits);
}

static void fill(char *element, const nest_entry *nest, uint64_t bits) {
  double real = (double)(int64_t)bits * 0x1p-63;
  if (nest->kind == DOUBLE)
    *(double *)element = real;
  else if (nest->kind == FLOAT)
    *(float *)element = (float)real;
  else if (nest->kind == SMALL_INT)
    *(int *)element = (int)(100 * real);
  else if (nest->kind == SMALL_SHORT)
    *(short *)element = (short)(100 * real);
  else
    for (size_t k = 0; k < nest->element_size; k++)
      element[k] = (char)(bits >> (56 - 8 * k));
}

typedef struct {
  char *data;    /* what the nest may use */
  char *watched; /* that and a margin, where a stray write shows in the checksum */
  size_t size;   /* of what is watched */
} buffer;

/* One end of the buffer touches a page where a stray read faults too. */
static buffer allocate(char *region, size_t size, int at_end) {
#if __has_feature(address_sanitizer)
  char *exact = malloc(size);
  return (buffer){exact, exact, size};
#else
  char *data = at_end ? region + REGION - size : region;
  return (buffer){data, at_end ? data - MARGIN : data, size + MARGIN};
#endif
}

static void observe_buffers(const buffer *buffers, const nest_entry *nest) {
  for (const buffer *b = buffers; b < buffers + MAX_ARRAYS; b++)
    for (const char *at = b->watched; at < b->watched + b->size; at += nest->element_size)
      if (nest->kind == DOUBLE || nest->kind == FLOAT)
        observe_real(nest->kind == DOUBLE ? *(const double *)at : *(const float *)at);
      else if (nest->element_size >= 4)
        observe(nest->element_size == 4 ? *(const uint32_t *)at : *(const uint64_t *)at);
      else
        observe(nest->element_size == 1 ? *(const uint8_t *)at : *(const uint16_t *)at);
}

static void call_and_print(const nest_entry *nest, const nest_input *input, const buffer *buffers) {
  void *arrays[MAX_ARRAYS];
  for (int k = 0; k < MAX_ARRAYS; k++)
    arrays[k] =
        buffers[input->arrays[k].buffer].data + input->arrays[k].offset * nest->element_size;
  checksum = 0;
  observe_buffers(buffers, nest);
  uint64_t before = checksum;
  checksum = 0;
  nest->call(input->values, arrays);
  observe_buffers(buffers, nest);
  if (checksum == before)
    dprintf(STDOUT_FILENO, " unchanged");
  else
    dprintf(STDOUT_FILENO, " %llx", (unsigned long long)checksum);
}

static void run_input(const nest_entry *nest, const nest_input *input) {
  size_t lengths[MAX_ARRAYS] = {0}, width = nest->element_size;
  for (int k = 0; k < MAX_ARRAYS; k++) {
    size_t end = input->arrays[k].offset + input->arrays[k].length;
    if (end > lengths[input->arrays[k].buffer])
      lengths[input->arrays[k].buffer] = end;
  }
  buffer buffers[MAX_ARRAYS];
  uint64_t bits = 1;
  for (int k = 0; k < MAX_ARRAYS; k++) {
    buffers[k] = allocate(regions[k], lengths[k] * width, (lengths[0] + k) % 3 != 1);
    for (size_t byte = 0; byte < buffers[k].size; byte += width)
      fill(buffers[k].watched + byte, nest, bits = bits * 6364136223846793005U + 1);
  }
  call_and_print(nest, input, buffers);
#if __has_feature(address_sanitizer)
  for (int k = 0; k < MAX_ARRAYS; k++)
    free(buffers[k].data);
#endif
}

static void run_nests(const nest_entry *volatile *current) {
  for (; (*current)->call != NULL; ++*current) {
    const nest_entry *nest = *current;
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_sec = CPU_SECONDS}, NULL);
    dprintf(STDOUT_FILENO, "%d", nest->number);
    for (int k = 0; k < nest->input_count; k++)
      run_input(nest, &nest->inputs[k]);
    dprintf(STDOUT_FILENO, "\n");
  }
}

static void check(int succeeded, const char *action) {
  if (!succeeded) {
    perror(action);
    exit(EXIT_FAILURE);
  }
}

static void *map(size_t size, int protection, int sharing) {
  void *memory = mmap(NULL, size, protection, sharing | MAP_ANONYMOUS, -1, 0);
  check(memory != MAP_FAILED, "mmap");
  return memory;
}

/* A child runs the nests. When one of them kills it, a new child goes on with the next. */
int main(void) {
  for (int k = 0; k < MAX_ARRAYS; k++) {
    regions[k] = (char *)map((size_t)3 * REGION, PROT_NONE, MAP_PRIVATE) + REGION;
    check(mprotect(regions[k], REGION, PROT_READ | PROT_WRITE) == 0, "mprotect");
  }
  const nest_entry *volatile *current = map(sizeof(void *), PROT_READ | PROT_WRITE, MAP_SHARED);
  for (*current = nests;; ++*current) {
    pid_t child = fork();
    if (child == 0) {
      run_nests(current);
      _exit(0);
    }
    int status = 0;
    check(child > 0 && waitpid(child, &status, 0) == child, "fork");
    if ((*current)->call == NULL)
      return 0;
    int hung = WIFSIGNALED(status) && WTERMSIG(status) == SIGVTALRM;
    dprintf(STDOUT_FILENO, " %s\n", hung ? "hang" : "crash");
  }
}
