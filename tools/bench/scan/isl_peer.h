/* The same problems for isl's AST generator. */
#ifndef MOTZKIN_BENCH_ISL_PEER_H
#define MOTZKIN_BENCH_ISL_PEER_H

#include <isl/ast.h>
#include <isl/schedule.h>

#include "run.h"

typedef struct {
  const mz_statement *statements;
  int count;
  const mz_set *context;
  int scattering; /* the leading dimensions of each domain that are times, as in a .cloog file */
} scan_problem;

/* isl's speed and code depend on how it is asked. */
typedef enum { PEER_MAP, PEER_TREE, PEER_SEPARATE, PEER_MODES } peer_mode;

typedef struct {
  isl_ctx *ctx;
  isl_set *context;
  isl_union_map *schedule, *separate;
  isl_schedule *tree;
} peer;

void peer_init(peer *isl, const scan_problem *p);
void peer_clear(peer *isl);

/* NULL if isl fails or takes too many steps. */
isl_ast_node *peer_generate(const peer *isl, peer_mode mode);

/* Parameter values in the context that are near `target`. */
void peer_choose_parameters(int64_t *values, const peer *isl, int64_t target);

/* Counts calls and comparisons as tree_run does. */
run_result peer_run(isl_ast_node *root, const int64_t *parameters);
int peer_count_calls(isl_ast_node *root);

#endif
