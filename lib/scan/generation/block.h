/* Generated code whose guards are still constraints, so that they can be hoisted and shared before
 * they become tests. */
#ifndef MOTZKIN_SCAN_BLOCK_H
#define MOTZKIN_SCAN_BLOCK_H

#include "scan/sets/constraint.h"

typedef struct block {
  struct block *next;
  conjunction guards;
  mz_node *node;
} block;

/* A sequence. Functions that take one by value use it up. */
typedef struct {
  block *first, *last;
} blocks;

mz_node *mzs_node_new(scanner *s, mz_node_kind kind);
blocks mzs_block(scanner *s, conjunction guards, mz_node *node);
blocks mzs_concatenate(blocks first, blocks second);
blocks mzs_guard(scanner *s, blocks code, conjunction guards);

/* `otherwise` runs where the condition fails, and was generated under mzs_assume_failure. */
blocks mzs_branch(scanner *s, conjunction condition, blocks then, blocks otherwise);
void mzs_assume_failure(scanner *s, conjunction condition);

/* The guards with levels from `first` to `last` that all blocks have. */
conjunction mzs_shared_guards(scanner *s, blocks code, int first, int last);
/* Puts `body` in a loop or binding at `level`, and hoists the guards that can leave it. */
blocks mzs_wrap(scanner *s, mz_node *node, blocks body, int level);
/* Turns the guards into tests, which neighbours share. */
const mz_node *mzs_emit_guards(scanner *s, blocks code);

#endif
