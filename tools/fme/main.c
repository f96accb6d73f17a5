/* The table of subcommands, and what happens around each. */
#include "cli.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

#define COMMANDS(X)                                                                                \
  X(minimize)                                                                                      \
  X(project)                                                                                       \
  X(levels)                                                                                        \
  X(bounds)                                                                                        \
  X(generators)                                                                                    \
  X(facets)                                                                                        \
  X(plp)                                                                                           \
  X(scan)                                                                                          \
  X(verify)

#define DECLARE(name) extern const cli_command cli_command_##name;
#define LIST(name) &cli_command_##name,
COMMANDS(DECLARE)
static const cli_command *const commands[] = {COMMANDS(LIST) NULL};

static void print_overview(FILE *out) {
  fputs("Usage: fme COMMAND [OPTION]... FILE\n"
        "Exact projection of polyhedra by Fourier-Motzkin elimination.\n\n"
        "Commands, and what they print:\n",
        out);
  for (const cli_command *const *command = commands; *command; command++)
    fprintf(out, "  %-12s%s\n", (*command)->name, (*command)->summary);
  fputs("\nFILE is an .ine or .ext file of cddlib or lrs, a PolyLib matrix, an .ieq or .poi\n"
        "file of PORTA, or typed inequalities.\n"
        "- is standard input. Variables count from 1, and x1 is eliminated first.\n\n"
        "Examples:\n"
        "  echo '0 <= j <= i < n' | fme bounds --integer -\n"
        "  echo '2x + 3y <= 1/2; x >= 0' | fme project --eliminate x --format text -\n"
        "  fme project --keep 2,4 --certificate proof.txt system.ine\n"
        "  fme verify proof.txt system.ine\n\n"
        "'fme COMMAND --help' lists a command's options, and 'fme --version' the version.\n"
        "Exit status: 0 done, 1 bad input or a failed write, 2 bad usage, 3 a limit was reached.\n",
        out);
}

static const cli_command *find_command(const char *name) {
  const cli_command *const *command = commands;
  while (*command && strcmp((*command)->name, name) != 0)
    command++;
  return *command;
}

static int run_command(cli *c, int count, char **arguments) {
  bool help = false;
  CLI_TRY(cli_parse_arguments(c, &help, count, arguments));
  if (help) {
    cli_print_help(c->command);
    return cli_open(&c->output, NULL);
  }
  CLI_TRY(cli_start_session(c));
  CLI_TRY(c->command->run(c));
  cli_stat_costs(c);
  return CLI_DONE;
}

static int dispatch(cli *c, int count, char **arguments) {
  const char *first = count > 0 ? arguments[0] : "";
  bool help = !strcmp(first, "--help") || !strcmp(first, "-h") || !strcmp(first, "help");
  c->command = find_command(help && count > 1 ? arguments[1] : first);
  if (c->command && !help)
    return run_command(c, count - 1, arguments + 1);
  if (c->command) {
    cli_print_help(c->command);
  } else if (help) {
    print_overview(stdout);
  } else if (strcmp(first, "--version") == 0 || strcmp(first, "-V") == 0) {
    printf("fme %s (FLINT %s, GMP %s)\n", fme_version(), FLINT_VERSION, gmp_version);
  } else {
    if (count > 0)
      fprintf(stderr, "fme: '%s' is not a command\nTry 'fme --help'.\n", first);
    else
      print_overview(stderr);
    return CLI_BAD_USAGE;
  }
  return cli_open(&c->output, NULL);
}

int main(int count, char **arguments) {
  /* A closed pipe or a limit on file size then fails the write, which is reported. */
  signal(SIGPIPE, SIG_IGN);
  signal(SIGXFSZ, SIG_IGN);
  cli c = {0};
  int status = dispatch(&c, count - 1, arguments + 1);
  status = cli_close(&c.output, status);
  status = cli_close(&c.certificate, status);
  mz_problem_clear(&c.problem);
  free(c.variables);
  fme_ctx_free(c.ctx);
  flint_cleanup();
  return status;
}
