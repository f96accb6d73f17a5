/* fme generators. */
#include "cli.h"

#include "format/printing/write.h"

static int print_generators(cli *c, fme_generators *generators) {
  bool json;
  CLI_TRY(cli_wants_json(c, &json, "ext"));
  CLI_TRY(cli_read_problem(c));
  CLI_TRY(cli_check(c, fme_double_description(generators, &c->problem.system, c->ctx)));
  CLI_TRY(cli_open_output(c));
  if (json) {
    cli_begin_result(c, CLI_JSON);
    mz_json_generators(c->output.stream, generators, c->problem.names);
    cli_end_result(c, CLI_JSON);
  } else {
    mz_write_ext(c->output.stream, generators, c->problem.named ? c->problem.names : NULL);
  }
  cli_stat(c, "result: %ld vertices, %ld rays, %ld lines\n", generators->vertices.rows,
           generators->rays.rows, generators->lines.rows);
  return CLI_DONE;
}

static int run(cli *c) {
  fme_generators generators;
  fme_generators_init(&generators);
  int status = print_generators(c, &generators);
  fme_generators_clear(&generators);
  return status;
}

const cli_command cli_command_generators = {
    "generators",
    "FILE",
    1,
    "vertices, rays and lines, as .ext",
    "A vertex starts with 1 and a ray with 0; lines are under 'linearity'. An empty\n"
    "polyhedron has no rows. Formats: ext (default), json.\n\n"
    "Example:\n"
    "  echo 'x >= 0; y >= 0; 2x + 3y <= 1' | fme generators -\n",
    (const cli_option *const[]){CLI_COMMON_OPTIONS, NULL},
    run};
