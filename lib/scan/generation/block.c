#include "scan/generation/block.h"

#include "scan/generation/expr.h"
#include "scan/sets/context.h"

mz_node *mzs_node_new(scanner *s, mz_node_kind kind) {
  mz_node *node = mzs_tree_allocate(s, sizeof *node);
  node->kind = kind;
  return node;
}

blocks mzs_block(scanner *s, conjunction guards, mz_node *node) {
  block *b = MZS_NEW(s, block, 1);
  *b = (block){NULL, guards, node};
  return (blocks){b, b};
}

blocks mzs_concatenate(blocks first, blocks second) {
  if (!first.first || !second.first)
    return first.first ? first : second;
  first.last->next = second.first;
  return (blocks){first.first, second.last};
}

/* Guards are not merged with stronger ones, so that neighbours can still share them. */
blocks mzs_guard(scanner *s, blocks code, conjunction guards) {
  for (block *b = code.first; b && guards.count > 0; b = b->next) {
    conjunction all = mzs_copy(s, guards);
    for (int i = 0; i < b->guards.count; i++)
      if (!mzs_contains(guards, &b->guards.items[i]))
        MZS_APPEND(s, &all, b->guards.items[i]);
    b->guards = all;
  }
  return code;
}

/* The complement of a condition if it is a conjunction too, or else no constraint. */
static conjunction complement_of(scanner *s, conjunction condition) {
  conjunction complement = {0};
  if (condition.count == 1 && condition.items[0].kind != EQUATION)
    mzs_add(s, &complement, mzs_complement(s, condition.items[0]));
  return complement;
}

void mzs_assume_failure(scanner *s, conjunction condition) {
  mzs_assume_all(s, complement_of(s, condition));
}

static mz_node *new_test(scanner *s, conjunction condition, const mz_node *body,
                         const mz_node *otherwise) {
  mz_node *node = mzs_node_new(s, MZ_NODE_IF);
  node->condition = mzs_expr_condition(s, condition);
  node->body = body;
  node->otherwise = otherwise;
  return node;
}

static conjunction without(scanner *s, conjunction constraints, conjunction removed) {
  conjunction rest = {0};
  for (int i = 0; i < constraints.count; i++)
    if (!mzs_contains(removed, &constraints.items[i]))
      MZS_APPEND(s, &rest, constraints.items[i]);
  return rest;
}

/* Here and below, a run is the blocks from `first` to just before `end`. */
static void remove_guards(scanner *s, block *first, const block *end, conjunction removed) {
  for (block *b = first; b != end && removed.count > 0; b = b->next)
    b->guards = without(s, b->guards, removed);
}

static block *end_of_run(scanner *s, block *first, const block *end, const constraint *guard,
                         int *length) {
  for (; first != end && mzs_contains(first->guards, guard); first = first->next) {
    mzs_charge(s, 16);
    ++*length;
  }
  return first;
}

static conjunction guards_of_run(scanner *s, block *first, const block *end) {
  conjunction shared = {0};
  for (int i = 0; i < first->guards.count; i++) {
    int length = 0;
    if (end_of_run(s, first, end, &first->guards.items[i], &length) == end)
      MZS_APPEND(s, &shared, first->guards.items[i]);
  }
  return shared;
}

conjunction mzs_shared_guards(scanner *s, blocks code, int first, int last) {
  conjunction all = guards_of_run(s, code.first, NULL);
  conjunction chosen = {0};
  for (int i = 0; i < all.count; i++)
    if (level_of(&all.items[i]) >= first && level_of(&all.items[i]) <= last)
      MZS_APPEND(s, &chosen, all.items[i]);
  return chosen;
}

blocks mzs_branch(scanner *s, conjunction condition, blocks then, blocks otherwise) {
  conjunction complement = complement_of(s, condition);
  if (!then.first || !otherwise.first || complement.count == 1)
    return mzs_concatenate(mzs_guard(s, then, condition), mzs_guard(s, otherwise, complement));
  const mz_node *body = mzs_emit_guards(s, then);
  return mzs_block(s, (conjunction){0},
                   new_test(s, condition, body, mzs_emit_guards(s, otherwise)));
}

blocks mzs_wrap(scanner *s, mz_node *node, blocks body, int level) {
  if (!body.first)
    return body;
  conjunction hoisted = mzs_shared_guards(s, body, 0, level - 1);
  remove_guards(s, body.first, NULL, hoisted);
  node->variable = mzs_tree_variable(s, level);
  assert(node->variable >= 0 && node->variable < s->tree->variables);
  node->body = mzs_emit_guards(s, body);
  return mzs_block(s, hoisted, node);
}

/* A guard of a run, with the run of its complement that follows. */
typedef struct {
  conjunction guard, complement;
  block *middle, *end;
  int length;
} shared_test;

static shared_test longest_test(scanner *s, block *first, const block *end) {
  shared_test best = {0};
  for (int i = 0; i < first->guards.count; i++) {
    shared_test test = {.guard = only(&first->guards.items[i])};
    test.end = test.middle = end_of_run(s, first, end, test.guard.items, &test.length);
    if (test.middle != end && test.middle->guards.count > 0)
      test.complement = complement_of(s, test.guard);
    if (test.complement.count == 1)
      test.end = end_of_run(s, test.middle, end, test.complement.items, &test.length);
    if (test.length > best.length)
      best = test;
  }
  return best;
}

static const mz_node *emit_run(scanner *s, block *first, const block *end);

/* The test for the first block and those that share it. Moves `first` past them. */
static mz_node *emit_test(scanner *s, block **first, const block *end) {
  shared_test test = longest_test(s, *first, end);
  conjunction shared = test.middle == test.end ? guards_of_run(s, *first, test.end) : test.guard;
  remove_guards(s, *first, test.middle, shared);
  remove_guards(s, test.middle, test.end, test.complement);
  conjunction condition = {0};
  mzs_add_all(s, &condition, shared);
  const mz_node *body = emit_run(s, *first, test.middle);
  *first = test.end;
  return new_test(s, condition.empty || condition.count == 0 ? shared : condition, body,
                  emit_run(s, test.middle, test.end));
}

static const mz_node *emit_run(scanner *s, block *first, const block *end) {
  const mz_node *head = NULL;
  const mz_node **link = &head;
  while (first != end) {
    mz_node *node = first->node;
    if (first->guards.count > 0)
      node = emit_test(s, &first, end);
    else
      first = first->next;
    *link = node;
    link = &node->next;
  }
  return head;
}

const mz_node *mzs_emit_guards(scanner *s, blocks code) { return emit_run(s, code.first, NULL); }
