/* What the subcommands of `fme` share. A subcommand defines a cli_command and is listed in main.c.
 * Functions that return an int give an exit status, and have printed the cause unless it is 0. */
#ifndef FME_CLI_H
#define FME_CLI_H

#include "format/systems/read.h"

enum { CLI_DONE, CLI_BAD_INPUT, CLI_BAD_USAGE, CLI_LIMIT };

#define CLI_TRY(call)                                                                              \
  do {                                                                                             \
    int exit_status_ = (call);                                                                     \
    if (exit_status_ != CLI_DONE)                                                                  \
      return exit_status_;                                                                         \
  } while (0)

typedef struct {
  const char *name;
  const char *value; /* what the help calls its value, or NULL for a flag */
  const char *help;
} cli_option;

typedef struct cli cli;

typedef struct {
  const char *name;
  const char *operands; /* for the help */
  int most_operands;    /* at least one is needed */
  const char *summary;
  const char *details;              /* more help, and examples */
  const cli_option *const *options; /* ends with NULL */
  int (*run)(cli *c);
} cli_command;

/* A file that is written under another name, and put in place only when it is whole. */
typedef struct {
  FILE *stream;
  const char *name;
  char *target, *temporary; /* NULL if the stream is not a regular file of our own */
} cli_file;

enum { CLI_MOST_OPTIONS = 24, CLI_MOST_OPERANDS = 3 };

/* One run of a subcommand. main.c frees all that is here. */
struct cli {
  const cli_command *command;
  const char *values[CLI_MOST_OPTIONS]; /* by the place of the option in the command's list */
  const char *operands[CLI_MOST_OPERANDS];
  int operand_count;
  fme_ctx *ctx;
  fme_method method;
  mz_problem problem;
  slong *variables; /* from cli_parse_variables */
  cli_file output, certificate;
  double started, stopped, last_progress;
  bool progress_shown;
};

/* arguments.c */

extern const cli_option cli_option_output, cli_option_format, cli_option_json,
    cli_option_input_format, cli_option_integer, cli_option_method, cli_option_max_work,
    cli_option_max_memory, cli_option_threads, cli_option_stats;

/* The options of every command that computes with a system. */
#define CLI_COMMON_OPTIONS                                                                         \
  &cli_option_output, &cli_option_format, &cli_option_json, &cli_option_input_format,              \
      &cli_option_integer, &cli_option_max_work, &cli_option_max_memory, &cli_option_threads,      \
      &cli_option_stats

/* Sets `help` if the arguments ask for it. */
int cli_parse_arguments(cli *c, bool *help, int count, char **arguments);
void cli_print_help(const cli_command *command);
/* The option's value, "" for a flag, or NULL if it was not given. */
const char *cli_value(const cli *c, const cli_option *option);
/* Sets `index` to the place of the option's value among choices such as "a|b|c", if it was given.
 */
int cli_choose(const cli *c, int *index, const cli_option *option, const char *choices);
/* Sets `amount` to a value such as 20, 1e9 or 512M, if the option was given. */
int cli_amount(const cli *c, uint64_t *amount, const cli_option *option);
int cli_usage_error(const cli *c, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* input.c */

#define CLI_INPUT_FORMATS "ine|polylib|text|porta|ext"

/* What messages call a file. */
const char *cli_input_name(const char *path);
/* Reads and decodes a file, or standard input for "-". The caller frees the text. */
int cli_read_text(char **text, const char *path);
int cli_report_error(const char *path, const mz_error *error);
/* Parses text as --input-format says, and prints the reader's notes. */
int cli_parse_problem(const cli *c, mz_problem *problem, const char *path, const char *text,
                      bool integer);
/* Reads the first operand into c->problem, and starts the clock. */
int cli_read_problem(cli *c);

/* generators.c */

/* Each makes a system of c->problem if it has generators: their facets, or a system whose shadow
 * they span, with new variables after the problem's. The latter is for `out` alone. */
int cli_take_facets(cli *c);
int cli_lift_generators(const cli *c, fme_system *out, const char *path);
/* Removes columns from the problem's generators, but not from its names. */
int cli_project_generators(cli *c, const slong *gone, slong count);
/* Keeps only the generators that decide the problem's objective, without parameters. */
void cli_keep_best_generators(mz_problem *problem);
/* Prints the minimal generators of c->problem. */
int cli_print_generators(cli *c, bool json);

/* variables.c */

/* Parses a list such as "1,3", "2-4" or "i,j". c->variables then holds those `count` variables in
 * the order given, and after them the others in their own order. */
int cli_parse_variables(cli *c, slong *count, const cli_option *option);

/* output.c */

/* NULL or "-" is standard output. */
int cli_open(cli_file *file, const char *path);
/* Opens c->output, as --output says. Call it once the result is known. */
int cli_open_output(cli *c);
int cli_flush(cli_file *file);
/* Puts the file in place if `status` is CLI_DONE and all writes succeeded; else removes it. */
int cli_close(cli_file *file, int status);

typedef enum { CLI_INE, CLI_LRS, CLI_POLYLIB, CLI_TEXT, CLI_JSON } cli_format;

/* Reads --format and --json, for a command that writes systems or one that writes `usual`. */
int cli_system_format(const cli *c, cli_format *format);
int cli_wants_json(const cli *c, bool *json, const char *usual);
/* `names` are the system's own. */
void cli_write_system(const cli *c, const fme_system *system, char *const *names, bool named,
                      cli_format format);
/* Start and end the JSON object of a result, or write the comment on a method that is not minimal.
 */
void cli_begin_result(const cli *c, cli_format format);
void cli_end_result(const cli *c, cli_format format);

/* session.c */

/* Makes c->ctx from the options. */
int cli_start_session(cli *c);
void cli_start_clock(cli *c);
/* Ends a computation: stops the clock, clears the progress line and reports a failure. */
int cli_check(cli *c, fme_status status);
int cli_out_of_memory(void);
bool cli_is_minimal(const cli *c);
const char *cli_method_name(const cli *c);
/* These print to standard error, and only under --stats. */
void cli_stat(const cli *c, const char *format, ...) __attribute__((format(printf, 2, 3)));
void cli_stat_rows(const cli *c, const char *label, const fme_system *system);
void cli_stat_generators(const cli *c, const char *label, const fme_generators *generators);
void cli_stat_costs(const cli *c);

#endif
