/* Scores a body's candidates, and keeps the best. */
#include "plan/search/planner.h"

#include <assert.h>
#include <string.h>

static double find_ratio(const void *data, const extents *sizes) {
  const trial *t = data;
  return mz_estimate(t->x, t->s, sizes) / mz_estimate(t->x, NULL, sizes);
}

comparison mz_compare(const trial *t) {
  unsigned inner = 1U << (t->s->end - 1);
  for (int k = t->s->count - 1; k >= 0; k--) {
    inner |= 1U << t->s->levels[k].dimension;
    if (!mz_is_point_level(&t->s->levels[k]))
      break;
  }
  return (comparison){find_ratio, t, inner};
}

candidate mz_start_candidate(const ranking *r, unsigned change, int end) {
  return (candidate){.change = change, .body = r->x.number, .first = r->first, .end = end};
}

void mz_add_level(candidate *s, level_kind kind, int dimension, int size) {
  assert(s->count < MAX_CANDIDATE_LEVELS && dimension >= s->first);
  assert((kind == LEVEL_LOOP) == (size == 0));
  s->levels[s->count++] = (candidate_level){kind, dimension, size};
}

void mz_finish_candidate(candidate *s, const ranking *r) {
  while (s->count > 1 && s->change != MZ_DISTRIBUTED && s->levels[0].kind == LEVEL_LOOP &&
         s->levels[0].dimension == s->first) {
    memmove(s->levels, s->levels + 1, --s->count * sizeof *s->levels);
    s->first++;
    s->packing_level -= s->packing_level > 0;
    s->shared_levels -= s->shared_levels > 0;
  }
  s->score = mz_score(mz_compare(&(trial){&r->x, s}), r->samples);
  /* Of two that are about as fast, the one with less code wins. */
  double copies = 1;
  for (int k = 0; k < s->count; k++)
    copies *= s->levels[k].kind == LEVEL_UNROLLED ? s->levels[k].size
              : s->levels[k].kind == LEVEL_LANES
                  ? mz_greater(1, (double)s->levels[k].size / mz_lanes_of(&r->x))
                  : 1;
  copies = s->change & MZ_REGISTER_TILED ? mz_greater(copies, 16) : copies;
  s->score =
      s->score < 1
          ? mz_lesser(s->score * (1 + 0.03 * (s->count - s->first / 2.0) + 0.001 * copies * copies),
                      0.99)
          : 1;
  s->score *= s->change & r->p->machine.options.preferred_changes ? 1e-6 : 1;
}

static bool have_same_levels(const candidate *a, const candidate *b) {
  return a->count == b->count && a->packed == b->packed &&
         memcmp(a->levels, b->levels, a->count * sizeof *a->levels) == 0;
}

void mz_propose(ranking *r, const candidate *s) {
  int place = 0;
  for (int k = 0; k < r->count; k++) {
    if (have_same_levels(&r->best[k], s))
      return;
    place += r->best[k].score <= s->score;
  }
  if (s->count == 0 || place == MAX_PROPOSALS)
    return;
  r->count += r->count < MAX_PROPOSALS;
  memmove(&r->best[place + 1], &r->best[place], (r->count - 1 - place) * sizeof *s);
  r->best[place] = *s;
}

int mz_power_of_two_below(int64_t limit) {
  int power = 1;
  while (power <= limit / 2 && power < 1 << 20)
    power *= 2;
  return power;
}

int mz_private_tile(const ranking *r, int count) {
  int room = r->p->draft.max_buffer_bytes, cache = r->p->target->l1_bytes;
  int cells = mz_power_of_two_below((cache < room ? cache : room) / r->x.private_bytes), side = 1;
  while (count > 1 && side * side * (count > 2 ? 8 * side : 4) <= cells)
    side *= 2;
  return count > 1 ? side : cells < 1024 ? cells : 1024;
}
