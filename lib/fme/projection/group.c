/* Splitting a system into independent groups of variables. */
#include "fme/projection/elimination.h"

fme_status fme_group_new(fme_elimination *job, slong width) {
  fme_status status;
  fme_group *group = fme_grow(NULL, sizeof *group + width * sizeof(slong), &status, job->ctx);
  if (status != FME_OK)
    return status;
  *group = (fme_group){.variables = (slong *)(group + 1),
                       .inequalities.width = width,
                       .equations.width = width,
                       .earlier.width = width,
                       .next = job->pending};
  group->variables[0] = 0;
  job->pending = group;
  return FME_OK;
}

void fme_group_free(fme_group *group, fme_ctx *ctx) {
  fme_rows_clear(&group->inequalities, ctx);
  fme_rows_clear(&group->equations, ctx);
  fme_rows_clear(&group->earlier, ctx);
  fme_free(group, ctx);
}

/* A node of a union-find forest over the columns. A root is the first column of its part. */
typedef struct {
  slong parent; /* 0 for a column that no row uses */
  slong width;  /* of the root's new group */
  slong next;   /* the next column of the same part, or 0 */
  fme_group *group;
} node;

static slong find_root(node *nodes, slong column) {
  while (nodes[column].parent != column)
    column = nodes[column].parent = nodes[nodes[column].parent].parent;
  return column;
}

static void join_columns(node *nodes, const fmpz *row, slong width) {
  slong root = 0;
  for (slong column = 1; column < width; column++) {
    if (row[column] == 0 || (root && nodes[column].parent == root))
      continue;
    if (nodes[column].parent == 0)
      nodes[column].parent = column;
    slong other = find_root(nodes, column);
    if (root)
      nodes[FLINT_MAX(root, other)].parent = FLINT_MIN(root, other);
    root = root ? FLINT_MIN(root, other) : other;
  }
}

/* Chains the columns of each part behind its root, and returns the widest part's width. */
static slong find_parts(node *nodes, slong *parts, const fme_rows *rows) {
  slong widest = 0;
  memset(nodes, 0, rows->width * sizeof *nodes);
  for (slong i = 0; i < rows->count; i++)
    join_columns(nodes, fme_row(rows, i), rows->width);
  for (slong column = rows->width - 1; column > 0; column--) {
    if (nodes[column].parent == 0)
      continue;
    slong root = find_root(nodes, column);
    nodes[root].width += root == column ? 2 : 1;
    if (root == column) {
      ++*parts;
      widest = FLINT_MAX(widest, nodes[root].width);
    } else {
      nodes[column].next = nodes[root].next;
      nodes[root].next = column;
    }
  }
  return widest;
}

static fme_status make_part(fme_elimination *job, const fme_group *whole, node *nodes, slong root,
                            bool alone) {
  FME_TRY(fme_group_new(job, nodes[root].width));
  fme_group *part = nodes[root].group = job->pending;
  part->test_work = whole->test_work;
  part->minimal = whole->minimal;
  part->pruned = whole->pruned;
  if (alone) {
    part->growing = whole->growing;
    part->lp_work = whole->lp_work;
    part->failed_budget = whole->failed_budget;
  }
  for (slong column = root, k = 1; column; column = nodes[column].next)
    part->variables[k++] = whole->variables[column];
  return FME_OK;
}

static fme_status move_rows(fme_elimination *job, fme_group *whole, node *nodes, bool alone) {
  fme_rows *rows = &whole->inequalities;
  for (slong i = 0; i < rows->count; i++) {
    fmpz *row = fme_row(rows, i);
    assert(fme_vec_lead(row, rows->width) < rows->width && "constant inequalities are gone");
    slong root = find_root(nodes, fme_vec_lead(row, rows->width));
    if (!nodes[root].group)
      FME_TRY(make_part(job, whole, nodes, root, alone));
    fme_rows *target = &nodes[root].group->inequalities;
    FME_TRY(fme_rows_push(target, job->ctx));
    fmpz *moved = fme_last_row(target);
    fmpz_swap(moved++, row);
    for (slong column = root; column; column = nodes[column].next)
      fmpz_swap(moved++, row + column);
  }
  return FME_OK;
}

fme_status fme_group_split(bool *split, fme_elimination *job, fme_group *group) {
  const fme_rows *rows = &group->inequalities;
  node *nodes = NULL;
  FME_TRY(fme_charge(job->ctx, rows->count * rows->width));
  FME_RESERVE(nodes, rows->width, job->ctx);
  slong parts = 0, widest = find_parts(nodes, &parts, rows);
  bool wasteful = rows->width - widest > 2 + rows->width / 8;
  *split = (parts > 1 || wasteful) && !(group->earlier.count > 0 && group->growing);
  fme_status status = *split ? move_rows(job, group, nodes, parts == 1) : FME_OK;
  fme_free(nodes, job->ctx);
  return status;
}
