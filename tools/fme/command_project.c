/* fme project, and fme minimize, which is the projection that keeps every variable. */
#include "cli.h"

#include "format/printing/write.h"

#include <stdlib.h>

static const cli_option eliminate = {"eliminate", "LIST",
                                     "remove these variables: 1,3 or 2-4 or i,j"};
static const cli_option keep = {"keep", "LIST", "remove all variables but these"};
static const cli_option certificate = {"certificate", "FILE",
                                       "write evidence for 'fme verify' to FILE"};

static int choose_from_file(cli *c, slong *count) {
  slong total = c->problem.system.variables;
  if (!c->problem.kept)
    return cli_usage_error(c, "give --eliminate or --keep, or a line 'project' in the file");
  c->variables = calloc(total + 1, sizeof *c->variables);
  if (!c->variables)
    return cli_out_of_memory();
  *count = 0;
  for (slong variable = 1; variable <= total; variable++)
    if (!c->problem.kept[variable - 1])
      c->variables[(*count)++] = variable;
  return CLI_DONE;
}

static int choose_variables(cli *c, const slong **gone, slong *count) {
  bool keeping = cli_value(c, &keep) != NULL;
  if (keeping || cli_value(c, &eliminate))
    CLI_TRY(cli_parse_variables(c, count, keeping ? &keep : &eliminate));
  else
    CLI_TRY(choose_from_file(c, count));
  *gone = c->variables + (keeping ? *count : 0);
  *count = keeping ? c->problem.system.variables - *count : *count;
  return CLI_DONE;
}

/* Moves the names of the variables that stay to the front. */
static void drop_names(mz_problem *problem, const slong *gone, slong count) {
  for (slong k = 0; k < count; k++) {
    free(problem->names[gone[k] - 1]);
    problem->names[gone[k] - 1] = NULL;
  }
  for (slong k = 0, kept = 0; k < problem->system.variables; k++) {
    char *name = problem->names[k];
    problem->names[k] = NULL;
    if (name)
      problem->names[kept++] = name;
  }
}

static int compute(cli *c, fme_certificate *proof, const slong *gone, slong count) {
  const char *path = cli_value(c, &certificate);
  if (!path)
    return cli_check(c, fme_project(&proof->result, &c->problem.system, gone, count, c->ctx));
  CLI_TRY(cli_check(c, fme_certify(proof, &c->problem.system, gone, count, c->ctx)));
  CLI_TRY(cli_open(&c->certificate, path));
  mz_write_certificate(c->certificate.stream, proof);
  return cli_flush(&c->certificate);
}

static int run(cli *c, fme_certificate *proof, bool projecting) {
  cli_format format;
  const slong *gone = NULL;
  slong count = 0;
  CLI_TRY(cli_system_format(c, &format));
  if (cli_value(c, &keep) && cli_value(c, &eliminate))
    return cli_usage_error(c, "give --eliminate or --keep, not both");
  if (cli_value(c, &certificate) && !cli_is_minimal(c))
    return cli_usage_error(c, "--certificate needs a minimal method: auto, balas or lp");
  CLI_TRY(cli_read_problem(c));
  if (projecting)
    CLI_TRY(choose_variables(c, &gone, &count));
  CLI_TRY(compute(c, proof, gone, count));
  CLI_TRY(cli_open_output(c));
  drop_names(&c->problem, gone, count);
  cli_begin_result(c, format);
  cli_write_system(c, &proof->result, c->problem.names, c->problem.named, format);
  cli_end_result(c, format);
  cli_stat_rows(c, "result", &proof->result);
  return CLI_DONE;
}

static int run_either(cli *c, bool projecting) {
  fme_certificate proof;
  fme_certificate_init(&proof);
  int status = run(c, &proof, projecting);
  fme_certificate_clear(&proof);
  return status;
}

static int run_minimize(cli *c) { return run_either(c, false); }
static int run_project(cli *c) { return run_either(c, true); }

const cli_command cli_command_minimize = {
    "minimize",
    "FILE",
    1,
    "the same polyhedron without redundant rows",
    "Hidden equations are found and listed under 'linearity'. An empty polyhedron is the\n"
    "single row -1 0 ... 0. Formats: ine (default), lrs, polylib, text, json.\n\n"
    "Examples:\n"
    "  echo 'x >= 0; y >= 0; x + y >= -1' | fme minimize --format text -\n"
    "  fme minimize --certificate proof.txt -o small.ine system.ine\n",
    (const cli_option *const[]){&certificate, &cli_option_method, CLI_COMMON_OPTIONS, NULL},
    run_minimize};

const cli_command cli_command_project = {
    "project",
    "FILE",
    1,
    "the minimal projection, on the remaining variables",
    "The remaining variables keep their order. Without --eliminate or --keep, a line\n"
    "'project' or 'eliminate' of an .ine file says which they are.\n"
    "Formats: ine (default), lrs, polylib, text, json.\n\n"
    "Examples:\n"
    "  echo '0 <= j <= i <= n' | fme project --eliminate i --format text -\n"
    "  fme project --keep 2,4 --certificate proof.txt system.ine\n",
    (const cli_option *const[]){&eliminate, &keep, &certificate, &cli_option_method,
                                CLI_COMMON_OPTIONS, NULL},
    run_project};
