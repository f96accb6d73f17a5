/* fme generators. */
#include "cli.h"

static int run(cli *c) {
  bool json;
  CLI_TRY(cli_wants_json(c, &json, "ext"));
  CLI_TRY(cli_read_problem(c));
  return cli_print_generators(c, json);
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
