/* Memory that is handed out in small pieces and freed all at once. */
#ifndef MOTZKIN_SCAN_ARENA_H
#define MOTZKIN_SCAN_ARENA_H

#include <stddef.h>

/* The newest chunk of a list; NULL is an empty arena. */
typedef struct mz_arena {
  struct mz_arena *older;
  size_t used, size;
  max_align_t bytes[];
} mz_arena;

/* Uninitialised memory, aligned for any type, or NULL. */
void *mzs_arena_allocate(mz_arena **arena, size_t size);
void mzs_arena_free(mz_arena *arena);

#endif
