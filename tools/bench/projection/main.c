/* Chooses the cases and prints the tables, in Markdown. */
#include "bench.h"

#include "format/systems/read.h"

#include <fenv.h>
#include <fnmatch.h>
#include <getopt.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char usage[] =
    "Usage: fme-bench [OPTION]... [FILE]...\n"
    "Times libfme beside PPL, isl, cddlib and lrs, on generated families and on files.\n\n"
    "  --table NAME      levels, generators or rows (default: these three), or tasks\n"
    "  --only PATTERN    the cases whose names match, such as 'cross-*'\n"
    "  --no-families     only the files\n"
    "  --cutoff SECONDS  give up on a run after this long (default 2)\n"
    "  --quick           also give up on a peer that is well behind another\n"
    "  --method NAME     libfme's: auto, balas, lp or hull (default auto)\n"
    "  --threads N       libfme's (default 1)\n";

/* Where the fastest peer takes longer than this, a case counts as large. */
static const double large_seconds = 0.02, large_task_seconds = 0.1;

/* Peak memory is shown for this many contenders. */
enum { WEIGHED = 3 };
enum { MOST_CONTENDERS = 6, SHUFFLES = 3 };

typedef struct {
  const char *table, *only;
  bool families, quick;
  double cutoff;
} settings;

typedef struct {
  const char *name;
  int cases;
  double log_sum, least;
} summary;

static void add_ratio(summary *s, double ratio) {
  s->least = s->cases++ == 0 || ratio < s->least ? ratio : s->least;
  s->log_sum += log(ratio);
}

static void print_summaries(const summary *summaries, int count) {
  puts("\n| Cases | Number | Geometric mean | Least |\n|---|--:|--:|--:|");
  for (const summary *s = summaries; s < summaries + count; s++)
    if (s->cases > 0)
      printf("| %s | %d | %.1f | %.1f |\n", s->name, s->cases, exp(s->log_sum / s->cases),
             s->least);
  putchar('\n');
}

static void print_time(measurement m) {
  const char *unit = m.seconds < 1e-3 ? "us" : m.seconds < 1 ? "ms" : "s";
  double scaled = m.seconds * (m.seconds < 1e-3 ? 1e6 : m.seconds < 1 ? 1e3 : 1);
  printf(" %s%.*f %s |", m.finished ? "" : "> ", scaled < 10 ? 2 : scaled < 100, scaled, unit);
}

static void print_head(const char *counted, const contender *const *who) {
  printf("| Case | %s |", counted);
  for (int k = 0; who[k]; k++)
    printf(" %s |", who[k]->name);
  printf(" Ratio |");
  for (int k = 0; k < WEIGHED && who[k]; k++)
    printf(" KiB, %s |", who[k]->name);
  printf("\n|---|--:|--:|");
  for (int k = 0; who[k]; k++)
    printf(k < WEIGHED ? "--:|--:|" : "--:|");
  putchar('\n');
}

/* Measures the peers, who come after us. Returns the fastest, or the cut-off. */
static measurement print_peers(measurement *all, const bench_case *c, const contender *const *who,
                               const settings *s) {
  measurement best = {.seconds = s->cutoff};
  printf("| %s | %ld |", c->name, all->count);
  print_time(*all);
  for (int k = 1; who[k]; k++) {
    double patience = s->quick ? fmin(s->cutoff, 1e-3 + 3 * best.seconds) : s->cutoff;
    measurement peer = all[k] = measure(who[k], c, patience);
    print_time(peer);
    /* For the pieces, the peers project the program, and so count its upper bounds too. */
    if (peer.finished && all->finished && peer.count != all->count && c->task != PIECES)
      fprintf(stderr, "note: on %s, %s counts %ld and fme %ld\n", c->name, who[k]->name, peer.count,
              all->count);
    best = peer.finished && peer.seconds < best.seconds ? peer : best;
  }
  printf(" %s%.1f |", best.finished ? "" : "> ", best.seconds / all->seconds);
  return best;
}

/* The first contender is ours. Returns how many times as long the fastest other takes. */
static double print_case(double *fastest, const bench_case *c, const contender *const *who,
                         const settings *s) {
  measurement all[MOST_CONTENDERS] = {measure(who[0], c, s->cutoff)};
  measurement best = print_peers(all, c, who, s);
  for (int k = 0; k < WEIGHED && who[k]; k++)
    printf(all[k].finished ? " %ld |" : " |", all[k].peak_kib);
  putchar('\n');
  *fastest = best.seconds;
  return all->finished || best.finished ? best.seconds / all->seconds : NAN;
}

static void print_times(const char *counted, const contender *const *who, const bench_case *cases,
                        int count, const settings *s) {
  summary summaries[] = {{.name = "Fastest peer over 20 ms"},
                         {.name = "Fastest peer under 20 ms"},
                         {.name = "Generated loop domains"}};
  print_head(counted, who);
  for (int k = 0; k < count; k++) {
    double fastest, ratio = print_case(&fastest, &cases[k], who, s);
    if (isnan(ratio))
      continue;
    add_ratio(&summaries[fastest <= large_seconds], ratio);
    if (cases[k].loops)
      add_ratio(&summaries[2], ratio);
  }
  print_summaries(summaries, 3);
}

/* Our longest time over our shortest, on the case as it is and on shuffles of it. */
static double spread_of(const bench_case *c, measurement plain, const settings *s) {
  double least = plain.seconds, most = plain.seconds;
  for (int seed = 1; seed <= SHUFFLES; seed++) {
    bench_case shuffled;
    shuffle_case(&shuffled, c, seed);
    measurement m = measure(&our_task, &shuffled, s->cutoff);
    if (m.finished && plain.finished && m.count != plain.count)
      fprintf(stderr, "note: on %s, fme counts %ld after a shuffle\n", c->name, m.count);
    least = fmin(least, m.seconds);
    most = fmax(most, m.seconds);
    fme_system_clear(&shuffled.system);
  }
  return most / least;
}

static void print_tasks(const settings *s) {
  static const contender *const who[] = {&our_task, &lrs_task, &cdd_task, &ppl_task, NULL};
  summary summaries[] = {{.name = "Fastest peer over 0.1 s"}, {.name = "Fastest peer under 0.1 s"}};
  bench_case *cases = flint_calloc(MOST_FAMILY_CASES, sizeof *cases);
  int count = generate_kinds(cases);
  puts("| Case | Count | fme | lrs | cddlib | PPL | Ratio | Shuffles |\n"
       "|---|--:|--:|--:|--:|--:|--:|--:|");
  for (bench_case *c = cases; c < cases + count; fme_system_clear(&c++->system)) {
    if (fnmatch(s->only, c->name, 0) != 0)
      continue;
    measurement all[MOST_CONTENDERS] = {measure(&our_task, c, s->cutoff)};
    measurement best = print_peers(all, c, who, s);
    printf(" %.1f |\n", spread_of(c, *all, s));
    add_ratio(&summaries[best.seconds <= large_task_seconds], best.seconds / all->seconds);
  }
  print_summaries(summaries, 2);
  flint_free(cases);
}

static void print_tables(const settings *s, const bench_case *cases, int count) {
  static const contender *const levels[] = {&our_levels, &ppl_by_lines,       &ppl_by_removal,
                                            &isl_levels, &cdd_by_elimination, &cdd_by_hulls,
                                            NULL};
  static const contender *const generators[] = {&our_generators, &cdd_generators, NULL};
  if (!s->table || strcmp(s->table, "levels") == 0)
    print_times("Rows", levels, cases, count, s);
  if (!s->table || strcmp(s->table, "generators") == 0)
    print_times("Generators", generators, cases, count, s);
  if (!s->table || strcmp(s->table, "rows") == 0)
    print_row_counts(cases, count);
  if (s->table && strcmp(s->table, "tasks") == 0)
    print_tasks(s);
}

static bool read_case(bench_case *c, const char *path) {
  mz_error error = {.message = "cannot open"};
  mz_problem problem = {0};
  FILE *file = fopen(path, "rb");
  char *text = file ? mz_text_read(file, &error) : NULL;
  bool read =
      text && mz_problem_parse(&problem, text, (mz_read_options){0}, &error) &&
      (!problem.has_generators || mz_fail(&error, 0, "give inequalities, not generators")) &&
      fme_system_set(&c->system, &problem.system) == FME_OK;
  const char *base = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
  snprintf(c->name, sizeof c->name, "%.*s", (int)strcspn(base, "."), base);
  if (!read)
    fprintf(stderr, "fme-bench: %s:%ld: %s\n", path, error.line, error.message);
  if (file)
    fclose(file);
  free(text);
  mz_problem_clear(&problem);
  return read;
}

static int index_of(const char *name, const char *const *names) {
  for (int k = 0; names[k]; k++)
    if (strcmp(name, names[k]) == 0)
      return k;
  return -1;
}

static bool parse_options(settings *s, int count, char **arguments) {
  static const struct option options[] = {{"table", 1, NULL, 't'},       {"only", 1, NULL, 'o'},
                                          {"no-families", 0, NULL, 'n'}, {"cutoff", 1, NULL, 'c'},
                                          {"method", 1, NULL, 'm'},      {"threads", 1, NULL, 'j'},
                                          {"quick", 0, NULL, 'q'},       {0}};
  int method = FME_METHOD_AUTO, threads = 1;
  for (int option; (option = getopt_long(count, arguments, "", options, NULL)) != -1;) {
    if (option == 't' &&
        index_of(optarg, (const char *[]){"levels", "generators", "rows", "tasks", NULL}) >= 0)
      s->table = optarg;
    else if (option == 'o')
      s->only = optarg;
    else if (option == 'n')
      s->families = false;
    else if (option == 'q')
      s->quick = true;
    else if (option == 'c')
      s->cutoff = strtod(optarg, NULL);
    else if (option == 'm')
      method = index_of(optarg, (const char *[]){"auto", "balas", "lp", "hull", NULL});
    else if (option == 'j')
      threads = (int)strtol(optarg, NULL, 10);
    else
      return false;
  }
  configure_ours(method > FME_METHOD_LP ? FME_METHOD_HULL : (fme_method)method, threads);
  return s->cutoff > 0 && method >= 0 && threads > 0;
}

/* Moves the chosen cases to the front, and returns their number. */
static int choose_cases(bench_case *cases, int count, const char *pattern) {
  int chosen = 0;
  for (int k = 0; k < count; k++)
    if (fnmatch(pattern, cases[k].name, 0) == 0) {
      bench_case other = cases[chosen];
      cases[chosen++] = cases[k];
      cases[k] = other;
    }
  return chosen;
}

int main(int count, char **arguments) {
  fesetround(FE_TONEAREST); /* PPL rounds upwards, for domains that are not used here */
  settings s = {.only = "*", .families = true, .cutoff = 2};
  bool help = count == 2 && strcmp(arguments[1], "--help") == 0;
  if (help || !parse_options(&s, count, arguments)) {
    fputs(usage, help ? stdout : stderr);
    return help ? 0 : 2;
  }
  bench_case *cases = flint_calloc(MOST_FAMILY_CASES + count, sizeof *cases);
  int total = s.families ? generate_families(cases) : 0;
  bool read = true;
  for (int k = optind; k < count && read; k++)
    read = read_case(&cases[total++], arguments[k]);
  if (read)
    print_tables(&s, cases, choose_cases(cases, total, s.only));
  for (int k = 0; k < total; k++)
    fme_system_clear(&cases[k].system);
  flint_free(cases);
  return read ? 0 : 1;
}
