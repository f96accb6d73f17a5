/* Turns a shape's rows into levels. After each row the group falls into its components; those
 * without a deepest body leave the shape and go on in their own order. */
#include "plan/analysis/accesses.h"
#include "plan/drafts/cells.h"
#include "plan/drafts/distance.h"
#include "plan/drafts/embed.h"
#include "plan/search/candidate.h"

#include <string.h>

static bool same_group(const group *a, const group *b) {
  return a->count == b->count && memcmp(a->bodies, b->bodies, a->count * sizeof *a->bodies) == 0;
}

/* Pushes a loop that has no loop inside, which the vectoriser may take if it is parallel. */
static void push_innermost(draft *d, const group *g, int dimension) {
  form index = mz_form_dimension(dimension);
  mz_level level = {0, mz_dimension_is_parallel(d, g, dimension) ? MZ_MARK_INDEPENDENT : 0};
  for (int k = 0; k < g->count; k++)
    mz_draft_push(d, g->bodies[k], &index, level);
}

void mz_arrange_own_order(planner *p, const group *g, int first) {
  draft *d = &p->draft;
  for (int next = 0, position = 0; next < g->count; position++) {
    group run = mz_group_take_loop(d, g, first, &next);
    if (!same_group(&run, g))
      mz_draft_push_constant(d, &run, position);
    int depth = mz_group_depth(d, &run);
    if (depth > first + 1) {
      mz_draft_push_dimension(d, &run, first);
      draft_mark start = mz_draft_mark(d, &run);
      if (!mz_arrange_windows(d, &run, first + 1)) {
        mz_draft_undo(d, &run, start);
        mz_arrange_own_order(p, &run, first + 1);
      }
      continue;
    }
    if (depth > first)
      push_innermost(d, &run, first);
    mz_draft_push_own_order(d, &run, depth, NULL, NULL);
  }
}

typedef struct {
  planner *p;
  draft *d;
  const shape *s;
  int depth;       /* the loops that the shape covers */
  int shared_rows; /* the rows that a group must keep in common for the sake of its scalars */
} arranger;

static bool is_point_row(const shape_row *row) {
  return row->kind == ROW_UNROLLED || row->kind == ROW_LANES;
}

static unsigned accumulation_marks(arranger *a, int body) {
  const mz_body *code = &a->d->nest->bodies[body];
  if (a->s->change != MZ_REGISTER_TILED || mz_draft_depth(a->d, body) < a->depth ||
      !mz_only_write(code))
    return 0;
  /* Each point of the tile needs a cell of its own. */
  const shape_row *lanes = &a->s->rows[a->s->count - 1], *rows = lanes - 1;
  const mz_access *write = mz_only_write(code);
  if (!mz_access_tells_apart(a->d->nest, write, lanes->dimension, -1) ||
      (rows->kind == ROW_UNROLLED &&
       !mz_access_tells_apart(a->d->nest, write, rows->dimension, lanes->dimension)))
    return 0;
  if (!mz_body_reads_other_cells(code))
    return MZ_MARK_ACCUMULATE | MZ_MARK_ACCUMULATE_IF_FULL;
  return mz_full_tiles_are_private(a->p, body, a->s) ? MZ_MARK_ACCUMULATE_IF_FULL : 0;
}

static void push_row(arranger *a, const group *g, int number, const embedding *e) {
  const shape_row *row = &a->s->rows[number];
  bool has_lanes = row->kind == ROW_LANES && g->count == 1 &&
                   a->d->nest->bodies[g->bodies[0]].fits_lanes &&
                   mz_dimension_is_parallel(a->d, g, row->dimension);
  for (int k = 0; k < g->count; k++) {
    int body = g->bodies[k];
    form time = row->dimension < mz_draft_depth(a->d, body)
                    ? mz_form_dimension(row->dimension)
                    : mz_embedding_rows(e, row->dimension)[body];
    if (row->dimension == a->depth - 1)
      time.at[FIRST_DIMENSION + a->s->first] += a->s->skew;
    mz_level level = {0, 0};
    if (row->kind == ROW_TILES || row->kind == ROW_BLOCKS) {
      time = mz_draft_floor(a->d, body, &time, row->size);
      level.marks = MZ_MARK_COMPACT;
    } else if (row->kind == ROW_UNROLLED) {
      level = (mz_level){row->size, MZ_MARK_UNROLL};
    } else if (has_lanes) {
      level = (mz_level){row->size, MZ_MARK_VECTOR};
    } else if (mz_body_reduces(a->d->nest, &a->d->nest->bodies[body], row->dimension) &&
               mz_draft_depth(a->d, body) == a->depth) {
      level.marks = accumulation_marks(a, body);
    }
    mz_draft_push(a->d, body, &time, level);
  }
}

static bool lacks_dimension(const draft *d, const group *g, int dimension) {
  for (int k = 0; k < g->count; k++)
    if (mz_draft_depth(d, g->bodies[k]) <= dimension)
      return true;
  return false;
}

static void distribute(arranger *a, const group *g, int number, const embedding *e);

static void push_rows(arranger *a, const group *g, int number, const embedding *e) {
  const shape_row *row = &a->s->rows[number];
  embedding made = {0};
  if (!e && lacks_dimension(a->d, g, row->dimension)) {
    if (!mz_embedding_init(&made, a->d, g, a->depth, true))
      return;
    e = &made;
  }
  bool is_last = number + 1 == a->s->count;
  if (is_last && row->kind == ROW_LOOP && !lacks_dimension(a->d, g, row->dimension))
    push_innermost(a->d, g, row->dimension);
  else
    push_row(a, g, number, e);
  if (is_last)
    mz_arrange_windows(a->d, g, a->depth);
  else
    distribute(a, g, number + 1, e);
  mz_embedding_clear(&made);
}

/* A loop beside the one that waits may be parallel. Jammed rows would only keep it from being
 * vectorised, unless they update the same cells. */
static bool gains_from_jam(const arranger *a, const group *part) {
  for (int k = 0; k < part->count; k++) {
    const mz_body *body = &a->d->nest->bodies[part->bodies[k]];
    if (mz_body_reduces(a->d->nest, body, a->s->first) ||
        mz_body_reduces(a->d->nest, body, a->depth - 1) || mz_body_reads_other_cells(body))
      return true;
  }
  return mz_group_has(part, a->s->body);
}

static void distribute(arranger *a, const group *g, int number, const embedding *e) {
  if (number < a->shared_rows || g->count == 1) {
    push_rows(a, g, number, e);
    return;
  }
  /* Scalars of the innermost loop keep their users together; the others have their buffers. */
  int component[MAX_BODIES];
  int count = mz_find_components(component, a->d, g, a->depth);
  for (int k = 0; k < count && a->d->status == MZ_OK; k++) {
    group part = mz_component_members(g, component, k, k + 1);
    if (count > 1)
      mz_draft_push_constant(a->d, &part, k);
    bool is_mixed = lacks_dimension(a->d, &part, a->depth - 1);
    if (mz_group_depth(a->d, &part) < a->depth || (is_mixed && is_point_row(&a->s->rows[number])) ||
        (a->s->change == MZ_JAMMED && number == 1 && !is_mixed && !gains_from_jam(a, &part)))
      mz_arrange_own_order(a->p, &part, a->s->first);
    else
      push_rows(a, &part, number, e);
  }
}

/* The rows up to the last one that bounds a loop to which one of the group's scalars is private. */
static int count_shared_rows(const arranger *a, const group *g) {
  int private_depth = 0, shared = a->s->change == MZ_JAMMED;
  for (int array = 0; array < a->d->nest->array_count; array++) {
    int depth = a->d->nest->arrays[array].private_depth;
    if (depth < a->depth && depth > private_depth && mz_group_uses(a->d, g, array))
      private_depth = depth;
  }
  bool is_bounded[MZ_MAX_DEPTH] = {false};
  for (int number = 0; number < a->s->count; number++) {
    int dimension = a->s->rows[number].dimension;
    if (dimension < private_depth && !is_bounded[dimension])
      shared = number + 1;
    is_bounded[dimension] = true;
  }
  return shared;
}

void mz_arrange(planner *p, const group *g, const shape *s) {
  arranger a = {p, &p->draft, s, s->end, 0};
  a.shared_rows = count_shared_rows(&a, g);
  distribute(&a, g, 0, NULL);
}
