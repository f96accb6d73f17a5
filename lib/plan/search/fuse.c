/* Fusion of neighbouring loops, each delayed as far as the dependences need. Nests share their
 * outer loop, so that array rows are used again while they are in cache. Single loops become one,
 * which also overlaps their recurrences. */
#include "plan/drafts/distance.h"
#include "plan/drafts/legality.h"
#include "plan/search/planner.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_FUSED = 6, ROWS_IN_USE = 4 };

typedef struct {
  planner *p;
  int first, count;
  group loops[MAX_FUSED], fused;
  group before, after; /* the statements between the loops, which move out of the way */
  traits each[MAX_FUSED], all;
  bool is_innermost;
} fusion;

static void append(group *to, const group *more) {
  for (int k = 0; k < more->count; k++)
    to->bodies[to->count++] = more->bodies[k];
}

static bool depends(draft *d, const group *target, const group *source) {
  form zero = {{0}};
  for (const mz_dependence *edge = d->nest->dependences;
       edge < d->nest->dependences + d->nest->dependence_count; edge++)
    if (mz_group_has(source, edge->source) && mz_group_has(target, edge->target) &&
        mz_least_distance(d, edge, &zero, &zero) != NO_PAIRS)
      return true;
  return false;
}

static bool shares_array(const traits *a, const traits *b) {
  for (const stream *one = a->streams; one < a->streams + a->stream_count; one++)
    for (const stream *other = b->streams; other < b->streams + b->stream_count; other++)
      if (one->access->array == other->access->array && !one->is_private)
        return true;
  return false;
}

/* Whether the loop is as long as the first, and has no better use of its own. Without exact
 * accesses the estimate cannot tell what vectors it would lose. */
static bool may_join(fusion *f, const group *loop, traits *x) {
  planner *p = f->p;
  int body = mz_deepest_body(&p->draft, loop);
  if (!mz_examine(x, p, loop, body) || x->is_guarded || x->is_pinned || !x->is_exact ||
      !x->axes[f->first].is_long || mz_hints_of(x->m, body).is_border)
    return false;
  if (f->count > 0) {
    bool overlaps = f->is_innermost && !x->axes[f->first].is_parallel;
    if (x->depth != f->each->depth || !(overlaps || shares_array(&f->all, x)))
      return false;
    const axis *own = mz_bounded_axes(p, body), *lead = mz_bounded_axes(p, f->each->number);
    for (int k = f->first; k < x->depth; k++) {
      form gap = mz_axis_span(&p->draft, &own[k]), span = mz_axis_span(&p->draft, &lead[k]);
      mz_form_add_multiple(&p->draft, &gap, &span, -1);
      if (!own[k].has_span || !lead[k].has_span || mz_form_uses(&gap, 1, FORM_COLUMNS) ||
          gap.at[0] > 2 * SHORT_LOOP || gap.at[0] < -2 * SHORT_LOOP)
        return false;
    }
  }
  ranking *r = x->depth > f->first + 1 ? malloc(sizeof *r) : NULL;
  if (r)
    mz_rank(r, p, loop, body, f->first);
  bool has_better_use = r && r->count > 0 && r->best[0].score < 1;
  free(r);
  return !has_better_use;
}

static void add_loop(fusion *f, const group *loop) {
  const traits *x = &f->each[f->count];
  if (f->count == 0) {
    f->all = *x;
    f->is_innermost = x->depth == f->first + 1;
  }
  for (int k = 0; f->count > 0 && k < loop->count; k++)
    if (mz_draft_depth(&f->p->draft, loop->bodies[k]) == x->depth)
      mz_add_body(&f->all, loop->bodies[k]);
  /* One recurrence makes the whole loop scalar. */
  const axis *own = &x->axes[x->depth - 1];
  if (f->is_innermost && !own->is_parallel && !own->sums_freely)
    f->all.axes = x->axes;
  f->loops[f->count++] = *loop;
  append(&f->fused, loop);
}

/* Returns the position after the last loop that joins. */
static int gather(fusion *f, const group *g, int next) {
  draft *d = &f->p->draft;
  group before = {0}, after = {0};
  int end = next;
  while (next < g->count && f->count < MAX_FUSED) {
    group run = mz_group_take_loop(d, g, f->first, &next);
    if (mz_group_depth(d, &run) > f->first) {
      if (depends(d, &run, &after) || !may_join(f, &run, &f->each[f->count]))
        break;
      add_loop(f, &run);
      f->before = before;
      f->after = after;
      end = next;
      continue;
    }
    if (f->count == 0)
      break;
    for (int k = 0; k < run.count; k++) {
      group one = {1, {run.bodies[k]}};
      append(depends(d, &one, &f->fused) || depends(d, &one, &after) ? &after : &before, &one);
    }
  }
  return end;
}

static double find_ratio(const void *data, const extents *sizes) {
  const fusion *f = data;
  const machine *m = f->all.m;
  extents once = *sizes, rows = *sizes;
  for (int k = 0; k <= f->first; k++) {
    once.at[k] = k < f->first ? 1 : once.at[k];
    rows.at[k] = k < f->first ? 1 : ROWS_IN_USE;
  }
  double bytes = mz_footprint(&f->all, &once), original = 0, issue = 0, moved = 0;
  for (const traits *x = f->each; x < f->each + f->count; x++) {
    double own = mz_estimate_issue(x, NULL, &once), touched = mz_footprint(x, &once);

    original += mz_overlap(own, touched * mz_stream_cost(m, bytes, true));
    issue += own;
    moved += touched;
  }
  candidate whole = {.body = f->all.number,
                     .first = f->first,
                     .end = f->first + 1,
                     .count = 1,
                     .levels = {{LEVEL_LOOP, f->first, 0}}};
  double again = f->is_innermost
                     ? 0
                     : (moved - bytes) * mz_stream_cost(m, mz_footprint(&f->all, &rows), false);

  double ours =
      mz_overlap(f->is_innermost ? mz_estimate_issue(&f->all, &whole, &once) : 1.05 * issue,
                 bytes * mz_stream_cost(m, bytes, true) + again);
  return (ours + mz_entry_cost(&f->all)) / original;
}

static bool is_parallel(draft *d, const group *g, const form *times) {
  for (const mz_dependence *edge = d->nest->dependences;
       edge < d->nest->dependences + d->nest->dependence_count; edge++) {
    form source = {{0}}, target = {{0}};
    if (!mz_dependence_is_within(edge, g))
      continue;
    mz_form_add_multiple(d, &source, &times[edge->source], -1);
    mz_form_add_multiple(d, &target, &times[edge->target], -1);
    if (mz_least_distance(d, edge, &source, &target) < 0)
      return false;
  }
  return true;
}

static bool arrange(fusion *f, const group *all, form *times) {
  draft *d = &f->p->draft;
  for (int k = 0; k < f->before.count; k++)
    mz_draft_push_constant(d, &(group){1, {f->before.bodies[k]}}, k - f->before.count);
  for (int k = 0; k < f->after.count; k++)
    mz_draft_push_constant(d, &(group){1, {f->after.bodies[k]}}, k + 1);
  mz_draft_push_constant(d, &f->fused, 0);
  for (int k = 0; k < f->fused.count; k++)
    times[f->fused.bodies[k]] = mz_form_dimension(f->first);
  if (!mz_find_delays(times, d, &f->fused))
    return false;
  /* A dependence between iterations would take its vectors from a loop that had them. */
  bool is_independent = f->is_innermost && is_parallel(d, &f->fused, times);
  if (f->is_innermost && !is_independent && f->all.axes[f->first].is_parallel)
    return false;
  for (int k = 0; k < f->fused.count; k++)
    mz_draft_push(d, f->fused.bodies[k], &times[f->fused.bodies[k]],
                  (mz_level){0, is_independent ? MZ_MARK_INDEPENDENT : 0});
  for (int k = 0; k < f->count; k++) {
    mz_draft_push_constant(d, &f->loops[k], k);
    mz_arrange_own_order(f->p, &f->loops[k], f->first + 1);
  }
  return mz_draft_is_legal(d, all);
}

static bool fuse(fusion *f, const group *g, int *next, int position) {
  planner *p = f->p;
  int end = gather(f, g, *next);
  if (f->count < 2)
    return false;
  extents samples[SAMPLES];
  mz_find_samples(samples, &f->all);
  comparison c = {find_ratio, f, 1U << (f->all.depth - 1)};
  bool pays = p->target->ignores_sizes || mz_score(c, samples) < 1;
  least_extents least = pays ? mz_find_least_extents(p, &f->all, c, samples) : (least_extents){0};
  int lead = f->each->number;

  group all = {0};
  for (int k = *next; k < end; k++)
    all.bodies[all.count++] = g->bodies[k];
  form *times = calloc((size_t)p->draft.nest->body_count, sizeof *times);
  draft_mark start = mz_draft_mark(&p->draft, &all);
  mz_draft_push_constant(&p->draft, &all, position);
  bool is_chosen =
      times && pays && mz_require_extents(p, lead, &least, false) && arrange(f, &all, times);
  free(times);
  mz_report(p, f->each, mz_group_candidate(MZ_FUSED, pays, is_chosen), c, &samples[SAMPLES - 1]);
  if (!is_chosen) {
    mz_draft_undo(&p->draft, &all, start);
    return false;
  }
  mz_require_extents(p, lead, &least, true);
  mz_record(p, MZ_FUSED, NULL);
  *next = end;
  return true;
}

bool mz_fuse(planner *p, const group *g, int first, int *next, int position) {
  int loops = 0;
  for (int rest = *next; rest < g->count;) {
    group run = mz_group_take_loop(&p->draft, g, first, &rest);
    loops += mz_group_depth(&p->draft, &run) > first;
  }
  /* Deep in a nest, loops run over what is in cache anyway. */
  if (loops < 2 || mz_draft_depth(&p->draft, g->bodies[*next]) <= first || first > 1)
    return false;
  fusion *f = calloc(1, sizeof *f);
  if (!f) {
    mz_draft_fail(&p->draft, MZ_NO_MEMORY);
    return false;
  }
  f->p = p;
  f->first = first;
  bool is_fused = fuse(f, g, next, position);
  free(f);
  return is_fused;
}
