/* Lists of variables on the command line. */
#include "cli.h"

#include "format/lexing/tokens.h"

#include <stdlib.h>
#include <string.h>

static int parse_one(const cli *c, slong *variable, mz_word word, const cli_option *option) {
  slong total = c->problem.system.variables;
  bool number = word.length > 0 && strspn(word.start, "0123456789") >= word.length;
  *variable = number ? strtol(word.start, NULL, 10) : mz_problem_find(&c->problem, word);
  if (*variable >= 1 && *variable <= total)
    return CLI_DONE;
  if (total == 0)
    return cli_usage_error(c, "--%s: the system has no variables", option->name);
  return cli_usage_error(c, "--%s: there is no variable %s; they run from 1 (%s) to %ld (%s)",
                         option->name, word.length ? mz_quote(word).text : "''",
                         c->problem.names[0], total, c->problem.names[total - 1]);
}

/* Like strcspn, but it passes over the indices of a name, as in a[1,-2]. */
static size_t length_before(const char *text, const char *stops) {
  size_t length = mz_name_length(text);
  return length + strcspn(text + length, stops);
}

/* Appends a variable or a range of them. */
static int parse_item(cli *c, slong *count, bool *listed, mz_word item, const cli_option *option) {
  size_t before = length_before(item.start, "-");
  const char *dash = before < item.length ? item.start + before : NULL;
  mz_word from = {item.start, dash ? before : item.length, 0};
  mz_word to = dash ? (mz_word){dash + 1, item.length - from.length - 1, 0} : from;
  slong first, last;
  CLI_TRY(parse_one(c, &first, from, option));
  CLI_TRY(parse_one(c, &last, to, option));
  for (slong variable = first;; variable += first < last ? 1 : -1) {
    if (listed[variable])
      return cli_usage_error(c, "--%s lists variable %ld (%s) twice", option->name, variable,
                             c->problem.names[variable - 1]);
    listed[variable] = true;
    c->variables[(*count)++] = variable;
    if (variable == last)
      return CLI_DONE;
  }
}

static int parse_list(cli *c, slong *count, bool *listed, char *list, const cli_option *option) {
  const char *at = list;
  mz_join_indices(list);
  *count = 0;
  while (*(at += strspn(at, ", "))) {
    mz_word item = {at, length_before(at, "-, "), 0};
    if (at[item.length] == '-')
      item.length += 1 + length_before(at + item.length + 1, ", ");
    CLI_TRY(parse_item(c, count, listed, item, option));
    at += item.length;
  }
  for (slong variable = 1, k = *count; variable <= c->problem.system.variables; variable++)
    if (!listed[variable])
      c->variables[k++] = variable;
  return CLI_DONE;
}

int cli_parse_variables(cli *c, slong *count, const cli_option *option) {
  slong total = c->problem.system.variables;
  bool *listed = calloc(total + 1, sizeof *listed);
  free(c->variables);
  c->variables = calloc(total + 1, sizeof *c->variables);
  char *list = strdup(cli_value(c, option));
  int status = listed && c->variables && list ? parse_list(c, count, listed, list, option)
                                              : cli_out_of_memory();
  free(list);
  free(listed);
  return status;
}
