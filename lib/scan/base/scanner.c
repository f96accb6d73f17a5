#include "scan/base/scanner.h"

#include <string.h>

/* About a second of work, and at most 250 MB. */
static const uint64_t DEFAULT_MAX_WORK = 1000000000;

_Noreturn void mzs_fail(scanner *s, mz_status status) {
  s->status = status;
  longjmp(s->failure, 1);
}

void mzs_check_fme(scanner *s, fme_status status) {
  s->fme_work = fme_ctx_work(s->fme);
  switch (status) {
  case FME_OK:
    return;
  case FME_WORK_LIMIT:
  case FME_MEMORY_LIMIT:
    mzs_fail(s, MZ_LIMIT);
  case FME_NO_MEMORY:
    mzs_fail(s, MZ_NO_MEMORY);
  case FME_OVERFLOW:
    mzs_fail(s, MZ_OVERFLOW);
  default:
    mzs_fail(s, MZ_BAD_INPUT);
  }
}

void *mzs_allocate(scanner *s, size_t count, size_t size) {
  mzs_charge_bytes(s, count * size);
  void *memory = mzs_arena_allocate(&s->memory, count * size);
  if (!memory)
    mzs_fail(s, MZ_NO_MEMORY);
  return memory;
}

void *mzs_allocate_zeros(scanner *s, size_t count, size_t size) {
  return memset(mzs_allocate(s, count, size), 0, count * size);
}

void *mzs_grow(scanner *s, const void *items, int count, int *capacity, size_t size) {
  if (count > INT32_MAX / 4)
    mzs_fail(s, MZ_LIMIT);
  *capacity = count < 2 ? 4 : 2 * count;
  void *grown = mzs_allocate(s, (size_t)*capacity, size);
  return count > 0 ? memcpy(grown, items, (size_t)count * size) : grown;
}

/* Apart from its caller, so that the jump clobbers none of the caller's variables. */
__attribute__((noinline)) static void attempt(scanner *s, void (*job)(scanner *, void *),
                                              void *data) {
  if (setjmp(s->failure) == 0)
    job(s, data);
}

mz_status mzs_scanner_run(void (*job)(scanner *, void *), void *data, uint64_t max_work,
                          uint64_t *work) {
  scanner s = {.max_work = max_work ? max_work : DEFAULT_MAX_WORK, .fme = fme_ctx_new()};
  if (!s.fme)
    return MZ_NO_MEMORY;
  fme_ctx_set_work_limit(s.fme, s.max_work);
  fme_ctx_set_memory_limit(s.fme, s.max_work / WORK_PER_BYTE + (1 << 20));
  fme_system_init(&s.system, 0);
  attempt(&s, job, data);
  if (work)
    *work += s.work + s.fme_work;
  fme_system_clear(&s.system);
  if (s.simplex)
    fme_simplex_free(s.simplex);
  fme_ctx_free(s.fme);
  mzs_arena_free(s.memory);
  return s.status;
}
