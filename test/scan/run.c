#include "run.h"

enum { MAX_VARIABLES = 512 };

typedef __int128 wide;

typedef struct {
  const int64_t *parameters;
  int64_t values[MAX_VARIABLES];
  bool bound[MAX_VARIABLES];
  int variables;
  visitor *visit;
  void *data;
  uint64_t max_iterations;
  run_result result;
} machine;

static void expect(machine *m, bool condition, const char *fault) {
  if (!condition && !m->result.fault)
    m->result.fault = fault;
}

static wide evaluate(machine *m, const mz_expr *e);

static wide divide(machine *m, const mz_expr *e) {
  wide x = evaluate(m, e->left);
  expect(m, e->value > 1, "a divisor is below 2");
  wide down = x / e->value - (x % e->value < 0);
  wide rest = x - down * e->value;
  expect(m, e->kind != MZ_EXPR_EXACT || rest == 0, "an exact division leaves a remainder");
  return e->kind == MZ_EXPR_MOD ? rest : down + (e->kind == MZ_EXPR_CEIL && rest != 0);
}

static wide compare(machine *m, const mz_expr *e) {
  wide left = evaluate(m, e->left);
  wide right = evaluate(m, e->right);
  m->result.comparisons++;
  if (e->kind == MZ_EXPR_MIN || e->kind == MZ_EXPR_MAX)
    return (left < right) == (e->kind == MZ_EXPR_MIN) ? left : right;
  return e->kind == MZ_EXPR_EQUAL ? left == right : left >= right;
}

static wide evaluate(machine *m, const mz_expr *e) {
  switch (e->kind) {
  case MZ_EXPR_CONSTANT:
    return e->value;
  case MZ_EXPR_PARAMETER:
    return m->parameters[e->value];
  case MZ_EXPR_VARIABLE:
    expect(m, m->bound[e->value], "a variable is used outside its loop");
    return m->values[e->value];
  case MZ_EXPR_ADD:
    return evaluate(m, e->left) + evaluate(m, e->right);
  case MZ_EXPR_SCALE:
    return evaluate(m, e->left) * e->value;
  case MZ_EXPR_FLOOR:
  case MZ_EXPR_CEIL:
  case MZ_EXPR_EXACT:
  case MZ_EXPR_MOD:
    return divide(m, e);
  case MZ_EXPR_AND:
    return evaluate(m, e->left) && evaluate(m, e->right);
  case MZ_EXPR_OR:
    return evaluate(m, e->left) || evaluate(m, e->right);
  default:
    return compare(m, e);
  }
}

static void run_sequence(machine *m, const mz_node *node, bool in_full_loop);

static void run_with(machine *m, const mz_node *node, wide value, bool in_full_loop) {
  expect(m, !m->bound[node->variable] && node->variable < m->variables, "a bad variable number");
  m->bound[node->variable] = true;
  m->values[node->variable] = (int64_t)value;
  run_sequence(m, node->body, in_full_loop);
  m->bound[node->variable] = false;
}

static void run_loop(machine *m, const mz_node *node) {
  expect(m, node->lower && node->upper, "a loop is unbounded");
  if (!node->lower || !node->upper)
    return;
  wide last = evaluate(m, node->upper);
  int64_t trips = 0;
  for (wide i = evaluate(m, node->lower); i <= last && !m->result.fault; i += node->stride) {
    trips++;
    expect(m, ++m->result.iterations <= m->max_iterations, "too many iterations");
    run_with(m, node, i, node->trips != 0);
  }
  m->result.comparisons += (uint64_t)trips + 1;
  expect(m, node->trips == 0 || node->trips == trips, "a trip count is wrong");
}

static void run_call(machine *m, const mz_node *node, bool in_full_loop) {
  int64_t point[MAX_VARIABLES];
  for (int i = 0; i < node->argument_count; i++)
    point[i] = (int64_t)evaluate(m, node->arguments[i]);
  m->result.calls++;
  m->result.calls_in_full_loops += in_full_loop;
  if (m->visit)
    m->visit(m->data, node->statement, point, node->argument_count);
}

static void run_sequence(machine *m, const mz_node *node, bool in_full_loop) {
  for (; node && !m->result.fault; node = node->next)
    if (node->kind == MZ_NODE_FOR)
      run_loop(m, node);
    else if (node->kind == MZ_NODE_LET)
      run_with(m, node, evaluate(m, node->lower), in_full_loop);
    else if (node->kind == MZ_NODE_IF)
      run_sequence(m, evaluate(m, node->condition) ? node->body : node->otherwise, in_full_loop);
    else
      run_call(m, node, in_full_loop);
}

run_result tree_run(const mz_tree *tree, const int64_t *parameters, visitor *visit, void *data,
                    uint64_t max_iterations) {
  machine m = {.parameters = parameters,
               .variables = tree->variables,
               .visit = visit,
               .data = data,
               .max_iterations = max_iterations};
  expect(&m, tree->variables <= MAX_VARIABLES, "too many variables for the interpreter");
  run_sequence(&m, tree->root, false);
  return m.result;
}

static void measure(tree_shape *shape, const mz_node *node) {
  for (; node; node = node->next) {
    tree_shape before = *shape;
    measure(shape, node->body);
    measure(shape, node->otherwise);
    if (node->kind == MZ_NODE_FOR && shape->loops == before.loops)
      shape->innermost_tests += shape->tests - before.tests;
    shape->loops += node->kind == MZ_NODE_FOR;
    shape->tests += node->kind == MZ_NODE_IF;
    shape->bindings += node->kind == MZ_NODE_LET;
    shape->calls += node->kind == MZ_NODE_CALL;
  }
}

tree_shape tree_measure(const mz_tree *tree) {
  tree_shape shape = {0};
  measure(&shape, tree->root);
  return shape;
}
