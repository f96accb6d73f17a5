/* The combinatorial adjacency test. The neighbours of a ray are those whose zero sets have a
 * maximal intersection with its own, and such an intersection has at least rank - 2 elements. */
#include "fme/base/parallel.h"
#include "fme/cone/cone.h"
#include "fme/cone/overlap.h"

#include <stdlib.h>

/* Words to compare in a batch that threads share: some tens of milliseconds. A sixteenth of that
 * still pays for starting them. */
static const slong batch_words = WORD(1) << 29;

/* With this many rays to search from, it pays to copy the zero sets of the rays of opposite sign,
 * so that each search reads only those. */
enum { RAYS_FOR_A_COPY = 16 };
enum { FEW_CANDIDATES = 64 };

/* The rays on either side of the hyperplane. The search goes from each ray with the sign `side`,
 * which is the rarer one, to its neighbours with the other. */
typedef struct {
  const fme_cone *cone;
  int side;
  /* Optional: the zero sets of the other side alone, and the ray of each. */
  fme_incidence others;
  int *other_rays;
} sides;

typedef struct {
  const sides *sides;
  const fme_cone *cone;
  fme_probe *probes;
  slong probe_count;
  fme_overlap *candidates;
  /* For add_maximal. */
  fme_overlap *sorted;
  slong *places;
  struct {
    uint64_t bits;
    int turn;
  } *samples;
  slong sample_count;
  bool is_sample_whole;
  uint64_t *digests;
  fme_pairs *pairs;
  fme_ctx *ctx;
} search;

/* Probes the sets of `targets` with one of `sets`. Neighbouring words are often alike, so long
 * steps, of a prime length that reaches them all, tell two sets apart sooner. */
static void load_probes(search *s, const fme_incidence *targets, const fme_incidence *sets,
                        slong ray) {
  const uint32_t prime = 2654435761U;
  slong count = 0, words = sets->words, step = words > 2 ? prime % (uint32_t)words : 1;
  for (slong k = 0, w = 0; k < words; k++, w += w + step < words ? step : step - words) {
    uint64_t bits = *fme_incidence_word(sets, ray, w);
    s->probes[count] = (fme_probe){bits, fme_incidence_word(targets, 0, w)};
    count += bits != 0;
  }
  s->probe_count = count;
  s->ctx->work += words;
}

static slong list_overlaps(search *s, const fme_incidence *targets, const fme_incidence *sets,
                           slong ray, slong least) {
  load_probes(s, targets, sets, ray);
  s->ctx->work += 20 + targets->count * s->probe_count / 12;
  return fme_find_overlaps(s->candidates, s->probes, s->probe_count, targets->count, least,
                           s->ctx->isa);
}

/* The bound for Kohler's check; see fme_cone. A ridge has at least rank - 2 of the ray's
 * generators. If fewer than that many are in degenerate set e, each ridge of the ray has a
 * generator that lies on at most e more facets than it needs. The sets are nested, so counting
 * those that have rank - 2 of the ray's generators gives the least such e. */
static slong least_unused(search *s, slong ray) {
  const fme_cone *cone = s->cone;
  if (cone->rank <= 2)
    return 0;
  slong excess = cone->degenerate.count == 0
                     ? 0
                     : list_overlaps(s, &cone->degenerate, &cone->zero_sets, ray, cone->rank - 2);
  return cone->unused_beyond_rank + cone->rank - excess;
}

/* Lists the rays that pass the counting tests; the ray itself is among them. Picking out sets one
 * by one is slower than a pass over all, unless the first test leaves few. */
static slong find_candidates(search *s, slong ray) {
  const fme_cone *cone = s->cone;
  const fme_incidence *sets = &cone->zero_sets;
  slong count = cone->unused.words
                    ? list_overlaps(s, &cone->unused, &cone->unused, ray, least_unused(s, ray))
                    : 0;
  if (!cone->unused.words || count > FEW_CANDIDATES + sets->count / 6)
    return list_overlaps(s, sets, sets, ray, cone->rank - 2);
  load_probes(s, sets, sets, ray);
  s->ctx->work += count * s->probe_count / 2;
  return fme_narrow_overlaps(s->candidates, s->probes, s->probe_count, count, cone->rank - 2,
                             s->ctx->isa);
}

static inline bool is_inside(const search *s, slong inner, slong outer) {
  for (slong k = 0; k < s->probe_count; k++) {
    const fme_probe *probe = &s->probes[k];
    if (probe->bits & probe->stripe[inner] & ~probe->stripe[outer])
      return false;
  }
  return true;
}

static void add_opposite(search *s, slong ray, const fme_overlap *neighbours, slong count) {
  const signed char *signs = s->cone->signs;
  fme_pair *next = s->pairs->items + s->pairs->count;
  int wanted = -signs[ray];
  for (slong k = 0; k < count; k++) {
    *next = (fme_pair){ray, fme_overlap_set(neighbours[k])};
    next += signs[fme_overlap_set(neighbours[k])] == wanted;
  }
  s->pairs->count = next - s->pairs->items;
  s->ctx->work += 2 * count;
}

/* Sorts by falling size, and returns how many there are up to the last of the wanted sign. */
static slong sort_candidates(search *s, slong count, int wanted) {
  slong largest = 0, least = WORD_MAX, kept = 0;
  for (slong k = 0; k < count; k++) {
    slong size = fme_overlap_size(s->candidates[k]);
    largest = FLINT_MAX(largest, size);
    least =
        s->cone->signs[fme_overlap_set(s->candidates[k])] == wanted && size < least ? size : least;
  }
  if (least > largest)
    return 0;
  memset(s->places, 0, (largest - least + 2) * sizeof *s->places);
  for (slong k = 0; k < count; k++) {
    fme_overlap candidate = s->candidates[kept] = s->candidates[k];
    slong size = fme_overlap_size(candidate);
    bool matters = size + (s->cone->signs[fme_overlap_set(candidate)] == wanted) > least;
    s->places[matters ? largest - size + 1 : 0] += matters;
    kept += matters;
  }
  for (slong place = 1; place <= largest - least; place++)
    s->places[place] += s->places[place - 1];
  for (slong k = 0; k < kept; k++)
    s->sorted[s->places[largest - fme_overlap_size(s->candidates[k])]++] = s->candidates[k];
  return kept;
}

static inline uint64_t rotate(uint64_t bits, int turn) {
  return bits << (turn & 63) | bits >> (-turn & 63);
}

/* Picks up to 64 of the ray's bits that fit one word when each probe is rotated by its own turn. */
static void choose_sample(search *s) {
  enum { TRIES = 4, STEP = 13, ENOUGH_BITS = 56 };
  uint64_t used = 0;
  slong k = 0;
  s->is_sample_whole = true;
  for (int turn = 0; k < s->probe_count && fme_count_bits(used) < ENOUGH_BITS; k++) {
    uint64_t bits = s->probes[k].bits;
    for (int tries = TRIES; tries > 0 && (rotate(bits, turn) & used); tries--)
      turn += STEP;
    s->is_sample_whole &= !(rotate(bits, turn) & used);
    s->samples[k].bits = bits & ~rotate(used, -turn);
    s->samples[k].turn = turn;
    used |= rotate(bits, turn);
  }
  s->sample_count = k;
  s->is_sample_whole &= k == s->probe_count;
}

static inline uint64_t digest_of(const search *s, slong set) {
  uint64_t digest = 0;
  for (slong k = 0; k < s->sample_count; k++)
    digest |= rotate(s->probes[k].stripe[set] & s->samples[k].bits, s->samples[k].turn);
  return digest;
}

/* From the largest intersection down, a candidate is a neighbour unless its intersection is a
 * subset of a larger neighbour's. One word of each, its digest, rules out nearly all of those. */
static void add_maximal(search *s, slong ray, slong count) {
  slong kept = sort_candidates(s, count, -s->cone->signs[ray]), found = 0, larger = 0;
  uint64_t compared = 0;
  if (kept > 0)
    choose_sample(s);
  for (slong k = 0; k < kept; k++) {
    fme_overlap candidate = s->sorted[k];
    slong set = fme_overlap_set(candidate), outer = -1;
    uint64_t digest = digest_of(s, set);
    if (found > 0 && fme_overlap_size(s->sorted[found - 1]) > fme_overlap_size(candidate))
      larger = found;
    do
      outer = fme_find_superset(s->digests, outer + 1, larger, digest, s->ctx->isa);
    while (outer < larger && !s->is_sample_whole &&
           !is_inside(s, set, fme_overlap_set(s->sorted[outer])));
    compared += outer;
    if (outer == larger) {
      s->digests[found] = digest;
      s->sorted[found++] = candidate;
    }
  }
  s->ctx->work += 3 * count + kept * (6 + s->probe_count) + compared / 6;
  add_opposite(s, ray, s->sorted, found);
}

static fme_status reserve_for_maximal(search *s, slong count) {
  FME_RESERVE(s->sorted, count, s->ctx);
  FME_RESERVE(s->digests, count + FME_LANES, s->ctx);
  FME_RESERVE(s->places, 64 * s->probe_count + 2, s->ctx);
  FME_RESERVE(s->samples, s->probe_count, s->ctx);
  return FME_OK;
}

static bool is_simple(const fme_cone *cone, slong ray) {
  slong size = 0;
  for (slong w = 0; w < cone->zero_sets.words && size < cone->rank; w++)
    size += fme_count_bits(*fme_incidence_word(&cone->zero_sets, ray, w));
  return size < cone->rank;
}

/* The constraints on a simple ray are independent, so any rank - 2 of them give an edge. */
static fme_status add_neighbours(search *s, slong ray) {
  const sides *both = s->sides;
  bool simple = is_simple(s->cone, ray), direct = simple && both->other_rays;
  slong count = direct
                    ? list_overlaps(s, &both->others, &s->cone->zero_sets, ray, s->cone->rank - 2)
                    : find_candidates(s, ray);
  FME_RESERVE(s->pairs->items, s->pairs->count + count + 1, s->ctx);
  if (direct) {
    for (slong k = 0; k < count; k++)
      s->pairs->items[s->pairs->count++] =
          (fme_pair){ray, both->other_rays[fme_overlap_set(s->candidates[k])]};
  } else if (simple) {
    add_opposite(s, ray, s->candidates, count);
  } else {
    slong own = 0;
    while (fme_overlap_set(s->candidates[own]) != ray)
      own++;
    assert(own < count && "a ray passes the counting tests against itself");
    s->candidates[own] = s->candidates[count - 1];
    FME_TRY(reserve_for_maximal(s, count));
    add_maximal(s, ray, count - 1);
  }
  return fme_charge(s->ctx, 0);
}

static fme_status search_range(search *s, slong first, slong end) {
  const fme_cone *cone = s->cone;
  FME_RESERVE(s->probes, cone->zero_sets.words + cone->unused.words, s->ctx);
  FME_RESERVE(s->candidates, cone->zero_sets.count + cone->degenerate.count + FME_LANES, s->ctx);
  for (slong ray = first; ray < end; ray++)
    if (cone->signs[ray] == s->sides->side)
      FME_TRY(add_neighbours(s, ray));
  return FME_OK;
}

static fme_status find_in_range(fme_pairs *pairs, const sides *both, slong first, slong end,
                                fme_ctx *ctx) {
  search s = {.sides = both, .cone = both->cone, .pairs = pairs, .ctx = ctx};
  fme_status status = search_range(&s, first, end);
  fme_free(s.probes, ctx);
  fme_free(s.candidates, ctx);
  fme_free(s.sorted, ctx);
  fme_free(s.places, ctx);
  fme_free(s.samples, ctx);
  fme_free(s.digests, ctx);
  return status;
}

typedef struct {
  const sides *sides;
  fme_pairs found[FME_MOST_THREADS]; /* from malloc, since they outlive the threads' contexts */
} shared_search;

static fme_status find_in_part(void *data, slong first, slong end, int part, fme_ctx *ctx) {
  shared_search *shared = data;
  fme_pairs pairs = {0};
  fme_status status = find_in_range(&pairs, shared->sides, first, end, ctx);
  size_t bytes = pairs.count * sizeof *pairs.items;
  fme_pair *copy = bytes ? malloc(bytes) : NULL;
  if (copy)
    shared->found[part] = (fme_pairs){pairs.count, memcpy(copy, pairs.items, bytes)};
  fme_free(pairs.items, ctx);
  return bytes && !copy ? FME_NO_MEMORY : status;
}

static fme_status append_pairs(fme_pairs *pairs, const fme_pairs *more, fme_ctx *ctx) {
  FME_RESERVE(pairs->items, pairs->count + more->count, ctx);
  memcpy(pairs->items + pairs->count, more->items, more->count * sizeof *more->items);
  pairs->count += more->count;
  return FME_OK;
}

static fme_status find_in_batch(fme_pairs *pairs, const sides *both, slong first, slong end,
                                fme_ctx *ctx) {
  shared_search shared = {.sides = both};
  fme_status status = fme_parallel_for(find_in_part, &shared, first, end, ctx);
  for (int part = 0; part < ctx->threads; part++) {
    if (status == FME_OK && shared.found[part].items)
      status = append_pairs(pairs, &shared.found[part], ctx);
    free(shared.found[part].items);
  }
  return status;
}

static fme_status copy_other_side(sides *both, fme_ctx *ctx) {
  const fme_incidence *sets = &both->cone->zero_sets;
  slong count = 0;
  FME_RESERVE(both->other_rays, sets->count + 1, ctx);
  for (slong ray = 0; ray < sets->count; ray++) {
    both->other_rays[count] = ray;
    count += both->cone->signs[ray] == -both->side;
  }
  FME_TRY(fme_incidence_resize(&both->others, count, sets->words, ctx));
  for (slong w = 0; w < sets->words; w++) {
    uint64_t *to = fme_incidence_word(&both->others, 0, w), *from = fme_incidence_word(sets, 0, w);
    for (slong k = 0; k < count; k++)
      to[k] = from[both->other_rays[k]];
  }
  return fme_charge(ctx, count * sets->words);
}

/* `searching` rays are on the side. The batches do not depend on the number of threads, so neither
 * does the work at which a budget is found to be spent. */
static fme_status find_from_side(fme_pairs *pairs, sides *both, slong searching, fme_ctx *ctx) {
  const fme_cone *cone = both->cone;
  if (searching >= RAYS_FOR_A_COPY && cone->zero_sets.words <= 2 + cone->rank / 2 &&
      !cone->unused.words)
    FME_TRY(copy_other_side(both, ctx));
  slong count = cone->zero_sets.count;
  slong words = count * (cone->unused.words ? cone->unused.words : cone->zero_sets.words);
  slong batch = FLINT_MAX(batch_words / words, 4 * FME_MOST_THREADS);
  if (searching < batch / 16)
    return find_in_range(pairs, both, 0, count, ctx);
  for (slong first = 0, end = 0; first < count; first = end) {
    for (slong taken = 0; end < count && taken < batch; end++)
      taken += cone->signs[end] == both->side;
    FME_TRY(find_in_batch(pairs, both, first, end, ctx));
  }
  return FME_OK;
}

/* In a simplicial cone every two rays are adjacent. */
static fme_status list_all(fme_cone *cone, slong pairs, fme_ctx *ctx) {
  slong count = cone->zero_sets.count;
  FME_RESERVE(cone->pairs.items, pairs, ctx);
  for (slong i = 0; i < count; i++)
    for (slong j = 0; cone->signs[i] < 0 && j < count; j++)
      if (cone->signs[j] > 0)
        cone->pairs.items[cone->pairs.count++] = (fme_pair){i, j};
  return FME_OK;
}

fme_status fme_cone_find_pairs(fme_cone *cone, fme_ctx *ctx) {
  slong positive = 0, negative = 0;
  for (slong ray = 0; ray < cone->zero_sets.count; ray++) {
    positive += cone->signs[ray] > 0;
    negative += cone->signs[ray] < 0;
  }
  cone->pairs.count = 0;
  if (positive == 0 || negative == 0)
    return FME_OK;
  if (cone->zero_sets.count == cone->dimension)
    return list_all(cone, positive * negative, ctx);
  sides both = {.cone = cone, .side = negative <= positive ? -1 : 1};
  fme_status status = find_from_side(&cone->pairs, &both, FLINT_MIN(positive, negative), ctx);
  fme_incidence_clear(&both.others, ctx);
  fme_free(both.other_rays, ctx);
  return status;
}
