#include "fme/base/context.h"

#include <stdlib.h>
#include <string.h>

/* Reused blocks would hide stale pointers from the sanitizer. */
#if defined(__SANITIZE_ADDRESS__)
#define KEEP_BLOCKS false
#elif defined(__has_feature)
#define KEEP_BLOCKS (!__has_feature(address_sanitizer))
#else
#define KEEP_BLOCKS true
#endif

static const uint64_t work_between_reports = UINT64_C(1) << 25;
static const size_t smallest_block = (size_t)1 << FME_SMALLEST_BLOCK_BITS;
static const size_t largest_kept_block = (size_t)1
                                         << (FME_SMALLEST_BLOCK_BITS + FME_BLOCK_CLASSES - 1);

const char *fme_version(void) { return FME_VERSION; }

const char *fme_status_string(fme_status status) {
  switch (status) {
  case FME_OK:
    return "no error";
  case FME_BAD_INPUT:
    return "an argument has the wrong shape or is out of range";
  case FME_WORK_LIMIT:
    return "the work limit was reached";
  case FME_MEMORY_LIMIT:
    return "the memory limit was reached";
  case FME_NO_MEMORY:
    return "out of memory";
  case FME_OVERFLOW:
    return "a value does not fit 64 bits";
  }
  return "unknown status";
}

static fme_isa detect_isa(void) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vpopcntdq"))
    return FME_ISA_AVX512;
  if (__builtin_cpu_supports("popcnt"))
    return FME_ISA_POPCNT;
#endif
  return FME_ISA_PORTABLE;
}

fme_ctx *fme_ctx_new(void) {
  fme_ctx *ctx = malloc(sizeof *ctx);
  if (ctx)
    *ctx = (fme_ctx){.isa = detect_isa(),
                     .threads = 1,
                     .work_limit = UINT64_MAX,
                     .next_check = work_between_reports,
                     .next_report = work_between_reports,
                     .memory_limit = SIZE_MAX,
                     .progress.phase = "simplex"};
  return ctx;
}

void fme_ctx_free(fme_ctx *ctx) {
  if (!ctx)
    return;
  for (int k = 0; k < FME_BLOCK_CLASSES; k++)
    while (ctx->spare[k]) {
      fme_block *block = ctx->spare[k];
      ctx->spare[k] = block->next;
      free(block);
    }
  free(ctx);
}

void fme_ctx_set_method(fme_ctx *ctx, fme_method method) { ctx->method = method; }

void fme_ctx_set_work_limit(fme_ctx *ctx, uint64_t units) {
  bool unlimited = units == 0 || units > UINT64_MAX - ctx->work;
  ctx->work_limit = unlimited ? UINT64_MAX : ctx->work + units;
  ctx->next_check = FLINT_MIN(ctx->next_check, ctx->work_limit);
}

void fme_ctx_set_memory_limit(fme_ctx *ctx, size_t bytes) {
  ctx->memory_limit = bytes ? bytes : SIZE_MAX;
}

void fme_ctx_set_threads(fme_ctx *ctx, int threads) {
  ctx->threads = FLINT_MIN(FLINT_MAX(threads, 1), FME_MOST_THREADS);
}

void fme_ctx_set_progress(fme_ctx *ctx, fme_progress_callback *callback, void *data) {
  ctx->callback = callback;
  ctx->callback_data = data;
}

uint64_t fme_ctx_work(const fme_ctx *ctx) { return ctx->work; }
size_t fme_ctx_peak_memory(const fme_ctx *ctx) { return ctx->peak_bytes; }

static void report(fme_ctx *ctx) {
  ctx->next_report = ctx->work + work_between_reports;
  ctx->progress.work = ctx->work + ctx->rival_work;
  if (ctx->callback)
    ctx->callback(&ctx->progress, ctx->callback_data);
}

static bool lets_go_on(fme_competitor *competitor, const fme_ctx *ctx) {
  return !competitor || ctx->work <= competitor->at ||
         (competitor->turn && competitor->turn(competitor));
}

fme_status fme_checkpoint(fme_ctx *ctx) {
  if (ctx->work > ctx->work_limit)
    return FME_WORK_LIMIT;
  if (ctx->work > ctx->next_report)
    report(ctx);
  fme_competitor *competitor = ctx->competitor;
  fme_progress progress = ctx->progress;
  fme_set_competitor(ctx, NULL);
  bool goes_on = lets_go_on(ctx->rival, ctx) && lets_go_on(competitor, ctx);
  fme_set_competitor(ctx, competitor);
  ctx->progress = progress;
  return goes_on ? FME_OK : FME_WORK_LIMIT;
}

fme_status fme_hold(fme_ctx *ctx, size_t bytes) {
  if (bytes > ctx->memory_limit || ctx->bytes > ctx->memory_limit - bytes)
    return FME_MEMORY_LIMIT;
  ctx->bytes += bytes;
  ctx->peak_bytes = FLINT_MAX(ctx->peak_bytes, ctx->bytes);
  return FME_OK;
}

static int block_class(size_t bytes) {
  return bytes <= smallest_block ? 0 : 64 - __builtin_clzll(bytes - 1) - FME_SMALLEST_BLOCK_BITS;
}

static fme_block *take_small_block(size_t bytes, fme_ctx *ctx) {
  fme_block **spare = &ctx->spare[block_class(bytes)];
  fme_block *block = *spare;
  if (!block)
    return malloc(sizeof *block + bytes);
  *spare = block->next;
  return block;
}

/* Moves the contents of `data` to a block of `bytes`, or returns NULL and leaves it alone. */
static fme_block *move_block(void *data, size_t bytes, fme_ctx *ctx) {
  size_t old = fme_capacity(data);
  if (old > largest_kept_block) {
    fme_block *block = realloc((fme_block *)data - 1, sizeof *block + bytes);
    if (block)
      fme_release(ctx, old);
    return block;
  }
  fme_block *block =
      bytes > largest_kept_block ? malloc(sizeof *block + bytes) : take_small_block(bytes, ctx);
  if (block && data) {
    memcpy(block + 1, data, old);
    fme_free(data, ctx);
  }
  return block;
}

static __attribute__((noinline)) void *grow(void *data, size_t bytes, fme_status *status,
                                            fme_ctx *ctx) {
  size_t old = fme_capacity(data);
  if (bytes <= largest_kept_block)
    bytes = smallest_block << block_class(bytes);
  else
    bytes = FLINT_MAX(bytes, old + old / 2);
  *status = bytes > SIZE_MAX / 2 ? FME_NO_MEMORY : fme_hold(ctx, bytes);
  if (*status != FME_OK)
    return data;
  fme_block *block = move_block(data, bytes, ctx);
  if (!block) {
    fme_release(ctx, bytes);
    *status = FME_NO_MEMORY;
    return data;
  }
  block->bytes = bytes;
  return block + 1;
}

/* Most requests are for a first, small block. */
void *fme_grow(void *data, size_t bytes, fme_status *status, fme_ctx *ctx) {
  fme_block *block = ctx->spare[0];
  if (data || bytes > smallest_block || !block || fme_hold(ctx, smallest_block) != FME_OK)
    return grow(data, bytes, status, ctx);
  ctx->spare[0] = block->next;
  *status = FME_OK;
  return block + 1;
}

void fme_free_block(void *data, fme_ctx *ctx) {
  fme_block *block = (fme_block *)data - 1;
  fme_release(ctx, block->bytes);
  if (!KEEP_BLOCKS || block->bytes > largest_kept_block) {
    free(block);
    return;
  }
  fme_block **spare = &ctx->spare[block_class(block->bytes)];
  block->next = *spare;
  *spare = block;
}
