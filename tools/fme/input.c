/* Reading files, and saying what is wrong with them. */
#include "cli.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

const char *cli_input_name(const char *path) {
  return strcmp(path, "-") == 0 ? "standard input" : path;
}

static void print_message(const char *path, const char *severity, const mz_error *error) {
  fprintf(stderr, "fme: %s", cli_input_name(path));
  if (error->line > 0)
    fprintf(stderr, ":%ld", error->line);
  fprintf(stderr, ": %s%s\n", severity, error->message);
}

int cli_report_error(const char *path, const mz_error *error) {
  print_message(path, "", error);
  return error->limit ? CLI_LIMIT : CLI_BAD_INPUT;
}

int cli_read_text(char **text, const char *path) {
  mz_error error;
  FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
  *text = NULL;
  if (file)
    *text = mz_text_read(file, &error);
  else
    mz_fail(&error, 0, "cannot open: %s", strerror(errno));
  if (file && file != stdin)
    fclose(file);
  return *text ? CLI_DONE : cli_report_error(path, &error);
}

int cli_parse_problem(const cli *c, mz_problem *problem, const char *path, const char *text,
                      bool integer) {
  static const mz_format formats[] = {MZ_FORMAT_DETECT, MZ_FORMAT_INE,   MZ_FORMAT_POLYLIB,
                                      MZ_FORMAT_TYPED,  MZ_FORMAT_PORTA, MZ_FORMAT_INE};
  int format = -1;
  mz_error error;
  CLI_TRY(cli_choose(c, &format, &cli_option_input_format, CLI_INPUT_FORMATS));
  mz_read_options options = {formats[format + 1], integer};
  if (!mz_problem_parse(problem, text, options, &error))
    return cli_report_error(path, &error);
  for (int k = 0; k < problem->note_count; k++)
    print_message(path, "note: ", &problem->notes[k]);
  return CLI_DONE;
}

int cli_read_problem(cli *c) {
  char *text;
  CLI_TRY(cli_read_text(&text, c->operands[0]));
  int status = cli_parse_problem(c, &c->problem, c->operands[0], text,
                                 cli_value(c, &cli_option_integer) != NULL);
  free(text);
  if (status == CLI_DONE && c->problem.has_generators)
    cli_stat_generators(c, "input", &c->problem.generators);
  else if (status == CLI_DONE)
    cli_stat_rows(c, "input", &c->problem.system);
  cli_start_clock(c);
  return status;
}
