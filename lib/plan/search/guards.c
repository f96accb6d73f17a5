/* Whether folding guards into bounds pays by itself. */
#include "plan/analysis/accesses.h"
#include "plan/analysis/bottlenecks.h"
#include "plan/search/planner.h"

/* Whether a remainder or a quotient cuts the domain. With `in_blocks`, by more than a stride. */
static bool is_periodic(const mz_set *domain, bool in_blocks) {
  for (const mz_polyhedron *part = domain->parts; part < domain->parts + domain->count; part++)
    if (part->locals > (in_blocks ? part->equations.rows : 0))
      return true;
  return false;
}

/* Whether the finished draft calls the body's innermost loop parallel. */
static bool is_independent(const draft *d, int body) {
  for (int level = 0; level < mz_draft_levels(d, body); level++)
    if (d->bodies[body].schedule.levels[level].marks & MZ_MARK_INDEPENDENT)
      return true;
  return false;
}

/* Whether only short loops move the bounds of the innermost one. LLVM unrolls those, and peels off
 * the few iterations that a guard then concerns. */
static bool is_peeled(const mz_body *body) {
  const mz_set *domain = &body->domain;
  int inner = domain->dimensions - 1;
  bool is_moved = false;
  for (const mz_polyhedron *part = domain->parts; part < domain->parts + domain->count; part++)
    for (int r = 0; r < part->inequalities.rows; r++) {
      const int64_t *row = mz_matrix_row(&part->inequalities, r) + 1 + domain->parameters;
      for (int k = 0; row[inner] != 0 && k < inner; k++) {
        if (row[k] != 0 && mz_body_may_reach(body, k, SHORT_LOOP + 1))
          return false;
        is_moved |= row[k] != 0;
      }
    }
  return is_moved;
}

/* Whether the guards only trim the ends of the innermost loop, by the same in each of its runs. */
static bool is_only_trimmed(const mz_set *domain) {
  int fixed = 1 + domain->parameters, inner = fixed + domain->dimensions - 1;
  for (const mz_polyhedron *part = domain->parts; part < domain->parts + domain->count; part++) {
    int upper_bounds = 0;
    for (int r = 0; r < part->inequalities.rows; r++) {
      const int64_t *row = mz_matrix_row(&part->inequalities, r);
      upper_bounds += row[inner] < 0;
      for (int column = row[inner] < 0 ? fixed : 1; row[inner] != 0 && column < inner; column++)
        if (row[column] != 0)
          return false;
    }
    if (upper_bounds != 1 || part->locals > 0)
      return false;
  }
  return true;
}

/* The extent of the innermost loop from which folding its guards pays, or 0 if it never does. */
static int weigh_folding(planner *p, int number) {
  draft *d = &p->draft;
  const mz_body *body = &d->nest->bodies[number];
  int inner = body->domain.dimensions - 1;
  if (p->target->ignores_sizes)
    return PAYS_TO_FOLD;
  group all = mz_group_all(d);
  if (!mz_body_may_be_long(d->nest, body, inner) || is_peeled(body) || mz_may_keep_guards(d, &all))
    return 0;
  bool has_vectors =
      mz_body_reduces(d->nest, body, inner) ? !body->keeps_order : is_independent(d, number);
  /* In scalar code, a test that nearly always goes one way costs next to nothing. */
  if (!has_vectors)
    return is_only_trimmed(&body->domain) ? 0 : PAYS_TO_FOLD;
  /* A stride costs more than a mask, or than scalar code on narrow elements. */
  int lanes = mz_count_lanes(d->nest, body, p->target);
  bool allows_strides =
      !mz_has_masks(d->nest, body, p->target) && 4 * lanes <= p->target->vector_bytes;
  if (is_periodic(&body->domain, allows_strides))
    return 0;
  /* A value that is only missing at the ends costs less under a mask than vectors that straddle
   * lines. */
  const mz_access *write = mz_only_write(body);
  if (mz_has_masks(d->nest, body, p->target) && 4 * lanes <= p->target->vector_bytes && write &&
      d->nest->arrays[write->array].private_depth > inner && is_only_trimmed(&body->domain))
    return 0;
  /* Each new loop has a scalar remainder. */
  int vectors = (mz_has_masks(d->nest, body, p->target) ? 16 : 8) * lanes;
  return vectors > PAYS_TO_FOLD ? vectors : PAYS_TO_FOLD;
}

/* Whether a loop outside `along` moves a bound of one inside it, which LLVM then cannot unroll. */
static bool has_ragged_window(const mz_set *domain, int along) {
  for (const mz_polyhedron *part = domain->parts; part < domain->parts + domain->count; part++)
    for (int r = 0; r < part->inequalities.rows; r++) {
      const int64_t *steps = mz_matrix_row(&part->inequalities, r) + 1 + domain->parameters;
      bool is_outer = false, is_inner = false;
      for (int k = 0; k < domain->dimensions; k++) {
        is_outer |= k < along && steps[k] != 0;
        is_inner |= k > along && steps[k] != 0;
      }
      if (is_outer && is_inner)
        return true;
    }
  return false;
}

/* LLVM vectorises no loop around so many minima or maxima, and makes branches of them. */
enum { MANY_CHOICES = 100 };

/* An interior is vector code, where the whole was not. */
static void record_interiors(planner *p) {
  group all = mz_group_all(&p->draft);
  for (int body = 0; body < p->draft.nest->body_count; body++) {
    const mz_body *own = &p->draft.nest->bodies[body];
    int along = mz_innermost_long_loop(p->draft.nest, own);
    if (!mz_hints_of(&p->machine, body).is_interior || along < 0)
      continue;
    least_extents least = {0};
    least.extent[along] = PAYS_TO_FOLD;
    if (p->choice->decision.changes ||
        (own->domain.dimensions == mz_group_depth(&p->draft, &all) &&
         !mz_body_reduces(p->draft.nest, own, along) && !mz_has_data_branches(own) &&
         !has_ragged_window(&own->domain, along) &&
         !(own->has_branches && mz_count_taps(p->draft.nest, own) >= MANY_CHOICES) &&
         mz_count_uninterleaved(p->draft.nest, own, along) == 0 &&
         mz_require_extents(p, body, &least, true)))
      p->choice->decision.changes |= MZ_SPLIT_BORDERS;
  }
}

static void record_hindrances(planner *p) {
  draft *d = &p->draft;
  for (int body = 0; !p->choice->decision.changes && body < d->nest->body_count; body++) {
    const mz_body *own = &d->nest->bodies[body];
    int inner = own->domain.dimensions - 1, lanes = mz_count_lanes(d->nest, own, p->target);
    least_extents least = {0};
    least.extent[inner] = 4 * lanes > PAYS_TO_FOLD ? 4 * lanes : PAYS_TO_FOLD;
    mz_body_hints hints = mz_hints_of(&p->machine, body);
    if (mz_is_hindered(hints) && own->fits_lanes && lanes > 1 && is_independent(d, body) &&
        mz_body_may_be_long(d->nest, own, inner) && mz_count_strided(d->nest, own, inner) == 0 &&
        mz_require_extents(p, body, &least, true))
      p->choice->decision.changes |= hints.is_hindered ? MZ_UNHINDERED : MZ_DEFERRED_ERRNO;
  }
}

void mz_fold_guards(planner *p) {
  record_interiors(p);
  record_hindrances(p);
  draft *d = &p->draft;
  group all = mz_group_all(d);
  int depth = mz_group_depth(d, &all);
  for (int body = 0; body < all.count; body++) {
    if (!d->nest->bodies[body].is_guarded || mz_draft_depth(d, body) < depth)
      continue;
    if (p->choice->decision.changes) {
      p->choice->decision.changes |= MZ_FOLDED_GUARDS;
      return;
    }
    least_extents least = {0};
    least.extent[depth - 1] = weigh_folding(p, body);
    if (least.extent[depth - 1] == 0)
      return;
    if (mz_require_extents(p, body, &least, true)) {
      p->choice->decision.changes |= MZ_FOLDED_GUARDS;
      return;
    }
  }
}
