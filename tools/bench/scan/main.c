/* Compares the scanner with isl's AST generator: the time to make the loops, and the comparisons
 * that they execute. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "families.h"
#include "format/cloog/nest.h"
#include "isl_peer.h"
#include "motzkin/print.h"

static const char USAGE[] =
    "usage: bench-scan [--only TEXT] [--show] [FILE.cloog...]\n"
    "Runs the generated families and the files, or those whose name contains TEXT.\n"
    "--show prints the loops of both generators.\n";

enum { FIRST_SIZE = 101, MAX_ITERATIONS = 1000000, MAX_REPEATS = 50 };
static const double SECONDS_PER_TIMING = 0.03;

typedef struct {
  double log_sum, least, most;
  int count;
} ratios;

typedef struct {
  ratios speed, comparisons, separated_comparisons, size;
} summary;

typedef struct {
  const char *only;
  bool show, failed;
  summary groups[2]; /* the current group of problems, and all */
} session;

static void add_ratio(ratios *all, double ratio) {
  all->log_sum += log(ratio);
  all->least = all->count == 0 ? ratio : fmin(all->least, ratio);
  all->most = fmax(all->most, ratio);
  all->count++;
}

static double cpu_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* The best of several runs of isl in a mode, or of the scanner if `isl` is NULL. */
static double best_time(const scan_problem *p, const peer *isl, peer_mode mode) {
  double best = INFINITY;
  double start = cpu_seconds();
  for (int i = 0; i < MAX_REPEATS && (i == 0 || cpu_seconds() - start < SECONDS_PER_TIMING); i++) {
    double before = cpu_seconds();
    mz_tree tree = {0};
    isl_ast_node *root = isl ? peer_generate(isl, mode) : NULL;
    bool done =
        isl ? root != NULL : mz_scan(&tree, p->statements, p->count, p->context, NULL) == MZ_OK;
    isl_ast_node_free(root);
    mz_tree_clear(&tree);
    best = done ? fmin(best, cpu_seconds() - before) : best;
  }
  return best;
}

/* Runs the loops at the largest size, up to FIRST_SIZE, at which they are quick to interpret. */
static run_result run_ours(int64_t *parameters, const mz_tree *tree, const peer *isl) {
  run_result result = {0};
  for (int size = FIRST_SIZE; size > 0; size = size * 2 / 3) {
    peer_choose_parameters(parameters, isl, size);
    result = tree_run(tree, parameters, NULL, NULL, MAX_ITERATIONS);
    if (!result.fault)
      break;
  }
  return result;
}

typedef struct {
  double seconds, comparisons; /* infinite if unknown */
  int calls;
} outcome;

static outcome measure_isl(session *s, const scan_problem *p, const peer *isl, peer_mode mode,
                           const int64_t *parameters, run_result ours) {
  outcome result = {INFINITY, INFINITY, 0};
  isl_ast_node *root = peer_generate(isl, mode);
  if (!root)
    return result;
  result.calls = peer_count_calls(root);
  if (mode != PEER_SEPARATE)
    result.seconds = best_time(p, isl, mode);
  if (!ours.fault) {
    run_result theirs = peer_run(root, parameters);
    result.comparisons = (double)theirs.comparisons;
    if (theirs.calls != ours.calls)
      printf("The loops below visit %llu points, but isl's visit %llu.\n",
             (unsigned long long)ours.calls, (unsigned long long)theirs.calls);
    s->failed |= theirs.calls != ours.calls;
  }
  if (s->show && mode == PEER_MAP) {
    char *code = isl_ast_node_to_C_str(root);
    printf("/* isl */\n%s", code);
    free(code);
  }
  isl_ast_node_free(root);
  return result;
}

/* One is added to the counts, since some are zero. */
static void record(summary *into, outcome ours, outcome isl, outcome separated) {
  if (isfinite(isl.seconds)) {
    add_ratio(&into->speed, isl.seconds / ours.seconds);
    add_ratio(&into->size, (ours.calls + 1.0) / (isl.calls + 1.0));
  }
  if (isfinite(isl.comparisons))
    add_ratio(&into->comparisons, (ours.comparisons + 1) / (isl.comparisons + 1));
  if (isfinite(separated.comparisons))
    add_ratio(&into->separated_comparisons, (ours.comparisons + 1) / (separated.comparisons + 1));
}

static void compare_with_isl(session *s, const char *name, const scan_problem *p,
                             const mz_tree *tree) {
  int64_t parameters[MZ_MAX_NEST_PARAMETERS];
  peer isl;
  peer_init(&isl, p);
  run_result run = run_ours(parameters, tree, &isl);
  outcome ours = {best_time(p, NULL, 0), run.fault ? INFINITY : (double)run.comparisons,
                  tree_measure(tree).calls};
  outcome modes[PEER_MODES];
  for (peer_mode mode = 0; mode < PEER_MODES; mode++)
    modes[mode] = measure_isl(s, p, &isl, mode, parameters, run);
  peer_clear(&isl);
  outcome best = {fmin(modes[PEER_MAP].seconds, modes[PEER_TREE].seconds),
                  fmin(modes[PEER_MAP].comparisons, modes[PEER_TREE].comparisons),
                  modes[modes[PEER_MAP].calls > 0 ? PEER_MAP : PEER_TREE].calls};
  printf("%-36s %9.3f %9.3f %7.1f %9.0f %9.0f %9.0f %5d %5d %5d\n", name, 1e3 * ours.seconds,
         1e3 * best.seconds, best.seconds / ours.seconds, ours.comparisons, best.comparisons,
         modes[PEER_SEPARATE].comparisons, ours.calls, best.calls, modes[PEER_SEPARATE].calls);
  fflush(stdout);
  for (int i = 0; i < 2; i++)
    record(&s->groups[i], ours, best, modes[PEER_SEPARATE]);
}

static void run_problem(session *s, const char *name, scan_problem p) {
  if (!strstr(name, s->only))
    return;
  mz_tree tree;
  if (mz_scan(&tree, p.statements, p.count, p.context, NULL) == MZ_OK) {
    char *code = s->show ? mz_tree_to_c_skipping(&tree, NULL, 0, p.scattering) : NULL;
    if (code)
      printf("/* Motzkin */\n%s", code);
    free(code);
    compare_with_isl(s, name, &p, &tree);
  } else {
    printf("%-36s the scanner failed\n", name);
    s->failed = true;
  }
  mz_tree_clear(&tree);
}

static void run_family(session *s, const family *f) {
  for (size_t i = 0; i < sizeof f->sizes / sizeof *f->sizes && f->sizes[i] != 0; i++) {
    char name[64];
    snprintf(name, sizeof name, "%s-%d", f->name, f->sizes[i]);
    problem p = f->make(f->sizes[i]);
    run_problem(s, name, (scan_problem){p.statements, p.count, &p.context, 0});
    problem_clear(&p);
  }
}

static void run_file(session *s, const char *path) {
  mz_error error = {.message = "cannot open it"};
  mz_scan_input nest = {0};
  FILE *file = fopen(path, "rb");
  char *text = file ? mz_text_read(file, &error) : NULL;
  const char *slash = strrchr(path, '/');
  if (text && mz_read_cloog(&nest, text, &error)) {
    run_problem(s, slash ? slash + 1 : path,
                (scan_problem){nest.statements, nest.count, &nest.context, nest.scattering});
  } else {
    fprintf(stderr, "%s:%ld: %s\n", path, error.line, error.message);
    s->failed = true;
  }
  mz_scan_input_clear(&nest);
  free(text);
  if (file)
    fclose(file);
}

static void print_ratios(const char *what, ratios all) {
  if (all.count > 0)
    printf("  %-44s %7.3f  (%.2f to %.2f, %d problems)\n", what, exp(all.log_sum / all.count),
           all.least, all.most, all.count);
}

static void print_summary(const char *title, summary *group) {
  if (group->speed.count > 0)
    printf("%s, in geometric mean:\n", title);
  print_ratios("isl's time over ours", group->speed);
  print_ratios("our comparisons over isl's", group->comparisons);
  print_ratios("our comparisons over isl's with `separate`", group->separated_comparisons);
  print_ratios("our copies of statements over isl's", group->size);
  *group = (summary){0};
}

int main(int argc, char **argv) {
  session s = {.only = ""};
  int first = 1;
  for (; first < argc && argv[first][0] == '-'; first++) {
    if (strcmp(argv[first], "--show") == 0) {
      s.show = true;
    } else if (strcmp(argv[first], "--only") == 0 && first + 1 < argc) {
      s.only = argv[++first];
    } else {
      bool asked = strcmp(argv[first], "--help") == 0;
      fputs(USAGE, asked ? stdout : stderr);
      return asked ? 0 : 2;
    }
  }
  printf("%-36s %-27s %-29s %s\n", "", "     milliseconds", "     comparisons", " copies");
  printf("%-36s %9s %9s %7s %9s %9s %9s %5s %5s %5s\n", "problem", "ours", "isl", "ratio", "ours",
         "isl", "separate", "ours", "isl", "sep.");
  for (int i = 0; i < FAMILY_COUNT; i++)
    run_family(&s, &FAMILIES[i]);
  print_summary("Generated families", &s.groups[0]);
  for (int i = first; i < argc; i++)
    run_file(&s, argv[i]);
  if (first < argc) {
    print_summary("Files", &s.groups[0]);
    print_summary("All problems", &s.groups[1]);
  }
  return s.failed;
}
