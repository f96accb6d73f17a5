/* Budgets and scratch memory. */
#ifndef FME_CONTEXT_H
#define FME_CONTEXT_H

#include <assert.h>
#include <fme/fme.h>

#define FME_TRY(call)                                                                              \
  do {                                                                                             \
    fme_status tried_ = (call);                                                                    \
    if (tried_ != FME_OK)                                                                          \
      return tried_;                                                                               \
  } while (0)

/* Precedes each scratch block. */
typedef struct fme_block {
  size_t bytes;
  struct fme_block *next;
} fme_block;

enum { FME_SMALLEST_BLOCK_BITS = 10, FME_BLOCK_CLASSES = 5, FME_MOST_THREADS = 64 };

/* The best instructions that the processor has for counting bits. */
typedef enum { FME_ISA_PORTABLE, FME_ISA_POPCNT, FME_ISA_AVX512 } fme_isa;

/* A second algorithm for the same problem, interleaved with the running one on the same thread.
 * fme_charge gives it a turn whenever the work passes `at`, so the other need not know of it. */
typedef struct fme_competitor {
  uint64_t at; /* the context's total work at which its next turn is due */
  /* Raises `at` and returns true, or returns false to stop the running algorithm with
   * FME_WORK_LIMIT. With NULL here, `at` is simply a second work limit. */
  bool (*turn)(struct fme_competitor *competitor);
} fme_competitor;

struct fme_ctx {
  fme_method method;
  fme_isa isa;
  int threads;
  uint64_t work, work_limit;
  uint64_t next_check; /* the earliest of the limit, the next turn and the next report */
  uint64_t next_report;
  fme_competitor *competitor;
  fme_competitor *rival; /* of the whole computation, competitor and all; see race.h */
  uint64_t rival_work;   /* done, and not yet in `work` */
  size_t bytes, peak_bytes, memory_limit;
  fme_block *spare[FME_BLOCK_CLASSES];
  fme_progress progress;
  fme_progress_callback *callback;
  void *callback_data;
};

static inline bool fme_method_is_minimal(fme_method method) {
  return method != FME_METHOD_KOHLER && method != FME_METHOD_NAIVE;
}

/* Whether elimination may change between the test cone and the simplex. */
static inline bool fme_method_chooses(fme_method method) {
  return method == FME_METHOD_AUTO || method == FME_METHOD_HULL;
}

/* The slow half of fme_charge. */
fme_status fme_checkpoint(fme_ctx *ctx);

/* Counts work, and fails once the budget is spent. Vector operations cannot fail, so they only add
 * to ctx->work, and the loops around them call this, often with 0 units. */
static inline fme_status fme_charge(fme_ctx *ctx, uint64_t units) {
  ctx->work += units;
  return ctx->work <= ctx->next_check ? FME_OK : fme_checkpoint(ctx);
}

/* NULL removes it. */
static inline void fme_set_competitor(fme_ctx *ctx, fme_competitor *competitor) {
  ctx->competitor = competitor;
  ctx->next_check = FLINT_MIN(ctx->work_limit, ctx->next_report);
  if (competitor)
    ctx->next_check = FLINT_MIN(ctx->next_check, competitor->at);
  if (ctx->rival)
    ctx->next_check = FLINT_MIN(ctx->next_check, ctx->rival->at);
}

static inline void fme_report(fme_ctx *ctx, const char *phase, slong done, slong total,
                              slong rows) {
  ctx->progress = (fme_progress){.phase = phase, .done = done, .total = total, .rows = rows};
}

/* Counts memory that was obtained elsewhere against the budget, or takes it off again. */
fme_status fme_hold(fme_ctx *ctx, size_t bytes);
static inline void fme_release(fme_ctx *ctx, size_t bytes) {
  assert(bytes <= ctx->bytes && "only memory that is held can be released");
  ctx->bytes -= bytes;
}

static inline size_t fme_capacity(const void *data) {
  return data ? ((const fme_block *)data)[-1].bytes : 0;
}

/* Replaces a scratch block, or NULL, by a larger one with the same contents. On failure it returns
 * the old block. */
void *fme_grow(void *data, size_t bytes, fme_status *status, fme_ctx *ctx);
void fme_free_block(void *data, fme_ctx *ctx);

static inline void fme_free(void *data, fme_ctx *ctx) {
  if (data)
    fme_free_block(data, ctx);
}

/* Makes room for `count` elements in a scratch array, or returns from the caller. */
#define FME_RESERVE(array, count, ctx)                                                             \
  do {                                                                                             \
    size_t wanted_ = (size_t)(count) * sizeof(*(array));                                           \
    if (!(array) || wanted_ > fme_capacity(array)) {                                               \
      fme_status grown_;                                                                           \
      (array) = fme_grow(array, wanted_, &grown_, ctx);                                            \
      if (grown_ != FME_OK)                                                                        \
        return grown_;                                                                             \
    }                                                                                              \
  } while (0)

#endif
