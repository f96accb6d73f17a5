/* fme plp. */
#include "cli.h"

#include "format/printing/write.h"

#include <stdlib.h>
#include <string.h>

static const cli_option minimize = {"minimize", "EXPR", "minimise this, such as '-2x1 - x2'"};
static const cli_option maximize = {"maximize", "EXPR", "maximise this"};
static const cli_option parameters = {"parameters", "LIST",
                                      "these variables are parameters: 3,4 or 3-4 or s,t"};

static int read_objective(cli *c) {
  const cli_option *option = cli_value(c, &minimize) ? &minimize : &maximize;
  const char *value = cli_value(c, option);
  if (!value)
    return c->problem.sense != 0
               ? CLI_DONE
               : cli_usage_error(c, "give --minimize or --maximize, or an objective in the file");
  mz_error error;
  char *text = mz_text_decode(value, strlen(value), &error);
  bool parsed = text && mz_problem_parse_objective(&c->problem, text, &error);
  free(text);
  c->problem.sense = option == &minimize ? FME_MINIMIZE : FME_MAXIMIZE;
  return parsed ? CLI_DONE : cli_usage_error(c, "--%s: %s", option->name, error.message);
}

static void reverse(slong *items, slong count) {
  for (slong low = 0, high = count - 1; low < high; low++, high--) {
    slong kept = items[low];
    items[low] = items[high];
    items[high] = kept;
  }
}

/* Moves the listed variables to the end, where the library wants the parameters. */
static int read_parameters(cli *c) {
  slong count, total = c->problem.system.variables;
  if (!cli_value(c, &parameters))
    return CLI_DONE;
  CLI_TRY(cli_parse_variables(c, &count, &parameters));
  reverse(c->variables, count);
  reverse(c->variables + count, total - count);
  reverse(c->variables, total);
  if (!mz_problem_permute(&c->problem, c->variables))
    return cli_out_of_memory();
  c->problem.parameters = count;
  return CLI_DONE;
}

static int print_optimum(cli *c, fme_plp *plp) {
  const mz_problem *problem = &c->problem;
  bool json;
  CLI_TRY(cli_wants_json(c, &json, "text"));
  if (cli_value(c, &minimize) && cli_value(c, &maximize))
    return cli_usage_error(c, "give --minimize or --maximize, not both");
  if (!cli_is_minimal(c))
    return cli_usage_error(c, "the regions need a minimal method: auto, balas, lp or hull");
  CLI_TRY(cli_read_problem(c));
  CLI_TRY(read_objective(c));
  if (problem->has_generators && !cli_value(c, &parameters))
    cli_keep_best_generators(&c->problem);
  CLI_TRY(cli_take_facets(c));
  CLI_TRY(read_parameters(c));
  fme_sense sense = (fme_sense)problem->sense;
  CLI_TRY(cli_check(c, fme_plp_solve(plp, &problem->system, problem->parameters,
                                     problem->objective.entries, sense, c->ctx)));
  CLI_TRY(cli_open_output(c));
  cli_begin_result(c, json ? CLI_JSON : CLI_TEXT);
  (json ? mz_json_plp : mz_write_plp)(c->output.stream, plp, sense, problem->names,
                                      problem->system.variables - problem->parameters);
  cli_end_result(c, json ? CLI_JSON : CLI_TEXT);
  cli_stat(c, "result: %ld pieces, %ld cells\n", plp->piece_count, plp->cell_count);
  return CLI_DONE;
}

static int run(cli *c) {
  fme_plp plp;
  fme_plp_init(&plp);
  int status = print_optimum(c, &plp);
  fme_plp_clear(&plp);
  return status;
}

const cli_command cli_command_plp = {
    "plp",
    "FILE",
    1,
    "a parametric optimum: affine pieces, their regions and optimal points",
    "The objective and the parameters come from the options or from the file. Variables\n"
    "without names are x1, x2, ... An infeasible or unbounded problem is a result, not an\n"
    "error. Formats: text (default), json.\n\n"
    "Examples:\n"
    "  echo 'x <= t; x <= 4 - t; x >= 0' | fme plp --maximize x --parameters t -\n"
    "  fme plp --minimize '-2x1 - x2' --parameters 3,4 system.ine\n",
    (const cli_option *const[]){&minimize, &maximize, &parameters, &cli_option_method,
                                CLI_COMMON_OPTIONS, NULL},
    run};
