/* fme levels and fme bounds: two views of the projections along one order of the variables. */
#include "cli.h"

#include "format/printing/write.h"

#include <stdlib.h>

static const cli_option order = {"order", "LIST",
                                 "eliminate these first, in this order: innermost loop first"};

static int read_in_order(cli *c) {
  slong count;
  CLI_TRY(cli_read_problem(c));
  CLI_TRY(cli_take_facets(c));
  if (!cli_value(c, &order))
    return CLI_DONE;
  CLI_TRY(cli_parse_variables(c, &count, &order));
  return mz_problem_permute(&c->problem, c->variables) ? CLI_DONE : cli_out_of_memory();
}

static void write_level(const cli *c, const fme_system *levels, slong k, cli_format format) {
  FILE *out = c->output.stream;
  char label[32];
  snprintf(label, sizeof label, "level %ld", k);
  if (format == CLI_JSON)
    fprintf(out, "%s\n  {\"level\": %ld, ", k > 0 ? "," : "", k);
  else
    fprintf(out, "%c %s\n", format <= CLI_LRS ? '*' : '#', label);
  cli_write_system(c, &levels[k], c->problem.names + k, c->problem.named, format);
  fputs(format == CLI_JSON ? "}" : "", out);
  cli_stat_rows(c, label, &levels[k]);
}

static int print_levels(cli *c, fme_system *levels, cli_format format) {
  CLI_TRY(cli_check(c, fme_levels(levels, &c->problem.system, c->ctx)));
  CLI_TRY(cli_open_output(c));
  cli_begin_result(c, format);
  fputs(format == CLI_JSON ? "\"levels\": [" : "", c->output.stream);
  for (slong k = 0; k < c->problem.system.variables; k++)
    write_level(c, levels, k, format);
  fputs(format == CLI_JSON ? "]" : "", c->output.stream);
  cli_end_result(c, format);
  return CLI_DONE;
}

static int run_levels(cli *c) {
  cli_format format;
  CLI_TRY(cli_system_format(c, &format));
  CLI_TRY(read_in_order(c));
  slong count = c->problem.system.variables;
  fme_system *levels = malloc((count + 1) * sizeof *levels);
  if (!levels)
    return cli_out_of_memory();
  for (slong k = 0; k < count; k++)
    fme_system_init(&levels[k], 0);
  int status = print_levels(c, levels, format);
  for (slong k = 0; k < count; k++)
    fme_system_clear(&levels[k]);
  free(levels);
  return status;
}

static void stat_bounds(const cli *c, const fme_system *system) {
  for (slong variable = 1; variable <= system->variables; variable++) {
    mz_bound_range equal = mz_find_bounds(&system->equations, variable);
    mz_bound_range bounds = mz_find_bounds(&system->inequalities, variable);
    cli_stat(c, "level %ld: %ld equations, %ld lower and %ld upper bounds of %s\n", variable - 1,
             equal.end - equal.first, bounds.upper - bounds.first, bounds.end - bounds.upper,
             c->problem.names[variable - 1]);
  }
}

static int run_bounds(cli *c) {
  fme_system *system = &c->problem.system;
  bool json;
  CLI_TRY(cli_wants_json(c, &json, "text"));
  CLI_TRY(read_in_order(c));
  CLI_TRY(cli_check(c, fme_projected_representation(system, system, c->ctx)));
  CLI_TRY(cli_open_output(c));
  cli_begin_result(c, json ? CLI_JSON : CLI_TEXT);
  (json ? mz_json_bounds : mz_write_bounds)(c->output.stream, system, c->problem.names);
  cli_end_result(c, json ? CLI_JSON : CLI_TEXT);
  stat_bounds(c, system);
  return CLI_DONE;
}

static const cli_option *const options[] = {&order, &cli_option_method, CLI_COMMON_OPTIONS, NULL};

const cli_command cli_command_levels = {
    "levels",
    "FILE",
    1,
    "for each k from 0 to n - 1, the minimal system without x1 ... xk",
    "Formats: ine (default), lrs, polylib, text, json.\n\n"
    "Examples:\n"
    "  echo '0 <= j <= i <= n' | fme levels --format text -\n"
    "  fme levels --method kohler --stats system.ine\n",
    options,
    run_levels};

const cli_command cli_command_bounds = {
    "bounds",
    "FILE",
    1,
    "the minimal projected representation, as the bounds of a loop nest",
    "Each line bounds one variable by those above it, so the last variable comes first.\n"
    "Formats: text (default), json.\n\n"
    "Examples:\n"
    "  echo '0 <= j <= i < n' | fme bounds --integer -\n"
    "  echo '0 <= j <= i < n' | fme bounds --integer --order i,j,n -\n",
    options,
    run_bounds};
