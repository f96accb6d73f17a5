#include "bench.h"

#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static const double seconds_to_repeat = 0.05, seconds_for_three_runs = 0.6;

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* A size of the resident set, less the pages of mapped files, which are the libraries' code. */
static long status_kib(const char *key) {
  long size = 0;
  char line[128];
  FILE *status = fopen("/proc/self/status", "r");
  while (status && fgets(line, sizeof line, status)) {
    if (strncmp(line, key, strlen(key)) == 0)
      size += strtol(line + strlen(key), NULL, 10);
    if (strncmp(line, "RssFile:", 8) == 0)
      size -= strtol(line + 8, NULL, 10);
  }
  if (status)
    fclose(status);
  return size;
}

/* Free pages that are already resident would hide the growth. */
static void reset_peak(void) {
  malloc_trim(0);
  FILE *references = fopen("/proc/self/clear_refs", "w");
  if (references) {
    fputs("5", references);
    fclose(references);
  }
}

static void set_alarm(double seconds) {
  long microseconds = (long)(seconds * 1e6);
  struct itimerval timer = {.it_value = {microseconds / 1000000, microseconds % 1000000}};
  setitimer(ITIMER_REAL, &timer, NULL);
}

/* Otherwise whoever frees a large result pays for page faults in the next run, or not, by chance.
 */
static void keep_freed_memory(void) {
  mallopt(M_TRIM_THRESHOLD, 1 << 30);
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
}

static measurement repeat(const contender *who, const bench_case *c, double cutoff) {
  measurement best = {.finished = true, .seconds = cutoff};
  reset_peak();
  long before = status_kib("VmRSS:");
  double start = now();
  for (int runs = 0; now() - start < (runs < 3 ? seconds_for_three_runs : seconds_to_repeat);
       runs++) {
    void *state = who->prepare(c);
    if (runs == 0)
      set_alarm(cutoff);
    double began = now();
    best.count = who->run(state);
    double seconds = now() - began;
    best.seconds = seconds < best.seconds ? seconds : best.seconds;
    if (runs == 0) {
      set_alarm(0);
      best.peak_kib = status_kib("VmHWM:") - before;
      keep_freed_memory();
    }
    who->dispose(state);
  }
  return best;
}

measurement measure(const contender *who, const bench_case *c, double cutoff) {
  measurement result, unfinished = {.seconds = cutoff};
  int channel[2];
  fflush(stdout);
  pid_t child = pipe(channel) == 0 ? fork() : -1;
  if (child < 0) {
    perror("fme-bench");
    exit(1);
  }
  if (child == 0) {
    result = repeat(who, c, cutoff);
    _exit(write(channel[1], &result, sizeof result) != sizeof result);
  }
  close(channel[1]);
  bool answered = read(channel[0], &result, sizeof result) == sizeof result;
  close(channel[0]);
  waitpid(child, NULL, 0);
  return answered && result.count >= 0 ? result : unfinished;
}
