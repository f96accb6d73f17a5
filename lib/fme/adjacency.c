/* The combinatorial adjacency test. The neighbours of a ray are those whose zero sets have a
 * maximal intersection with its own, and such an intersection has at least rank - 2 elements. */
#include "overlap.h"

typedef struct {
  const fme_incidence *sets;
  const signed char *signs;
  slong rank;
  fme_probe *probes;
  slong probe_count;
  fme_overlap *candidates;
  fme_pairs *pairs;
  fme_ctx *ctx;
} search;

static void load_probes(search *s, slong ray) {
  s->probe_count = 0;
  for (slong w = 0; w < s->sets->words; w++) {
    const uint64_t *line = fme_incidence_word(s->sets, 0, w);
    s->probes[s->probe_count] = (fme_probe){line[ray], line};
    s->probe_count += line[ray] != 0;
  }
}

static bool is_inside(const search *s, const fme_overlap *inner, const fme_overlap *outer) {
  if (inner->signature & ~outer->signature)
    return false;
  for (slong k = 0; k < s->probe_count && s->probe_count > 1; k++) {
    const fme_probe *probe = &s->probes[k];
    if (probe->bits & probe->line[inner->set] & ~probe->line[outer->set])
      return false;
  }
  return true;
}

/* The largest candidate left is a neighbour, and rules out those inside it, itself included. */
static void add_maximal(search *s, slong ray, slong count) {
  fme_overlap *candidates = s->candidates;
  fme_overlap neighbour = {.set = -1};
  for (;;) {
    slong left = 0, opposite = 0;
    fme_overlap largest = {.size = -1};
    for (slong k = 0; k < count; k++) {
      fme_overlap candidate = candidates[k];
      if (candidate.set == ray || (neighbour.set >= 0 && is_inside(s, &candidate, &neighbour)))
        continue;
      candidates[left++] = candidate;
      opposite += s->signs[candidate.set] == -s->signs[ray];
      if (candidate.size > largest.size)
        largest = candidate;
    }
    s->ctx->work += 2 * count;
    if (opposite == 0)
      return;
    count = left;
    neighbour = largest;
    if (s->signs[neighbour.set] == -s->signs[ray])
      s->pairs->items[s->pairs->count++] = (fme_pair){ray, neighbour.set};
  }
}

/* The constraints on a simple ray are independent, so any rank - 2 of them give an edge. */
static bool is_simple(const search *s, slong ray, slong count) {
  for (slong k = 0; k < count; k++)
    if (s->candidates[k].set == ray)
      return s->candidates[k].size == s->rank - 1;
  return false;
}

static fme_status add_neighbours(search *s, slong ray) {
  load_probes(s, ray);
  slong count = fme_find_overlaps(s->candidates, s->probes, s->probe_count, s->sets->count,
                                  s->rank - 2, s->ctx->isa);
  FME_RESERVE(s->pairs->items, s->pairs->count + count, s->ctx);
  if (is_simple(s, ray, count)) {
    for (slong k = 0; k < count; k++)
      if (s->signs[s->candidates[k].set] == -s->signs[ray])
        s->pairs->items[s->pairs->count++] = (fme_pair){ray, s->candidates[k].set};
  } else {
    add_maximal(s, ray, count);
  }
  return fme_charge(s->ctx, s->sets->words + s->sets->count * s->probe_count / 4 + 2 * count);
}

static fme_status search_from_side(search *s, int side) {
  FME_RESERVE(s->probes, s->sets->words, s->ctx);
  FME_RESERVE(s->candidates, s->sets->count, s->ctx);
  for (slong ray = 0; ray < s->sets->count; ray++)
    if (s->signs[ray] == side)
      FME_TRY(add_neighbours(s, ray));
  return FME_OK;
}

fme_status fme_adjacent_pairs(fme_pairs *pairs, const fme_incidence *zero_sets,
                              const signed char *signs, slong rank, fme_ctx *ctx) {
  slong balance = 0;
  for (slong ray = 0; ray < zero_sets->count; ray++)
    balance += signs[ray];
  search s = {.sets = zero_sets, .signs = signs, .rank = rank, .pairs = pairs, .ctx = ctx};
  pairs->count = 0;
  fme_status status = search_from_side(&s, balance > 0 ? -1 : 1);
  fme_free(s.probes, ctx);
  fme_free(s.candidates, ctx);
  return status;
}
