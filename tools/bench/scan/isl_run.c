/* An interpreter of isl's trees, which counts what tree_run counts. */
#include <stdlib.h>

#include <isl/id.h>
#include <isl/val.h>

#include "isl_peer.h"

enum { MAX_ITERATORS = 256 };

typedef struct {
  const int64_t *parameters;
  int64_t iterators[MAX_ITERATORS];
  run_result result;
} machine;

/* Functions here free the expressions and nodes that they are given. */
static int64_t evaluate(machine *m, isl_ast_expr *e);

/* Parameters are p0, p1, ... and iterators c0, c1, ... */
static long number_of(isl_ast_expr *name, bool *is_parameter) {
  isl_id *id = isl_ast_expr_get_id(name);
  *is_parameter = isl_id_get_name(id)[0] == 'p';
  long number = strtol(isl_id_get_name(id) + 1, NULL, 10);
  isl_id_free(id);
  return number;
}

static int64_t operand(machine *m, isl_ast_expr *e, int index) {
  return evaluate(m, isl_ast_expr_op_get_arg(e, index));
}

static int64_t extremum(machine *m, isl_ast_expr *e, int64_t best, bool least) {
  for (int i = 1; i < isl_ast_expr_op_get_n_arg(e); i++) {
    int64_t next = operand(m, e, i);
    m->result.comparisons++;
    best = (next < best) == least ? next : best;
  }
  return best;
}

static int64_t apply_binary(machine *m, enum isl_ast_expr_op_type type, int64_t a, int64_t b) {
  switch (type) {
  case isl_ast_expr_op_add:
    return a + b;
  case isl_ast_expr_op_sub:
    return a - b;
  case isl_ast_expr_op_mul:
    return a * b;
  case isl_ast_expr_op_div:
  case isl_ast_expr_op_fdiv_q:
  case isl_ast_expr_op_pdiv_q:
    return floor_quotient(a, b);
  case isl_ast_expr_op_pdiv_r:
  case isl_ast_expr_op_zdiv_r:
    return a % b;
  default:
    m->result.comparisons++;
    if (a == b)
      return type != isl_ast_expr_op_lt && type != isl_ast_expr_op_gt;
    return a < b ? type == isl_ast_expr_op_lt || type == isl_ast_expr_op_le
                 : type == isl_ast_expr_op_gt || type == isl_ast_expr_op_ge;
  }
}

static int64_t apply(machine *m, isl_ast_expr *e) {
  enum isl_ast_expr_op_type type = isl_ast_expr_op_get_type(e);
  int64_t first = operand(m, e, 0);
  switch (type) {
  case isl_ast_expr_op_and:
  case isl_ast_expr_op_and_then:
    return first && operand(m, e, 1);
  case isl_ast_expr_op_or:
  case isl_ast_expr_op_or_else:
    return first || operand(m, e, 1);
  case isl_ast_expr_op_min:
  case isl_ast_expr_op_max:
    return extremum(m, e, first, type == isl_ast_expr_op_min);
  case isl_ast_expr_op_minus:
    return -first;
  case isl_ast_expr_op_cond:
  case isl_ast_expr_op_select:
    return operand(m, e, first ? 1 : 2);
  default:
    return apply_binary(m, type, first, operand(m, e, 1));
  }
}

static int64_t evaluate(machine *m, isl_ast_expr *e) {
  int64_t value = 0;
  if (isl_ast_expr_get_type(e) == isl_ast_expr_op) {
    value = apply(m, e);
  } else if (isl_ast_expr_get_type(e) == isl_ast_expr_id) {
    bool is_parameter = false;
    long number = number_of(e, &is_parameter);
    value = is_parameter ? m->parameters[number] : m->iterators[number];
  } else {
    isl_val *integer = isl_ast_expr_get_val(e);
    value = isl_val_get_num_si(integer);
    isl_val_free(integer);
  }
  isl_ast_expr_free(e);
  return value;
}

static isl_stat run_node(isl_ast_node *node, void *data);

/* The bound is computed once, and a loop of one iteration costs no comparison. */
static void run_loop(machine *m, isl_ast_node *node) {
  bool is_parameter = false;
  isl_ast_expr *name = isl_ast_node_for_get_iterator(node);
  int64_t *iterator = &m->iterators[number_of(name, &is_parameter)];
  isl_ast_expr_free(name);
  *iterator = evaluate(m, isl_ast_node_for_get_init(node));
  if (isl_ast_node_for_is_degenerate(node)) {
    run_node(isl_ast_node_for_get_body(node), m);
    return;
  }
  isl_ast_expr *condition = isl_ast_node_for_get_cond(node);
  bool strict = isl_ast_expr_op_get_type(condition) == isl_ast_expr_op_lt;
  int64_t last = operand(m, condition, 1) - strict;
  isl_ast_expr_free(condition);
  int64_t step = evaluate(m, isl_ast_node_for_get_inc(node));
  for (m->result.comparisons++; *iterator <= last; *iterator += step) {
    m->result.comparisons++;
    run_node(isl_ast_node_for_get_body(node), m);
  }
}

static isl_stat run_node(isl_ast_node *node, void *data) {
  machine *m = data;
  enum isl_ast_node_type type = isl_ast_node_get_type(node);
  if (type == isl_ast_node_for) {
    run_loop(m, node);
  } else if (type == isl_ast_node_block) {
    isl_ast_node_list *children = isl_ast_node_block_get_children(node);
    isl_ast_node_list_foreach(children, run_node, m);
    isl_ast_node_list_free(children);
  } else if (type != isl_ast_node_if) {
    m->result.calls++;
  } else if (evaluate(m, isl_ast_node_if_get_cond(node))) {
    run_node(isl_ast_node_if_get_then_node(node), m);
  } else if (isl_ast_node_if_has_else_node(node)) {
    run_node(isl_ast_node_if_get_else_node(node), m);
  }
  isl_ast_node_free(node);
  return isl_stat_ok;
}

run_result peer_run(isl_ast_node *root, const int64_t *parameters) {
  machine m = {.parameters = parameters};
  run_node(isl_ast_node_copy(root), &m);
  return m.result;
}

static isl_bool count_call(isl_ast_node *node, void *count) {
  *(int *)count += isl_ast_node_get_type(node) == isl_ast_node_user;
  return isl_bool_true;
}

int peer_count_calls(isl_ast_node *root) {
  int count = 0;
  isl_ast_node_foreach_descendant_top_down(root, count_call, &count);
  return count;
}
