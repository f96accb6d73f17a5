#include "fme/base/parallel.h"

#include <pthread.h>

typedef struct {
  fme_task *task;
  void *data;
  slong first, end;
  int index;
  fme_isa isa;
  fme_status status;
  uint64_t work;
  bool started;
  pthread_t thread;
} part;

static void run_part(part *p) {
  fme_ctx *ctx = fme_ctx_new();
  p->status = FME_NO_MEMORY;
  if (!ctx)
    return;
  ctx->isa = p->isa;
  p->status = p->task(p->data, p->first, p->end, p->index, ctx);
  p->work = ctx->work;
  fme_ctx_free(ctx);
}

static void *run_thread(void *p) {
  run_part(p);
  return NULL;
}

fme_status fme_parallel_for(fme_task *task, void *data, slong first, slong end, fme_ctx *ctx) {
  part parts[FME_MOST_THREADS];
  int count = ctx->threads;
  for (int k = 0; k < count; k++) {
    parts[k] = (part){.task = task,
                      .data = data,
                      .first = first + (end - first) * k / count,
                      .end = first + (end - first) * (k + 1) / count,
                      .index = k,
                      .isa = ctx->isa};
    if (k > 0)
      parts[k].started = pthread_create(&parts[k].thread, NULL, run_thread, &parts[k]) == 0;
  }
  fme_status status = FME_OK;
  for (int k = 0; k < count; k++) {
    if (parts[k].started)
      pthread_join(parts[k].thread, NULL);
    else
      run_part(&parts[k]);
    ctx->work += parts[k].work;
    status = status == FME_OK ? parts[k].status : status;
  }
  return status == FME_OK ? fme_charge(ctx, 0) : status;
}
