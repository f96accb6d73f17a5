/* Unroll-and-jam: copies of an outer loop side by side in the innermost one. They overlap
 * recurrences, or fill whole cache lines of a transposed array. */
#include "plan/drafts/distance.h"
#include "plan/search/planner.h"

enum {
  /* Larger copies run out of registers, and are slow to compile. */
  MAX_JAMMED_OPERATIONS = 32,
  MAX_JAMMED_ACCESSES = 24,
  MAX_SKEW = 3,
};

int mz_choose_skew(planner *p, int body, int outer, int inner) {
  draft *d = &p->draft;
  group alone = {1, {(short)body}};
  draft_mark start = mz_draft_mark(d, &alone);
  for (int k = 0; k < outer; k++)
    mz_draft_push_dimension(d, &alone, k);
  int skew = 0;
  for (bool is_legal = false; !is_legal && ++skew <= MAX_SKEW;) {
    form front = mz_form_dimension(inner);
    front.at[FIRST_DIMENSION + outer] = skew;
    is_legal = true;
    for (int k = 0; is_legal && k < d->nest->dependence_count; k++)
      if (mz_dependence_is_within(&d->nest->dependences[k], &alone))
        is_legal = mz_least_distance(d, &d->nest->dependences[k], &front, &front) > 0;
  }
  mz_draft_undo(d, &alone, start);
  return skew <= MAX_SKEW ? skew : 0;
}

static candidate make_jam(const ranking *r, int across, int along, level_kind points, int height) {
  const traits *x = &r->x;
  bool is_transposed = x->axes[along].is_parallel;
  candidate s =
      mz_start_candidate(r,
                         (is_transposed ? MZ_TILED : MZ_JAMMED) |
                             (along != x->end - 1 && !is_transposed ? MZ_INTERCHANGED : 0),
                         x->end);
  int start = across < along ? across : along;
  for (int k = r->first; k < x->end; k++)
    if (k != across && k != along && (k < start || !x->axes[k].reduces))
      mz_add_level(&s, LEVEL_LOOP, k, 0);
  mz_add_level(&s, LEVEL_BLOCKS, across, height);
  for (int k = start; k < x->end; k++)
    if (k != across && k != along && x->axes[k].reduces)
      mz_add_level(&s, LEVEL_LOOP, k, 0);
  mz_add_level(&s, LEVEL_LOOP, along, 0);
  mz_add_level(&s, points, across, height);
  return s;
}

static bool writes_along(const traits *x, int dimension) {
  for (const stream *s = x->streams; s < x->streams + x->stream_count; s++)
    if (s->stores > 0 && (s->is_private || mz_near_step(x, s, dimension) == 0))
      return false;
  return true;
}

static bool stores_move(const traits *x, int dimension) {
  for (const stream *s = x->streams; s < x->streams + x->stream_count; s++)
    if (s->stores > 0 && mz_moves(s, dimension))
      return true;
  return false;
}

/* Each lane runs the recurrence of one copy. Mere sums are a register tile's matter. */
static void propose_lanes(ranking *r, int across, int along, int skew) {
  candidate best = {.score = 2};
  int lanes = mz_lanes_of(&r->x) < MZ_MAX_BLOCK_STEPS ? mz_lanes_of(&r->x) : MZ_MAX_BLOCK_STEPS;
  for (int width = lanes < 4 ? 4 : lanes; lanes > 1 && width <= 16 && width <= 4 * lanes;
       width *= 2) {
    candidate s = make_jam(r, across, along, LEVEL_LANES, width);
    s.skew = skew;
    mz_finish_candidate(&s, r);
    best = s.score < best.score && (skew == 0 || s.first == across) ? s : best;
  }
  mz_propose(r, &best);
}

static void propose_jam(ranking *r, int across, int along) {
  const traits *x = &r->x;
  const axis *copies = &x->axes[across], *loop = &x->axes[along];
  bool needs_skew = !copies->is_parallel && !loop->is_parallel && !loop->reduces;
  int skew = needs_skew && along == across + 1 && along == x->depth - 1
                 ? mz_choose_skew(r->p, x->number, across, along)
                 : 0;
  bool has_lanes = loop->is_parallel && copies->is_parallel && x->fits_lanes &&
                   x->body_count == 1 && x->end == x->depth && writes_along(x, across);
  if ((loop->is_parallel && mz_count_uninterleaved(x->nest, x->body, along) == 0) ||
      (needs_skew && (skew == 0 || x->has_data_branches)) ||
      (along < x->private_depth && along < across))
    return;
  candidate best = {.score = 2};
  for (int height = 4; height <= (loop->is_parallel && writes_along(x, across) ? 16 : 8);
       height *= 2) {
    candidate s = make_jam(r, across, along, has_lanes ? LEVEL_LANES : LEVEL_UNROLLED, height);
    s.skew = skew;
    mz_finish_candidate(&s, r);
    best = s.score < best.score && (skew == 0 || s.first == across) ? s : best;
  }
  mz_propose(r, &best);
  if (!loop->is_parallel && (copies->is_parallel || skew > 0) && stores_move(x, along) &&
      x->fits_lanes && x->end == x->depth)
    propose_lanes(r, across, along, skew);
}

static bool is_along_rows(const traits *x, int dimension) {
  for (const stream *s = x->streams; s < x->streams + x->stream_count; s++)
    if (!s->is_private && mz_near_step(x, s, dimension) != 0)
      return true;
  return false;
}

static unsigned find_periodic(const mz_matrix *rows, const mz_set *domain) {
  int fixed = 1 + domain->parameters;
  unsigned periodic = 0;
  for (int r = 0; r < rows->rows; r++)
    for (int local = fixed + domain->dimensions; local < rows->columns; local++)
      for (int k = 0; mz_matrix_row(rows, r)[local] != 0 && k < domain->dimensions; k++)
        periodic |= mz_matrix_row(rows, r)[fixed + k] != 0 ? 1U << k : 0;
  return periodic;
}

/* Over a stride, a recurrence may be one only of the rationals. And if strides tie the two loops,
 * as on a chessboard, no step runs all the copies. */
static bool strides_spoil_jam(const traits *x, int across, int along) {
  const mz_set *domain = &x->body->domain;
  unsigned periodic = 0;
  for (const mz_polyhedron *part = domain->parts; part < domain->parts + domain->count; part++)
    periodic |=
        find_periodic(&part->equations, domain) | find_periodic(&part->inequalities, domain);
  return (periodic >> along & 1) && (!x->axes[along].reduces || (periodic >> across & 1));
}

void mz_propose_jams(ranking *r) {
  const traits *x = &r->x;
  int accesses = 0;
  for (const stream *s = x->streams; s < x->streams + x->stream_count; s++)
    accesses += s->loads + s->stores;
  if (x->operations > MAX_JAMMED_OPERATIONS || accesses > MAX_JAMMED_ACCESSES || x->has_calls ||

      mz_count_taps(x->nest, x->body) * (accesses + x->operations) > 2 * MAX_JAMMED_OPERATIONS)
    return;
  for (int along = x->end - 1; along >= r->first; along--)
    for (int across = r->first; across < x->end; across++)
      if (across != along && x->axes[across].is_long && x->axes[along].is_long &&
          !x->axes[across].reduces && !strides_spoil_jam(x, across, along) &&
          (along == x->end - 1 || (across == x->end - 1 && is_along_rows(x, along))) &&
          !mz_find_pivot_read(x->nest, x->body, along))
        propose_jam(r, across, along);
}
