/* lrs and redund, as programs: their library leaves the choice of arithmetic to the caller, while
 * they start on machine words and change to GMP on overflow. Starting them and reading the input
 * are timed, about a millisecond. */
#include "bench.h"

#include "format/printing/write.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct {
  const bench_case *c;
  FILE *inputs[2]; /* a range takes two programs */
} job;

static FILE *write_input(const bench_case *c, const char *sense) {
  FILE *file = tmpfile();
  if (has_points(c))
    mz_write_ext(file, &(fme_generators){.vertices = c->system.inequalities}, NULL);
  else
    mz_write_ine(file, &c->system, NULL, true);
  if (sense) {
    fprintf(file, "lponly\n%s", sense);
    for (slong k = 0; k <= c->system.variables; k++)
      fprintf(file, " %d", k == c->system.variables);
    fputc('\n', file);
  }
  fflush(file);
  return file;
}

static void *prepare(const bench_case *c) {
  job *j = calloc(1, sizeof *j);
  j->c = c;
  j->inputs[0] = write_input(c, c->task == OPTIMUM || is_range(c) ? "minimize" : NULL);
  j->inputs[1] = is_range(c) ? write_input(c, "maximize") : NULL;
  return j;
}

static void dispose(void *state) {
  job *j = state;
  for (int k = 0; k < 2 && j->inputs[k]; k++)
    fclose(j->inputs[k]);
  free(j);
}

/* Returns what the program prints. It ends with this process, at the cut-off. */
static FILE *run_program(const char *program, FILE *input) {
  FILE *output = tmpfile();
  char path[32];
  snprintf(path, sizeof path, "/dev/fd/%d", fileno(input));
  pid_t child = fork();
  if (child == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    dup2(fileno(output), STDOUT_FILENO);
    dup2(fileno(tmpfile()), STDERR_FILENO);
    execl(program, strrchr(program, '/') + 1, path, (char *)NULL);
    _exit(1);
  }
  waitpid(child, NULL, 0);
  fseek(output, 0, SEEK_SET);
  return output;
}

/* Writes a row of generators without the eliminated coordinates. */
static void copy_shadow(FILE *out, char *line, const bench_case *c) {
  char *rest = line;
  for (slong k = 0; k <= c->system.variables; k++) {
    const char *word = strtok_r(rest, " \n", &rest);
    if (k == 0 || k > c->system.variables - c->kept)
      fprintf(out, " %s", word ? word : "");
  }
  fputc('\n', out);
}

/* The rows of the last matrix, since lrs starts again after an overflow; or -1. With `shadow`, they
 * are also copied there. */
static long count_rows(FILE *output, FILE *shadow, const bench_case *c) {
  long rows = -1, finished = -1;
  char *line = NULL;
  for (size_t size = 0; getline(&line, &size, output) > 0;) {
    const char *first = line + strspn(line, " ");
    if (strncmp(first, "begin", 5) == 0) {
      rows = getline(&line, &size, output) > 0 ? 0 : -1;
      if (shadow)
        fseek(shadow, 0, SEEK_SET);
    } else if (strncmp(first, "end", 3) == 0) {
      finished = rows;
      rows = -1;
    } else if (rows >= 0 && *first && strchr("-0123456789", *first)) {
      rows++;
      if (shadow)
        copy_shadow(shadow, line, c);
    }
  }
  free(line);
  fclose(output);
  return finished;
}

static long count_optima(FILE *output) {
  long found = 0;
  char *line = NULL;
  for (size_t size = 0; getline(&line, &size, output) > 0;)
    found |= strncmp(line, "*Obj=", 5) == 0 || strstr(line, "Objective function has value") != NULL;
  free(line);
  fclose(output);
  return found;
}

/* The generators, less the eliminated coordinates, and then their hull. */
static long run_projection(const job *j) {
  FILE *rows = tmpfile(), *shadow = tmpfile();
  long count = count_rows(run_program(LRS_PROGRAM, j->inputs[0]), rows, j->c);
  long length = ftell(rows);
  fseek(rows, 0, SEEK_SET);
  fprintf(shadow, "V-representation\nbegin\n%ld %ld rational\n", count, j->c->kept + 1);
  while (length-- > 0)
    fputc(fgetc(rows), shadow);
  fputs("end\n", shadow);
  fflush(shadow);
  count = count < 0 ? -1 : count_rows(run_program(LRS_PROGRAM, shadow), NULL, j->c);
  fclose(rows);
  fclose(shadow);
  return count;
}

static long run(void *state) {
  const job *j = state;
  if (j->c->task == OPTIMUM || is_range(j->c))
    return count_optima(run_program(LRS_PROGRAM, j->inputs[0])) +
           (j->inputs[1] ? count_optima(run_program(LRS_PROGRAM, j->inputs[1])) : 0);
  if (j->c->task == PROJECTION || j->c->task == PIECES)
    return run_projection(j);
  bool removes = j->c->task == MINIMAL_ROWS || j->c->task == MINIMAL_POINTS;
  return count_rows(run_program(removes ? REDUND_PROGRAM : LRS_PROGRAM, j->inputs[0]), NULL, j->c);
}

const contender lrs_task = {"lrs", prepare, run, dispose};
