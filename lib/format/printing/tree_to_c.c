/* A loop tree as C statements. */
#include "format/printing/text_stream.h"

typedef struct {
  text_stream stream;
  int skipped;
} printer;

static void print_expr(const printer *p, const mz_expr *e);

static void print_operand(const printer *p, const mz_expr *e, bool parenthesised) {
  fputs(parenthesised ? "(" : "", p->stream.out);
  print_expr(p, e);
  fputs(parenthesised ? ")" : "", p->stream.out);
}

static bool is_sum(const mz_expr *e) { return e->kind == MZ_EXPR_ADD; }

static bool is_name_or_call(const mz_expr *e) {
  return !is_sum(e) && e->kind != MZ_EXPR_SCALE && e->kind != MZ_EXPR_EXACT &&
         e->kind != MZ_EXPR_CONSTANT;
}

/* A constant or a product, without its sign. */
static void print_magnitude(const printer *p, const mz_expr *e) {
  uint64_t magnitude = magnitude_of(e->value);
  if (e->value == INT64_MIN)
    fprintf(p->stream.out, "%" PRId64 " - 1", INT64_MAX); /* C has no literal for it */
  else if (e->kind == MZ_EXPR_CONSTANT || magnitude != 1)
    fprintf(p->stream.out, "%" PRIu64 "%s", magnitude, e->kind == MZ_EXPR_SCALE ? "*" : "");
  if (e->kind == MZ_EXPR_SCALE)
    print_operand(p, e->left, !is_name_or_call(e->left));
}

static bool is_negative(const mz_expr *e) {
  return (e->kind == MZ_EXPR_CONSTANT || e->kind == MZ_EXPR_SCALE) && e->value < 0;
}

static void print_sum(const printer *p, const mz_expr *e) {
  print_expr(p, e->left);
  fputs(is_negative(e->right) ? " - " : " + ", p->stream.out);
  if (is_negative(e->right))
    print_magnitude(p, e->right);
  else
    print_operand(p, e->right, is_sum(e->right));
}

static void print_function(const printer *p, const char *name, const mz_expr *e) {
  fprintf(p->stream.out, "%s(", name);
  print_expr(p, e->left);
  fputs(", ", p->stream.out);
  if (e->kind == MZ_EXPR_MIN || e->kind == MZ_EXPR_MAX)
    print_expr(p, e->right);
  else
    fprintf(p->stream.out, "%" PRId64, e->value);
  fputc(')', p->stream.out);
}

static void print_infix(const printer *p, const mz_expr *left, const char *sign,
                        const mz_expr *right) {
  print_operand(p, left, left->kind == MZ_EXPR_OR && sign[0] == '&');
  fprintf(p->stream.out, " %s ", sign);
  print_operand(p, right, right->kind == MZ_EXPR_OR && sign[0] == '&');
}

/* Grows with the depth of the innermost name in an expression. */
static int64_t depth_of(const mz_expr *e) {
  if (!e || e->kind == MZ_EXPR_CONSTANT)
    return -1;
  if (e->kind == MZ_EXPR_PARAMETER || e->kind == MZ_EXPR_VARIABLE)
    return e->value + (e->kind == MZ_EXPR_VARIABLE ? INT32_MAX : 0);
  int64_t left = depth_of(e->left);
  int64_t right = depth_of(e->right);
  return left > right ? left : right;
}

/* The innermost variable goes on the left. */
static void print_comparison(const printer *p, const mz_expr *e) {
  bool equal = e->kind == MZ_EXPR_EQUAL;
  if (depth_of(e->right) > depth_of(e->left))
    print_infix(p, e->right, equal ? "==" : "<=", e->left);
  else
    print_infix(p, e->left, equal ? "==" : ">=", e->right);
}

static void print_expr(const printer *p, const mz_expr *e) {
  static const char *const functions[] = {[MZ_EXPR_FLOOR] = "floord",
                                          [MZ_EXPR_CEIL] = "ceild",
                                          [MZ_EXPR_MOD] = "mod",
                                          [MZ_EXPR_MIN] = "min",
                                          [MZ_EXPR_MAX] = "max"};
  FILE *out = p->stream.out;
  switch (e->kind) {
  case MZ_EXPR_CONSTANT:
  case MZ_EXPR_SCALE:
    fputs(is_negative(e) ? "-" : "", out);
    print_magnitude(p, e);
    break;
  case MZ_EXPR_PARAMETER:
    print_name(out, p->stream.names.parameters, 'p', e->value);
    break;
  case MZ_EXPR_VARIABLE:
    print_name(out, p->stream.names.variables, 'c', e->value);
    break;
  case MZ_EXPR_ADD:
    print_sum(p, e);
    break;
  case MZ_EXPR_EXACT:
    print_operand(p, e->left, is_sum(e->left));
    fprintf(out, "/%" PRId64, e->value);
    break;
  case MZ_EXPR_AT_LEAST:
  case MZ_EXPR_EQUAL:
    print_comparison(p, e);
    break;
  case MZ_EXPR_AND:
  case MZ_EXPR_OR:
    print_infix(p, e->left, e->kind == MZ_EXPR_AND ? "&&" : "||", e->right);
    break;
  default:
    print_function(p, functions[e->kind], e);
  }
}

static void print_sequence(const printer *p, const mz_node *node, int indent);

static void print_variable(const printer *p, const char *before, const mz_node *node,
                           const char *after) {
  fputs(before, p->stream.out);
  print_name(p->stream.out, p->stream.names.variables, 'c', node->variable);
  fputs(after, p->stream.out);
}

/* Statements are macros that may expand to anything, so every body has braces. */
static void print_body(const printer *p, const mz_node *body, int indent) {
  fputs("{\n", p->stream.out);
  print_sequence(p, body, indent + 2);
  fprintf(p->stream.out, "%*s}", indent, "");
}

static void print_loop(const printer *p, const mz_node *node, int indent) {
  FILE *out = p->stream.out;
  print_variable(p, "for (long ", node, " = ");
  if (node->lower)
    print_expr(p, node->lower);
  else
    fputs("MINUS_INFINITY", out);
  fputc(';', out);
  if (node->upper) {
    print_variable(p, " ", node, " <= ");
    print_expr(p, node->upper);
  }
  print_variable(p, "; ", node, node->stride == 1 ? "++" : "");
  if (node->stride != 1)
    fprintf(out, " += %" PRId64, node->stride);
  fputs(") ", out);
  print_body(p, node->body, indent);
}

static void print_binding(const printer *p, const mz_node *node, int indent) {
  fprintf(p->stream.out, "{\n%*s", indent + 2, "");
  print_variable(p, "const long ", node, " = ");
  print_expr(p, node->lower);
  fputs(";\n", p->stream.out);
  print_sequence(p, node->body, indent + 2);
  fprintf(p->stream.out, "%*s}", indent, "");
}

static void print_test(const printer *p, const mz_node *node, int indent) {
  fputs("if (", p->stream.out);
  print_expr(p, node->condition);
  fputs(") ", p->stream.out);
  print_body(p, node->body, indent);
  if (!node->otherwise)
    return;
  fputs(" else ", p->stream.out);
  if (node->otherwise->kind == MZ_NODE_IF && !node->otherwise->next)
    print_test(p, node->otherwise, indent);
  else
    print_body(p, node->otherwise, indent);
}

static void print_call(const printer *p, const mz_node *node) {
  fprintf(p->stream.out, "S%d(", node->statement + 1);
  for (int i = p->skipped; i < node->argument_count; i++) {
    fputs(i > p->skipped ? ", " : "", p->stream.out);
    print_expr(p, node->arguments[i]);
  }
  fputs(");", p->stream.out);
}

static void print_sequence(const printer *p, const mz_node *node, int indent) {
  for (; node; node = node->next) {
    fprintf(p->stream.out, "%*s", indent, "");
    if (node->kind == MZ_NODE_FOR)
      print_loop(p, node, indent);
    else if (node->kind == MZ_NODE_LET)
      print_binding(p, node, indent);
    else if (node->kind == MZ_NODE_IF)
      print_test(p, node, indent);
    else
      print_call(p, node);
    fputc('\n', p->stream.out);
  }
}

char *mz_tree_to_c_skipping(const mz_tree *tree, const mz_names *names, int indent, int skipped) {
  printer p = {.skipped = skipped};
  if (!text_stream_open(&p.stream, names))
    return NULL;
  print_sequence(&p, tree->root, indent);
  return text_stream_close(&p.stream);
}

char *mz_tree_to_c(const mz_tree *tree, const mz_names *names, int indent) {
  return mz_tree_to_c_skipping(tree, names, indent, 0);
}
