#include "problem.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { CACHE_LINE = 64 };

double seconds_now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static int holds_doubles(contents kind) { return kind == DOUBLES || kind == DOMINANT_DOUBLES; }

static size_t bytes_of(contents kind, size_t count) {
  return count * (holds_doubles(kind) ? sizeof(double) : sizeof(float));
}

static void *allocate(size_t bytes) {
  void *memory = aligned_alloc(CACHE_LINE, (bytes / CACHE_LINE + 1) * CACHE_LINE);
  if (memory == NULL) {
    fprintf(stderr, "cannot allocate %zu bytes\n", bytes);
    exit(EXIT_FAILURE);
  }
  return memory;
}

static void fill(const problem_slot *slot, uint64_t state) {
  for (size_t k = 0; k < slot->count; k++) {
    state = state * 6364136223846793005U + 1442695040888963407U;
    double value = (double)(state >> 11) * 0x1p-53;
    if (holds_doubles(slot->kind))
      ((double *)slot->data)[k] = value;
    else if (slot->kind == INTS)
      ((int *)slot->data)[k] = (int)(20 * value);
    else
      ((float *)slot->data)[k] = (float)(slot->kind == FLOATS ? value : value / slot->count);
  }
  if (slot->kind == DOMINANT_DOUBLES)
    for (size_t side = lround(sqrt(slot->count)), k = 0; k < side; k++)
      ((double *)slot->data)[k * side + k] += side;
}

void *problem_adopt(problem *p, int slot, contents kind, size_t count, void *object, void *data) {
  p->slots[slot] = (problem_slot){object, data, allocate(bytes_of(kind, count)), count, kind};
  fill(&p->slots[slot], slot + 1);
  memcpy(p->slots[slot].initial, data, bytes_of(kind, count));
  p->ready_at = seconds_now();
  return object;
}

void *problem_allocate(problem *p, int slot, contents kind, size_t count) {
  void *data = allocate(bytes_of(kind, count));
  return problem_adopt(p, slot, kind, count, data, data);
}

size_t problem_bytes(const problem *p) {
  size_t bytes = 0;
  for (int k = 0; k < MAX_SLOTS; k++)
    bytes += bytes_of(p->slots[k].kind, p->slots[k].count);
  return bytes;
}

void problem_restore(problem *p) {
  for (const problem_slot *slot = p->slots; slot < p->slots + MAX_SLOTS; slot++)
    if (slot->data != NULL)
      memcpy(slot->data, slot->initial, bytes_of(slot->kind, slot->count));
}

static double element(const problem_slot *slot, size_t k) {
  if (slot->kind == INTS)
    return ((const int *)slot->data)[k];
  return holds_doubles(slot->kind) ? ((const double *)slot->data)[k]
                                   : ((const float *)slot->data)[k];
}

void problem_digest(uint64_t *hash, double *sum, const problem *p) {
  *hash = p->result;
  *sum = (double)p->result;
  for (const problem_slot *slot = p->slots; slot < p->slots + MAX_SLOTS; slot++)
    for (size_t k = 0; k < slot->count; k++) {
      double value = element(slot, k);
      uint64_t bits;
      memcpy(&bits, &value, sizeof bits);
      *hash = (*hash ^ bits) * 0x9E3779B97F4A7C15U;
      *hash ^= *hash >> 29;
      *sum += fabs(value) * (double)(1 + k % 7);
    }
}
