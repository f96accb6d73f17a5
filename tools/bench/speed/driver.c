// Compares and times versions of a kernel that are linked into this program.
//
// Each line of input is a request:
//   SEED ROUNDS SAMPLE_NS COPIES  N FUNCTION...  N SIZE...  N {TYPE WIDTH COUNT WRITTEN}...
// The answer is a line with "ok" and each function's best time for a call in ns, or with "differs"
// if a function leaves other bits than the first, or "drifts" if reals left the normal range.

#include <dlfcn.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { MAX_ITEMS = 16, MAX_COPIES = 64, PAGE = 4096, CUT_OFF_SECONDS = 120 };

typedef void (*kernel_function)(const long *sizes, void *const *arrays);

typedef struct {
  char type;
  long width, count;
  bool written;
} array;

typedef struct {
  long seed, rounds, sample_ns, copies, function_count, array_count;
  kernel_function functions[MAX_ITEMS];
  long sizes[MAX_ITEMS];
  array arrays[MAX_ITEMS];
  // Successive calls read different copies of the inputs, and write the same outputs.
  void *arguments[MAX_COPIES][MAX_ITEMS];
  long next_copy;
} request;

// The arrays, with room for two snapshots. It is kept between requests to save page faults.
typedef struct {
  char *data, *initial, *expected;
  size_t used, capacity;
} arena;

static _Noreturn void fail(const char *message) {
  fprintf(stderr, "driver: %s\n", message);
  exit(2);
}

static const char *read_word(void) {
  const char *word = strtok(NULL, " \n");
  if (!word)
    fail("the request is incomplete");
  return word;
}

static long read_number(void) { return strtol(read_word(), NULL, 10); }

static long read_count(long limit) {
  long count = read_number();
  if (count < 1 || count > limit)
    fail("a count is out of range");
  return count;
}

static void request_parse(request *r, char *line) {
  const char *seed = strtok(line, " ");
  *r = (request){.seed = seed ? strtol(seed, NULL, 10) : 0};
  r->rounds = read_number();
  r->sample_ns = read_number();
  r->copies = read_count(MAX_COPIES);
  r->function_count = read_count(MAX_ITEMS);
  for (long f = 0; f < r->function_count; f++) {
    r->functions[f] = (kernel_function)dlsym(RTLD_DEFAULT, read_word());
    if (!r->functions[f])
      fail("no such function");
  }
  for (long k = 0, count = read_count(MAX_ITEMS); k < count; k++)
    r->sizes[k] = read_number();
  r->array_count = read_count(MAX_ITEMS);
  for (array *a = r->arrays; a < r->arrays + r->array_count; a++) {
    a->type = read_word()[0];
    a->width = read_number();
    a->count = read_number();
    a->written = read_number();
  }
}

// The ranges of the values are those that builder.py promises. No real is zero.
static void array_fill(void *data, const array *a, uint64_t *state) {
  uint64_t x = *state;
  for (long i = 0; i < a->count; i++) {
    x = x * 6364136223846793005u + 1442695040888963407u;
    int32_t bits = (int32_t)(x >> 32);
    int small = (int)(((x >> 32) * 201) >> 32) - 100;
    if (a->type == 'u')
      ((unsigned char *)data)[i] = x >> 56;
    else if (a->type == 'c')
      ((signed char *)data)[i] = small;
    else if (a->type == 's')
      ((short *)data)[i] = small;
    else if (a->type == 'i')
      ((int *)data)[i] = small;
    else if (a->type == 'f')
      ((float *)data)[i] = (bits >> 7 | 1) * 0x1p-24f;
    else
      ((double *)data)[i] = (bits | 1) * 0x1p-31;
  }
  *state = x;
}

static bool array_is_normal(const void *data, const array *a) {
  bool normal = true;
  for (long i = 0; a->type == 'f' && i < a->count; i++)
    normal &= isnormal(((const float *)data)[i]) | (((const float *)data)[i] == 0);
  for (long i = 0; a->type == 'd' && i < a->count; i++)
    normal &= isnormal(((const double *)data)[i]) | (((const double *)data)[i] == 0);
  return normal;
}

static void arena_reserve(arena *memory, size_t bytes) {
  memory->used = (bytes / PAGE + 2) * PAGE;
  if (memory->used <= memory->capacity)
    return;
  free(memory->data);
  memory->capacity = 2 * memory->used;
  memory->data = aligned_alloc(PAGE, 3 * memory->capacity);
  if (!memory->data)
    fail("out of memory");
  memory->initial = memory->data + memory->capacity;
  memory->expected = memory->initial + memory->capacity;
}

// Arrays start at different offsets in a page, so that they do not alias in the store buffer. They
// are aligned to a cache line, or for odd seeds only as by malloc.
static void request_place(request *r, arena *memory) {
  size_t offsets[MAX_COPIES][MAX_ITEMS], end = PAGE;
  for (long k = 0; k < r->array_count; k++) {
    const array *a = &r->arrays[k];
    end = (end / PAGE + 1) * PAGE + k * 832 % PAGE;
    for (long c = 0; c < r->copies; c++) {
      offsets[c][k] = c && a->written ? offsets[0][k] : end + r->seed % 2 * 16;
      if (!c || !a->written)
        end += (a->count * a->width / 64 + 2) * 64;
    }
  }
  arena_reserve(memory, end);
  uint64_t state = r->seed;
  for (long k = 0; k < r->array_count; k++)
    for (long c = 0; c < r->copies; c++) {
      r->arguments[c][k] = memory->data + offsets[c][k];
      if (!c || !r->arrays[k].written)
        array_fill(r->arguments[c][k], &r->arrays[k], &state);
    }
}

// The thread's own clock stops while another process has the core.
static double now_ns(void) {
  struct timespec time;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return 1e9 * time.tv_sec + time.tv_nsec;
}

// Never inlined, so that the same code calls every version.
__attribute__((noinline)) static double time_calls(request *r, long f, long calls) {
  long copy = r->next_copy;
  double start = now_ns();
  for (long call = 0; call < calls; call++) {
    r->functions[f](r->sizes, r->arguments[copy]);
    copy = copy + 1 == r->copies ? 0 : copy + 1;
  }
  r->next_copy = copy;
  return fmax(now_ns() - start, 1) / calls;
}

// Compares the whole arena, so a write to an input or beside an array counts too.
static bool results_agree(request *r, const arena *memory, double *first_ns) {
  memcpy(memory->initial, memory->data, memory->used);
  for (long f = 0; f < r->function_count; f++) {
    if (f)
      memcpy(memory->data, memory->initial, memory->used);
    r->next_copy = 0;
    first_ns[f] = time_calls(r, f, 1);
    if (!f)
      memcpy(memory->expected, memory->data, memory->used);
    else if (memcmp(memory->expected, memory->data, memory->used) != 0)
      return false;
  }
  return true;
}

// On entry `best_ns` holds the times of cold calls. The versions take turns, back and forth.
static void time_versions(request *r, double *best_ns) {
  long calls[MAX_ITEMS];
  for (long f = 0; f < r->function_count; f++) {
    calls[f] = 1;
    while (calls[f] * best_ns[f] < 0.7 * r->sample_ns) {
      calls[f] = (long)(r->sample_ns / best_ns[f]) + 1;
      best_ns[f] = time_calls(r, f, calls[f]);
    }
  }
  for (long round = 0; round < r->rounds; round++)
    for (long turn = 0; turn < r->function_count; turn++) {
      long f = round % 2 ? r->function_count - 1 - turn : turn;
      double ns = time_calls(r, f, calls[f]);
      best_ns[f] = round ? fmin(best_ns[f], ns) : ns;
    }
}

static void request_answer(request *r, arena *memory) {
  double best_ns[MAX_ITEMS] = {0};
  request_place(r, memory);
  if (!results_agree(r, memory, best_ns)) {
    puts("differs");
    return;
  }
  time_versions(r, best_ns);
  for (long k = 0; k < r->array_count; k++)
    if (r->arrays[k].written && !array_is_normal(r->arguments[0][k], &r->arrays[k])) {
      puts("drifts");
      return;
    }
  printf("ok");
  for (long f = 0; f < r->function_count; f++)
    printf(" %.2f", best_ns[f]);
  puts("");
}

int main(void) {
  static request r;
  static arena memory;
  char line[4096];
  while (fgets(line, sizeof line, stdin)) {
    alarm(CUT_OFF_SECONDS);
    request_parse(&r, line);
    request_answer(&r, &memory);
    alarm(0);
    fflush(stdout);
  }
  return 0;
}
