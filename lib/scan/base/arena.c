#include "scan/base/arena.h"

#include <stdalign.h>
#include <stdlib.h>

enum { FIRST_CHUNK = 8 << 10, LARGEST_CHUNK = 64 << 10 };

static mz_arena *new_chunk(mz_arena *older, size_t least) {
  size_t size = older ? 2 * older->size : FIRST_CHUNK;
  if (size > LARGEST_CHUNK)
    size = LARGEST_CHUNK;
  if (size < least)
    size = least;
  mz_arena *chunk = malloc(sizeof *chunk + size);
  if (chunk)
    *chunk = (mz_arena){.older = older, .size = size};
  return chunk;
}

void *mzs_arena_allocate(mz_arena **arena, size_t size) {
  size = (size + alignof(max_align_t) - 1) & ~(alignof(max_align_t) - 1);
  mz_arena *chunk = *arena;
  if (!chunk || chunk->size - chunk->used < size) {
    chunk = new_chunk(chunk, size);
    if (!chunk)
      return NULL;
    *arena = chunk;
  }
  void *memory = (char *)chunk->bytes + chunk->used;
  chunk->used += size;
  return memory;
}

void mzs_arena_free(mz_arena *arena) {
  while (arena) {
    mz_arena *older = arena->older;
    free(arena);
    arena = older;
  }
}
