/* Options, operands and the help of a subcommand. */
#include "cli.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

const cli_option cli_option_output = {"output", "FILE", "write the result to FILE (also -o)"};
const cli_option cli_option_format = {"format", "FORMAT", "write this format; see above"};
const cli_option cli_option_json = {"json", NULL, "the same as --format json"};
const cli_option cli_option_input_format = {
    "input-format", "FORMAT", "ine, polylib, text or porta; by default the content tells"};
const cli_option cli_option_integer = {"integer", NULL, "read a < b as a <= b - 1, not as a <= b"};
const cli_option cli_option_method = {"method", "NAME",
                                      "auto, balas, lp or hull; or, not minimal, kohler or naive"};
const cli_option cli_option_max_work = {"max-work", "N",
                                        "stop after N units of work; 1e9 is about a second"};
const cli_option cli_option_max_memory = {"max-memory", "SIZE",
                                          "stop at SIZE bytes, such as 512M (default 4G)"};
const cli_option cli_option_threads = {"threads", "N", "use up to N threads on large steps"};
const cli_option cli_option_stats = {"stats", NULL,
                                     "print rows, time and memory to standard error"};

int cli_usage_error(const cli *c, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  fprintf(stderr, "fme %s: ", c->command->name);
  vfprintf(stderr, format, arguments);
  fprintf(stderr, "\nTry 'fme %s --help'.\n", c->command->name);
  va_end(arguments);
  return CLI_BAD_USAGE;
}

static int find_option(const cli_command *command, const char *name, size_t length) {
  for (int k = 0; command->options[k]; k++)
    if (strlen(command->options[k]->name) == length &&
        strncmp(command->options[k]->name, name, length) == 0)
      return k;
  return -1;
}

/* Takes the option at arguments[*next], with its value. */
static int take_option(cli *c, int *next, int count, char **arguments) {
  const char *given = arguments[(*next)++];
  const char *name = strcmp(given, "-o") == 0 ? "output" : given[1] == '-' ? given + 2 : "";
  size_t length = strcspn(name, "=");
  int k = find_option(c->command, name, length);
  if (k < 0)
    return cli_usage_error(c, "unknown option '%s'", given);
  const cli_option *option = c->command->options[k];
  if (c->values[k] && option->value)
    return cli_usage_error(c, "--%s is given twice", option->name);
  if (name[length] == '=' && !option->value)
    return cli_usage_error(c, "--%s takes no value", option->name);
  if (name[length] != '=' && option->value && *next == count)
    return cli_usage_error(c, "--%s needs a value: %s", option->name, option->value);
  c->values[k] = name[length] == '=' ? name + length + 1
                 : option->value     ? arguments[(*next)++]
                                     : "";
  return CLI_DONE;
}

int cli_parse_arguments(cli *c, bool *help, int count, char **arguments) {
  bool only_operands = false;
  for (int next = 0; next < count;) {
    const char *argument = arguments[next];
    if (only_operands || argument[0] != '-' || argument[1] == '\0') {
      if (c->operand_count == c->command->most_operands)
        return cli_usage_error(c, "'%s' is one file too many", argument);
      c->operands[c->operand_count++] = arguments[next++];
    } else if (strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0) {
      *help = true;
      return CLI_DONE;
    } else if (strcmp(argument, "--") == 0) {
      only_operands = true;
      next++;
    } else {
      CLI_TRY(take_option(c, &next, count, arguments));
    }
  }
  return c->operand_count > 0 ? CLI_DONE
                              : cli_usage_error(c, "give a file, or - for standard input");
}

void cli_print_help(const cli_command *command) {
  printf("Usage: fme %s [OPTION]... %s\nPrints %s.\n\n%s\nOptions:\n", command->name,
         command->operands, command->summary, command->details);
  for (const cli_option *const *option = command->options; *option; option++) {
    int used = printf("  --%s %s", (*option)->name, (*option)->value ? (*option)->value : "");
    printf("%*s%s\n", used < 26 ? 26 - used : 1, "", (*option)->help);
  }
}

const char *cli_value(const cli *c, const cli_option *option) {
  for (int k = 0; c->command->options[k]; k++)
    if (c->command->options[k] == option)
      return c->values[k];
  return NULL;
}

int cli_choose(const cli *c, int *index, const cli_option *option, const char *choices) {
  const char *value = cli_value(c, option), *choice = choices;
  for (int k = 0; value && *choice; k++) {
    size_t length = strcspn(choice, "|");
    if (length == strlen(value) && strncasecmp(choice, value, length) == 0) {
      *index = k;
      return CLI_DONE;
    }
    choice += length + (choice[length] == '|');
  }
  return value ? cli_usage_error(c, "--%s takes %s, not '%s'", option->name, choices, value)
               : CLI_DONE;
}

int cli_amount(const cli *c, uint64_t *amount, const cli_option *option) {
  static const char *const units[] = {"",    "B", "",   "K",   "KB", "KiB", "M",  "MB",
                                      "MiB", "G", "GB", "GiB", "T",  "TB",  "TiB"};
  const char *value = cli_value(c, option);
  size_t length = value ? mz_decimal_length(value) : 0;
  for (size_t k = 0; length > 0 && k < sizeof units / sizeof *units; k++) {
    double scaled = strtod(value, NULL) * (double)(UINT64_C(1) << (k / 3 * 10));
    if (strcasecmp(value + length, units[k]) == 0 && scaled >= 1) {
      *amount = scaled < 1e19 ? (uint64_t)scaled : UINT64_MAX;
      return CLI_DONE;
    }
  }
  return value
             ? cli_usage_error(c, "--%s takes a positive amount, such as 8, 1e9 or 512M, not '%s'",
                               option->name, value)
             : CLI_DONE;
}
