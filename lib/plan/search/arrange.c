/* Appends a candidate to the draft. After each level the group falls into its components; those
 * without a deepest body leave the candidate and go on in their own order. */
#include "plan/analysis/accesses.h"
#include "plan/drafts/cells.h"
#include "plan/drafts/distance.h"
#include "plan/drafts/embed.h"
#include "plan/search/planner.h"

#include <assert.h>
#include <string.h>

static bool same_group(const group *a, const group *b) {
  return a->count == b->count && memcmp(a->bodies, b->bodies, a->count * sizeof *a->bodies) == 0;
}

/* Pushes a loop that has no loop inside, which the vectoriser may take if it is parallel. Returns
 * whether it is. */
static bool push_innermost(draft *d, const group *g, int dimension) {
  form index = mz_form_dimension(dimension);
  mz_level marked = {0, mz_dimension_is_parallel(d, g, dimension) ? MZ_MARK_INDEPENDENT : 0};
  for (int k = 0; k < g->count; k++)
    mz_draft_push(d, g->bodies[k], &index, marked);
  return marked.marks != 0;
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
  const candidate *s;
  int depth;         /* the loops that the candidate covers */
  int shared_levels; /* those that a group must keep in common */
  const axis *axes;  /* of the candidate's body */
  bool falls_short;  /* of what the estimate counted on */
} arranger;

static bool is_one_of_writes(const mz_body *code, const mz_access *access) {
  for (const mz_access *a = code->accesses; a < code->accesses + code->access_count; a++)
    if (a->writes && mz_accesses_are_same(a, access))
      return true;
  return false;
}

/* Whether an access of a written array may be to a cell that another point of the tile writes. */
static bool may_share_cells(const arranger *a, const mz_body *code) {
  const candidate_level *lanes = &a->s->levels[a->s->count - 1];
  for (const mz_access *write = code->accesses; write < code->accesses + code->access_count;
       write++)
    for (const mz_access *other = code->accesses;
         write->writes && other < code->accesses + code->access_count; other++)
      if (other->array == write->array && !mz_accesses_are_same(other, write) &&
          !mz_are_in_other_planes(other, write) &&
          (!is_one_of_writes(code, other) ||
           mz_accesses_may_meet_along(a->d->nest, write, other, lanes->dimension)))
        return true;
  return false;
}

static unsigned accumulation_marks(arranger *a, int body, int dimension) {
  const mz_body *code = &a->d->nest->bodies[body];
  if (!(a->s->change & MZ_REGISTER_TILED) || mz_draft_depth(a->d, body) != a->depth)
    return 0;
  /* Each point of the tile needs cells of its own. */
  const candidate_level *lanes = &a->s->levels[a->s->count - 1], *unrolled = lanes - 1;
  for (const mz_access *write = code->accesses; write < code->accesses + code->access_count;
       write++)
    if (write->writes &&
        (!write->is_exact || mz_access_stride(a->d->nest, write, dimension) != ZERO_STRIDE ||
         !mz_access_tells_apart(a->d->nest, write, lanes->dimension, -1) ||
         (unrolled->kind == LEVEL_UNROLLED &&
          !mz_access_tells_apart(a->d->nest, write, unrolled->dimension, lanes->dimension))))
      return 0;
  if (!may_share_cells(a, code))
    return MZ_MARK_ACCUMULATE | MZ_MARK_ACCUMULATE_IF_FULL;
  return mz_only_write(code) && mz_full_tiles_are_private(a->p, body, a->s)
             ? MZ_MARK_ACCUMULATE_IF_FULL
             : 0;
}

static void push_level(arranger *a, const group *g, int number, const embedding *e) {
  const candidate_level *level = &a->s->levels[number];
  bool has_lanes = level->kind == LEVEL_LANES && g->count == 1 &&
                   a->d->nest->bodies[g->bodies[0]].fits_lanes &&
                   mz_dimension_is_parallel(a->d, g, level->dimension);
  for (int k = 0; k < g->count; k++) {
    int body = g->bodies[k];
    form time = level->dimension < mz_draft_depth(a->d, body)
                    ? mz_form_dimension(level->dimension)
                    : mz_embedding_forms(e, level->dimension)[body];
    if (level->dimension == a->depth - 1)
      time.at[FIRST_DIMENSION + a->s->first] += a->s->skew;
    mz_level marked = {0, 0};
    if (level->kind == LEVEL_TILES || level->kind == LEVEL_BLOCKS) {
      form origin = mz_tile_origin(&a->axes[level->dimension]);
      mz_form_add_multiple(a->d, &time, &origin, -1);
      time = mz_draft_floor(a->d, body, &time, level->size);
      marked.marks = MZ_MARK_COMPACT;
    } else if (level->kind == LEVEL_UNROLLED) {
      marked = (mz_level){level->size, MZ_MARK_UNROLL};
    } else if (has_lanes) {
      marked = (mz_level){level->size, MZ_MARK_VECTOR};
    } else if (level->kind == LEVEL_LOOP && a->axes[level->dimension].reduces) {
      marked.marks = accumulation_marks(a, body, level->dimension);
      a->falls_short |= body == a->s->body && (a->s->change & MZ_REGISTER_TILED) && !marked.marks;
    }
    a->falls_short |= body == a->s->body && level->kind == LEVEL_LANES && !has_lanes;
    mz_draft_push(a->d, body, &time, marked);
  }
}

static bool lacks_dimension(const draft *d, const group *g, int dimension) {
  for (int k = 0; k < g->count; k++)
    if (mz_draft_depth(d, g->bodies[k]) <= dimension)
      return true;
  return false;
}

/* The copies will share the levels so far, and come first at the next. */
static void leave_room_for_copies(arranger *a, const group *g) {
  const candidate *s = a->s;
  body_packing packing = {.accesses = s->packed,
                          .start = mz_draft_mark(a->d, g),
                          .lanes = s->levels[s->count - 1].dimension,
                          .unrolled = s->levels[s->count - 2].dimension,
                          .reduction = s->levels[s->count - 3].dimension,
                          .width = s->levels[s->count - 1].size};
  for (const candidate_level *level = s->levels; level < s->levels + s->packing_level; level++)
    if (level->kind == LEVEL_TILES)
      *(level->dimension == packing.lanes ? &packing.breadth : &packing.depth) = level->size;
  a->d->bodies[s->body].packing = packing;
  mz_draft_push_constant(a->d, g, 1);
}

static void distribute(arranger *a, const group *g, int number, const embedding *e);

static void push_levels(arranger *a, const group *g, int number, const embedding *e) {
  const candidate_level *level = &a->s->levels[number];
  embedding made = {0};
  if (!e && lacks_dimension(a->d, g, level->dimension)) {
    if (!mz_embedding_init(&made, a->d, g, a->depth, true))
      return;
    e = &made;
  }
  if (a->s->packed && number == a->s->packing_level && mz_group_has(g, a->s->body))
    leave_room_for_copies(a, g);
  bool is_last = number + 1 == a->s->count;
  if (is_last && level->kind == LEVEL_LOOP && !lacks_dimension(a->d, g, level->dimension))
    a->falls_short |= !push_innermost(a->d, g, level->dimension) && mz_group_has(g, a->s->body) &&
                      a->axes[level->dimension].is_parallel;
  else
    push_level(a, g, number, e);
  if (is_last)
    mz_arrange_windows(a->d, g, a->depth);
  else
    distribute(a, g, number + 1, e);
  mz_embedding_clear(&made);
}

/* A loop beside the one with the recurrence may be parallel. Unroll-and-jam would only keep it from
 * being vectorised, unless the copies update the same cells. */
static bool gains_from_jam(const arranger *a, const group *part) {
  for (int k = 0; k < part->count; k++) {
    const mz_body *body = &a->d->nest->bodies[part->bodies[k]];
    if (mz_body_reduces(a->d->nest, body, a->s->first) ||
        mz_body_reduces(a->d->nest, body, a->depth - 1) || mz_body_reads_other_cells(body))
      return true;
  }
  return mz_group_has(part, a->s->body);
}

/* Lanes across array rows help a sum, but not a neighbour that runs along those rows in vectors. */
static bool streams_better_alone(const arranger *a, const group *part, int number) {
  const candidate *s = a->s;
  for (int k = 0; k < part->count; k++)
    if (mz_count_strided(a->d->nest, &a->d->nest->bodies[part->bodies[k]], a->depth - 1) > 0)
      return false;
  return (s->change & MZ_REGISTER_TILED) && number == s->count - 2 &&
         s->levels[number].kind == LEVEL_LOOP && s->levels[number].dimension == a->depth - 1 &&
         !gains_from_jam(a, part);
}

static void distribute(arranger *a, const group *g, int number, const embedding *e) {
  if (number < a->shared_levels || g->count == 1) {
    push_levels(a, g, number, e);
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
    if (mz_group_depth(a->d, &part) < a->depth ||
        (is_mixed && mz_is_point_level(&a->s->levels[number])) ||
        (a->s->change == MZ_JAMMED && number == 1 && !is_mixed && !gains_from_jam(a, &part)) ||
        (!is_mixed && streams_better_alone(a, &part, number)))
      mz_arrange_own_order(a->p, &part, a->s->first);
    else
      push_levels(a, &part, number, e);
  }
}

/* The levels up to the last one that bounds a loop to which one of the group's scalars is private.
 */
static int count_shared_levels(const arranger *a, const group *g) {
  int private_depth = 0, shared = a->s->change == MZ_JAMMED;
  for (int array = 0; array < a->d->nest->array_count; array++) {
    int depth = a->d->nest->arrays[array].private_depth;
    if (depth < a->depth && depth > private_depth && mz_group_uses(a->d, g, array))
      private_depth = depth;
  }
  bool is_bounded[MZ_MAX_DEPTH] = {false};
  for (int number = 0; number < a->s->count; number++) {
    int dimension = a->s->levels[number].dimension;
    if (dimension < private_depth && !is_bounded[dimension])
      shared = number + 1;
    is_bounded[dimension] = true;
  }
  return shared > a->s->shared_levels ? shared : a->s->shared_levels;
}

bool mz_arrange(planner *p, const group *g, const candidate *s) {
  assert(s->count > 0 && s->first < s->end && mz_group_has(g, s->body));
  arranger a = {p, &p->draft, s, s->end, 0, mz_bounded_axes(p, s->body), false};
  a.shared_levels = count_shared_levels(&a, g);
  distribute(&a, g, 0, NULL);
  return !a.falls_short;
}
