/* fme project, and fme minimize and fme facets, which keep every variable. */
#include "cli.h"

#include "format/printing/write.h"

#include <stdlib.h>
#include <strings.h>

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

static int project(cli *c, fme_certificate *proof, const fme_system *system, const slong *gone,
                   slong count) {
  const char *path = cli_value(c, &certificate);
  if (!path)
    return cli_check(c, fme_project(&proof->result, system, gone, count, c->ctx));
  CLI_TRY(cli_check(c, fme_certify(proof, system, gone, count, c->ctx)));
  CLI_TRY(cli_open(&c->certificate, path));
  mz_write_certificate(c->certificate.stream, proof);
  return cli_flush(&c->certificate);
}

/* Methods and certificates are about inequalities, so they get the hull as a shadow. */
static int project_lifted(cli *c, fme_certificate *proof, const slong *gone, slong count) {
  fme_system *lifted = &proof->input;
  CLI_TRY(cli_lift_generators(c, lifted, c->operands[0]));
  slong *all = malloc((lifted->variables + 1) * sizeof *all), total = 0;
  if (!all)
    return cli_out_of_memory();
  for (; total < count; total++)
    all[total] = gone[total];
  for (slong weight = c->problem.system.variables + 1; weight <= lifted->variables; weight++)
    all[total++] = weight;
  int status = project(c, proof, lifted, all, total);
  free(all);
  return status;
}

static int compute(cli *c, fme_certificate *proof, const slong *gone, slong count) {
  if (!c->problem.has_generators)
    return project(c, proof, &c->problem.system, gone, count);
  if (cli_value(c, &certificate) || c->method != FME_METHOD_AUTO)
    return project_lifted(c, proof, gone, count);
  CLI_TRY(cli_project_generators(c, gone, count));
  return cli_check(c, fme_facets(&proof->result, &c->problem.generators, c->ctx));
}

static int minimize_generators(cli *c) {
  const char *format = cli_value(c, &cli_option_format);
  bool json;
  if (format && strcasecmp(format, "ext") != 0 && strcasecmp(format, "json") != 0)
    return cli_usage_error(c, "generators are written as ext or json; 'fme facets' gives their "
                              "inequalities");
  if (cli_value(c, &certificate))
    return cli_usage_error(c, "--certificate is about inequalities; 'fme facets' takes it");
  if (!cli_is_minimal(c))
    return cli_usage_error(c, "generators need a minimal method: auto, balas, lp or hull");
  CLI_TRY(cli_wants_json(c, &json, "ext"));
  return cli_print_generators(c, json);
}

typedef enum { MINIMIZE, FACETS, PROJECT } task;

/* Whether `ext` will do as the format of minimize shows only in the file. */
static int run(cli *c, fme_certificate *proof, task wanted) {
  const char *named = cli_value(c, &cli_option_format);
  cli_format format;
  const slong *gone = NULL;
  slong count = 0;
  if (wanted != MINIMIZE || !named || strcasecmp(named, "ext") != 0)
    CLI_TRY(cli_system_format(c, &format));
  if (cli_value(c, &keep) && cli_value(c, &eliminate))
    return cli_usage_error(c, "give --eliminate or --keep, not both");
  if (cli_value(c, &certificate) && !cli_is_minimal(c))
    return cli_usage_error(c, "--certificate needs a minimal method: auto, balas, lp or hull");
  CLI_TRY(cli_read_problem(c));
  if (wanted == MINIMIZE && c->problem.has_generators)
    return minimize_generators(c);
  CLI_TRY(cli_system_format(c, &format));
  if (wanted == PROJECT)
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

static int run_task(cli *c, task wanted) {
  fme_certificate proof;
  fme_certificate_init(&proof);
  int status = run(c, &proof, wanted);
  fme_certificate_clear(&proof);
  return status;
}

static int run_minimize(cli *c) { return run_task(c, MINIMIZE); }
static int run_facets(cli *c) { return run_task(c, FACETS); }
static int run_project(cli *c) { return run_task(c, PROJECT); }

const cli_command cli_command_minimize = {
    "minimize",
    "FILE",
    1,
    "the same polyhedron without redundant rows",
    "Hidden equations are found and listed under 'linearity'. An empty polyhedron is the\n"
    "single row -1 0 ... 0. Formats: ine (default), lrs, polylib, text, json.\n"
    "Of vertices and rays it removes the redundant ones. Formats: ext (default), json.\n\n"
    "Examples:\n"
    "  echo 'x >= 0; y >= 0; x + y >= -1' | fme minimize --format text -\n"
    "  fme minimize --certificate proof.txt -o small.ine system.ine\n",
    (const cli_option *const[]){&certificate, &cli_option_method, CLI_COMMON_OPTIONS, NULL},
    run_minimize};

const cli_command cli_command_facets = {
    "facets",
    "FILE",
    1,
    "the minimal inequalities of vertices, rays and lines",
    "The result is as 'fme minimize' prints it for inequalities, which are taken too.\n"
    "Formats: ine (default), lrs, polylib, text, json.\n\n"
    "Examples:\n"
    "  echo 'x >= 0; y >= 0; 2x + 3y <= 1' | fme generators - | fme facets --format text -\n"
    "  fme facets -o hull.ine points.ext\n",
    (const cli_option *const[]){&certificate, &cli_option_method, CLI_COMMON_OPTIONS, NULL},
    run_facets};

const cli_command cli_command_project = {
    "project",
    "FILE",
    1,
    "the minimal projection, on the remaining variables",
    "The remaining variables keep their order. Without --eliminate or --keep, a line\n"
    "'project' or 'eliminate' of an .ine file says which they are. Of vertices and rays\n"
    "it gives the facets of the shadow.\n"
    "Formats: ine (default), lrs, polylib, text, json.\n\n"
    "Examples:\n"
    "  echo '0 <= j <= i <= n' | fme project --eliminate i --format text -\n"
    "  fme project --keep 2,4 --certificate proof.txt system.ine\n",
    (const cli_option *const[]){&eliminate, &keep, &certificate, &cli_option_method,
                                CLI_COMMON_OPTIONS, NULL},
    run_project};
