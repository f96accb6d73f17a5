/* fme scan: C loops that visit the integer points of a system, or of CLooG's statements. */
#include "cli.h"

#include "format/cloog/nest.h"
#include "format/printing/write_nest.h"

#include <stdlib.h>
#include <string.h>

static const uint64_t default_work = 4000000000;

static const cli_option order = {"order", "LIST",
                                 "make these the innermost loops, innermost first"};
static const cli_option parameters = {"parameters", "LIST", "leave these variables as parameters"};
static const cli_option form = {"form", "FORM", "statements (default), function or program"};
static const cli_option max_calls = {"max-calls", "N",
                                     "use tests rather than more than N copies of statements"};

static const char *input_name(const cli *c) { return cli_input_name(c->operands[0]); }

static bool has_upper_bound(const fme_system *system, slong variable) {
  bool found = false;
  for (slong i = 0; i < system->equations.rows; i++)
    found |= !fmpz_is_zero(fme_matrix_row(&system->equations, i) + variable);
  for (slong i = 0; i < system->inequalities.rows; i++)
    found |= fmpz_sgn(fme_matrix_row(&system->inequalities, i) + variable) < 0;
  return found;
}

static int find_parameters(cli *c, bool *is_parameter) {
  const mz_problem *problem = &c->problem;
  slong total = problem->system.variables;
  if (cli_value(c, &parameters)) {
    slong count = 0;
    CLI_TRY(cli_parse_variables(c, &count, &parameters));
    for (slong k = 0; k < count; k++)
      is_parameter[c->variables[k]] = true;
    return CLI_DONE;
  }
  for (slong variable = 1; variable <= total; variable++) {
    is_parameter[variable] = problem->parameters > 0 ? variable > total - problem->parameters
                                                     : !has_upper_bound(&problem->system, variable);
    if (is_parameter[variable] && problem->parameters == 0)
      fprintf(stderr, "fme: %s: note: %s is a parameter, as nothing bounds it from above\n",
              input_name(c), problem->names[variable - 1]);
  }
  return CLI_DONE;
}

/* Tables with an entry for each variable of the system, counted from 1. */
typedef struct {
  bool is_parameter[MZ_MAX_VARIABLES + 1];
  slong new_number[MZ_MAX_VARIABLES + 1];
  slong columns[MZ_MAX_VARIABLES], loops[MZ_MAX_VARIABLES];
} layout;

/* Moves the parameters last, and makes the last of the other variables the outermost loop. */
static int nest_from_system(mz_scan_input *nest, cli *c, layout *l) {
  slong total = c->problem.system.variables;
  slong placed = 0;
  slong loops = 0;
  CLI_TRY(find_parameters(c, l->is_parameter));
  for (int pass = 0; pass < 2; pass++)
    for (slong variable = 1; variable <= total; variable++)
      if (l->is_parameter[variable] == (pass == 1)) {
        l->columns[placed++] = variable;
        l->new_number[variable] = placed;
      }
  slong listed = 0;
  if (cli_value(c, &order))
    CLI_TRY(cli_parse_variables(c, &listed, &order));
  for (slong k = total; k > 0; k--) {
    slong variable = listed > 0 ? c->variables[k - 1] : k;
    if (!l->is_parameter[variable])
      l->loops[loops++] = l->new_number[variable];
  }
  if (!mz_problem_permute(&c->problem, l->columns))
    return cli_out_of_memory();
  mz_error error;
  return mz_scan_input_from_problem(nest, &c->problem, (int)(total - loops), l->loops, &error)
             ? CLI_DONE
             : cli_report_error(c->operands[0], &error);
}

static bool looks_like_cloog(const char *path, const char *text) {
  const char *extension = strrchr(path, '.');
  return mz_is_cloog(text) || (extension && strcmp(extension, ".cloog") == 0);
}

static int parse_nest(mz_scan_input *nest, cli *c, const char *text) {
  enum { UNSTATED = -1, CLOOG };
  int format = UNSTATED;
  mz_error error;
  CLI_TRY(cli_choose(c, &format, &cli_option_input_format, "cloog|" CLI_INPUT_FORMATS));
  if (format == CLOOG || (format == UNSTATED && looks_like_cloog(c->operands[0], text))) {
    if (cli_value(c, &order) || cli_value(c, &parameters))
      return cli_usage_error(c, "a CLooG file sets its own order and parameters");
    return mz_read_cloog(nest, text, &error) ? CLI_DONE : cli_report_error(c->operands[0], &error);
  }
  CLI_TRY(cli_parse_problem(c, &c->problem, c->operands[0], text, true));
  CLI_TRY(cli_take_facets(c));
  layout *l = calloc(1, sizeof *l);
  int status = l ? nest_from_system(nest, c, l) : cli_out_of_memory();
  free(l);
  return status;
}

static int read_nest(mz_scan_input *nest, cli *c) {
  char *text;
  CLI_TRY(cli_read_text(&text, c->operands[0]));
  int status = parse_nest(nest, c, text);
  free(text);
  return status;
}

static int make_identifiers(mz_scan_input *nest, const cli *c) {
  for (int i = 0; i < nest->name_count; i++) {
    char *old;
    if (!mz_scan_input_make_identifier(nest, i, &old))
      return cli_out_of_memory();
    if (old)
      fprintf(stderr, "fme: %s: note: %s is called %s in the C code\n", input_name(c),
              mz_quote((mz_word){old, strlen(old), 0}).text, nest->names[i]);
    free(old);
  }
  return CLI_DONE;
}

static int report_failure(const cli *c, mz_status status) {
  if (status == MZ_NO_MEMORY)
    return cli_out_of_memory();
  fprintf(stderr, "fme: %s: %s\n", input_name(c),
          status == MZ_OVERFLOW ? "a number in the loops would not fit 64 bits"
          : status == MZ_LIMIT  ? "the problem is too large to scan; a higher --max-work may help"
                                : "the problem has too many columns to scan");
  return CLI_LIMIT;
}

static const mz_node *find_unbounded(const mz_node *node, bool below) {
  const mz_node *found = NULL;
  for (; node && !found; node = node->next) {
    if (node->kind == MZ_NODE_FOR && !(below ? node->lower : node->upper))
      return node;
    found = find_unbounded(node->body, below);
    found = found ? found : find_unbounded(node->otherwise, below);
  }
  return found;
}

/* A loop without an end is still C, but one without a start is not. */
static int check_bounds(const cli *c, const mz_scan_input *nest, const mz_tree *tree) {
  char *const *names = nest->names + nest->context.parameters;
  const mz_node *loop = find_unbounded(tree->root, true);
  if (loop) {
    fprintf(stderr, "fme: %s: %s has no lower bound, so the loops have no first point to visit\n",
            input_name(c), names[loop->variable]);
    return CLI_BAD_INPUT;
  }
  loop = find_unbounded(tree->root, false);
  if (loop)
    fprintf(stderr, "fme: %s: note: %s has no upper bound, so its loop never ends\n", input_name(c),
            names[loop->variable]);
  return CLI_DONE;
}

static int scan_and_print(cli *c, mz_scan_input *nest, mz_tree *tree) {
  int chosen_form = MZ_C_STATEMENTS;
  uint64_t work = default_work;
  uint64_t calls = 0;
  CLI_TRY(cli_choose(c, &chosen_form, &form, "statements|function|program"));
  CLI_TRY(cli_amount(c, &work, &cli_option_max_work));
  CLI_TRY(cli_amount(c, &calls, &max_calls));
  CLI_TRY(read_nest(nest, c));
  if (nest->note)
    fprintf(stderr, "fme: %s: note: %s\n", input_name(c), nest->note);
  CLI_TRY(make_identifiers(nest, c));
  mz_scan_options options = {work, (int)FLINT_MIN(calls, INT32_MAX)};
  mz_status status = mz_scan(tree, nest->statements, nest->count, &nest->context, &options);
  if (status != MZ_OK)
    return report_failure(c, status);
  if (!mz_scan_input_name_others(nest, tree))
    return cli_out_of_memory();
  CLI_TRY(check_bounds(c, nest, tree));
  CLI_TRY(cli_open_output(c));
  return mz_write_nest(c->output.stream, nest, tree, (mz_c_form)chosen_form) ? CLI_DONE
                                                                             : cli_out_of_memory();
}

static int run_scan(cli *c) {
  mz_scan_input nest = {0};
  mz_tree tree = {0};
  int status = scan_and_print(c, &nest, &tree);
  mz_tree_clear(&tree);
  mz_scan_input_clear(&nest);
  return status;
}

static const cli_option *const options[] = {&form,
                                            &order,
                                            &parameters,
                                            &max_calls,
                                            &cli_option_output,
                                            &cli_option_input_format,
                                            &cli_option_max_work,
                                            NULL};

const cli_command cli_command_scan = {
    "scan",
    "FILE",
    1,
    "C loops that visit the integer points",
    "FILE may also be CLooG's input in matrix form (--input-format cloog). The loops call the\n"
    "macros S1, S2, ... with each point. Of a single system, the last variable is the outermost\n"
    "loop, and unless parameters are named, they are the variables that have no upper bound.\n"
    "'statements' go inside your function, 'function' is void scan(long n, ...), and 'program'\n"
    "prints the visits for the parameters on its command line.\n\n"
    "Examples:\n"
    "  echo '0 <= j <= i < n' | fme scan -\n"
    "  echo '0 <= j <= i < n' | fme scan --parameters n --order i,j -\n"
    "  fme scan --form program -o loops.c problem.cloog && cc loops.c && ./a.out 4\n",
    options,
    run_scan};
