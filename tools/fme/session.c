/* The library's context: budgets, threads, progress and statistics. */
#include "cli.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

enum { MOST_THREADS = 64, DEFAULT_THREADS = 8 };

static const double quiet_seconds = 0.5, seconds_between_reports = 0.1;

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

void cli_start_clock(cli *c) { c->started = now(); }

static void show_progress(const fme_progress *progress, void *data) {
  cli *c = data;
  double time = now();
  if (time - c->started < quiet_seconds || time - c->last_progress < seconds_between_reports)
    return;
  c->last_progress = time;
  c->progress_shown = true;
  fprintf(stderr, "\r\033[Kfme: %s %ld/%ld, %ld rows, %.0f s", progress->phase, progress->done,
          progress->total, progress->rows, time - c->started);
}

int cli_out_of_memory(void) {
  fputs("fme: out of memory\n", stderr);
  return CLI_LIMIT;
}

/* GMP and FLINT cannot report a failed allocation, and would abort. */
static void *or_exit(void *memory) {
  if (!memory)
    _exit(cli_out_of_memory());
  return memory;
}

static void *allocate(size_t size) { return or_exit(malloc(size ? size : 1)); }
static void *allocate_zeros(size_t count, size_t size) {
  return or_exit(calloc(count ? count : 1, size));
}
static void *reallocate(void *old, size_t size) { return or_exit(realloc(old, size ? size : 1)); }
static void *reallocate_sized(void *old, size_t old_size, size_t size) {
  (void)old_size;
  return reallocate(old, size);
}

static uint64_t default_memory(void) {
  const uint64_t usual = UINT64_C(4) << 30;
  long pages = sysconf(_SC_PHYS_PAGES);
  return pages > 0 ? FLINT_MIN(usual, (uint64_t)pages * sysconf(_SC_PAGESIZE) / 2) : usual;
}

int cli_start_session(cli *c) {
  long processors = sysconf(_SC_NPROCESSORS_ONLN);
  uint64_t work = 0, memory = default_memory();
  uint64_t threads = processors < 1 ? 1 : FLINT_MIN(processors, DEFAULT_THREADS);
  int method = FME_METHOD_AUTO;
  CLI_TRY(cli_choose(c, &method, &cli_option_method, "auto|balas|lp|kohler|naive|hull"));
  CLI_TRY(cli_amount(c, &work, &cli_option_max_work));
  CLI_TRY(cli_amount(c, &memory, &cli_option_max_memory));
  CLI_TRY(cli_amount(c, &threads, &cli_option_threads));
  mp_set_memory_functions(allocate, reallocate_sized, NULL);
  __flint_set_memory_functions(allocate, allocate_zeros, reallocate, free);
  c->ctx = fme_ctx_new();
  if (!c->ctx)
    return cli_out_of_memory();
  c->method = (fme_method)method;
  fme_ctx_set_method(c->ctx, c->method);
  fme_ctx_set_work_limit(c->ctx, work);
  fme_ctx_set_memory_limit(c->ctx, memory);
  fme_ctx_set_threads(c->ctx, FLINT_MIN(threads, MOST_THREADS));
  if (isatty(STDERR_FILENO))
    fme_ctx_set_progress(c->ctx, show_progress, c);
  cli_start_clock(c);
  return CLI_DONE;
}

int cli_check(cli *c, fme_status status) {
  c->stopped = now();
  if (c->progress_shown)
    fputs("\r\033[K", stderr);
  c->progress_shown = false;
  if (status == FME_OK)
    return CLI_DONE;
  fprintf(stderr, "fme: %s: %s%s\n", cli_input_name(c->operands[0]), fme_status_string(status),
          status == FME_WORK_LIMIT     ? "; raise it with --max-work"
          : status == FME_MEMORY_LIMIT ? "; raise it with --max-memory"
                                       : "");
  return status == FME_BAD_INPUT ? CLI_BAD_INPUT : CLI_LIMIT;
}

bool cli_is_minimal(const cli *c) {
  return c->method != FME_METHOD_KOHLER && c->method != FME_METHOD_NAIVE;
}

const char *cli_method_name(const cli *c) {
  static const char *const names[] = {"auto", "balas", "lp", "kohler", "naive", "hull"};
  return names[c->method];
}

void cli_stat(const cli *c, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  if (cli_value(c, &cli_option_stats))
    vfprintf(stderr, format, arguments);
  va_end(arguments);
}

void cli_stat_rows(const cli *c, const char *label, const fme_system *system) {
  cli_stat(c, "%s: %ld variables, %ld equations, %ld inequalities\n", label, system->variables,
           system->equations.rows, system->inequalities.rows);
}

void cli_stat_generators(const cli *c, const char *label, const fme_generators *generators) {
  cli_stat(c, "%s: %ld vertices, %ld rays, %ld lines\n", label, generators->vertices.rows,
           generators->rays.rows, generators->lines.rows);
}

void cli_stat_costs(const cli *c) {
  cli_stat(c, "time: %.6f s\nwork: %" PRIu64 "\nmemory: %zu bytes\n", c->stopped - c->started,
           fme_ctx_work(c->ctx), fme_ctx_peak_memory(c->ctx));
}
