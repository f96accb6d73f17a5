/* See scenery.h. */
#include "scenery.h"

#include <signal.h>

sigjmp_buf recovery;

static void recover(int signal_number) {
  observe(signal_number);
  siglongjmp(recovery, 1);
}

void catch_signals(int is_on) {
  struct sigaction action = {.sa_handler = is_on ? recover : SIG_DFL};
  sigaction(SIGABRT, &action, NULL);
  sigaction(SIGILL, &action, NULL);
  sigaction(SIGTRAP, &action, NULL);
}

void complain(long at) { observe(at + 1); }

void give_up(long at) {
  complain(at);
  siglongjmp(recovery, 1);
}

void verbose_abort(const char *file, const char *message) {
  (void)file, (void)message;
  abort();
}

/* A permutation of the numbers below `count`, since the factor is a larger prime. */
static long shuffle(long number, long count) { return (number * 1000003 + 5) % count; }

static long scramble(long number) { return (long)((number + 1) * 0x9E3779B97F4A7C15U >> 40); }

long row_offset(int order, long row, long count, long pitch) {
  if (order == TRIANGLE)
    return row * (row + 1) / 2;
  if ((order == TWO_EQUAL || order == SHUFFLED_TWO_EQUAL) && row == count - 1 - count % 3)
    row = count % 2 ? count / 3 : row - (row > 0);
  if (order == SHUFFLED || order == SHUFFLED_TWO_EQUAL)
    row = shuffle(row, count);
  return (order == DESCENDING ? count - 1 - row : row) * pitch;
}

void put_indices(int *indices, long count, long limit, int pattern) {
  for (long k = 0; k < count && limit > 0; k++) {
    long choices[] = {k % limit, shuffle(k, limit), scramble(k) % limit, limit - 1};
    PUT(indices[k], (int)choices[pattern]);
  }
}

void put_starts(int *starts, long rows, long per_row, int pattern) {
  for (long row = 0; row <= rows; row++) {
    long rising = row * per_row - (row > 0 ? scramble(row) % per_row : 0);
    long back = row % 5 == 3 ? (row - 3) * per_row : rising;
    long choices[] = {rising, row / 3 * 3 * per_row, back, rows * per_row};
    PUT(starts[row], (int)choices[pattern]);
  }
}

void put_zeros(void *elements, long count, size_t size, long period) {
  static const uint64_t zero;
  for (long k = 0; k < count && period > 0; k++)
    if (scramble(k) % period == 0)
      put((char *)elements + k * size, &zero, size);
}

enum { MAX_EXPOSED = 1 << 14 };

static struct {
  _Alignas(256) unsigned char movable[256 + MAX_EXPOSED];
  unsigned char row[MAX_EXPOSED];
  void *table[MAX_EXPOSED];
} exposed;

void *exposed_table(void) {
  for (size_t k = 0; k < sizeof exposed.movable; k++)
    exposed.movable[k] = exposed.row[k % MAX_EXPOSED] = (unsigned char)scramble((long)k);
  return exposed.table;
}

void *row_before_exposed_table(long length) { return exposed.row + MAX_EXPOSED - (length - 1); }

void *movable_row(void) { return exposed.movable; }

void observe_exposed(void) {
  for (size_t k = 0; k < MAX_EXPOSED; k++)
    observe(exposed.row[k]);
  observe((uintptr_t)exposed.table[0]);
}
