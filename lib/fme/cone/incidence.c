#include "fme/cone/incidence.h"

#include <string.h>

void fme_incidence_clear(fme_incidence *sets, fme_ctx *ctx) {
  fme_free(sets->bits, ctx);
  *sets = (fme_incidence){0};
}

/* Makes room without clearing it. Vector loads may read it, and then ignore those lanes. */
static fme_status reserve(fme_incidence *sets, slong count, slong words, fme_ctx *ctx) {
  slong stride = sets->stride;
  if (count > stride)
    stride = (FLINT_MAX(count, stride + stride / 2) / FME_LANES + 1) * FME_LANES;
  FME_RESERVE(sets->bits, stride * words, ctx);
  for (slong w = sets->words - 1; w > 0 && stride != sets->stride; w--)
    memmove(sets->bits + w * stride, sets->bits + w * sets->stride, sets->count * sizeof(uint64_t));
  sets->stride = stride;
  return FME_OK;
}

fme_status fme_incidence_resize(fme_incidence *sets, slong count, slong words, fme_ctx *ctx) {
  FME_TRY(reserve(sets, count, words, ctx));
  for (slong w = 0; w < words; w++) {
    slong old = w < sets->words ? sets->count : 0;
    if (old < count)
      memset(fme_incidence_word(sets, old, w), 0, (count - old) * sizeof(uint64_t));
  }
  sets->count = count;
  sets->words = words;
  return FME_OK;
}

void fme_incidence_fill_but_own(fme_incidence *sets) {
  for (slong set = 0, count = sets->count; set < count; set++) {
    for (slong w = 0; 64 * w < count; w++)
      *fme_incidence_word(sets, set, w) =
          count - 64 * w >= 64 ? UINT64_MAX : (UINT64_C(1) << (count % 64)) - 1;
    *fme_incidence_word(sets, set, set / 64) ^= UINT64_C(1) << (set % 64);
  }
}

fme_status fme_incidence_intersect(fme_incidence *sets, const fme_pairs *pairs, fme_ctx *ctx) {
  slong old = sets->count, count = pairs->count, words = sets->words;
  FME_TRY(reserve(sets, old + count, words, ctx));
  slong stride = sets->stride;
  for (slong k = 0; k < count; k++) {
    fme_pair pair = pairs->items[k];
    for (uint64_t *stripe = sets->bits, *end = stripe + words * stride; stripe < end;
         stripe += stride)
      stripe[old + k] = stripe[pair.first] & stripe[pair.second];
  }
  sets->count += count;
  return fme_charge(ctx, count * words);
}

void fme_incidence_move(fme_incidence *sets, const fme_pairs *moves, slong count) {
  slong stride = sets->stride, words = sets->words;
  for (slong k = 0; k < moves->count && words > 0; k++) {
    fme_pair move = moves->items[k];
    for (uint64_t *stripe = sets->bits, *end = stripe + words * stride; stripe < end;
         stripe += stride)
      stripe[move.first] = stripe[move.second];
  }
  sets->count = count;
}

void fme_incidence_filter(fme_incidence *sets, const signed char *keep) {
  slong kept = 0;
  for (slong w = 0; w < sets->words; w++) {
    uint64_t *stripe = fme_incidence_word(sets, 0, w);
    kept = 0;
    for (slong i = 0; i < sets->count; i++) {
      stripe[kept] = stripe[i];
      kept += keep[i] != 0;
    }
  }
  sets->count = kept;
}

fme_status fme_incidence_transpose(fme_incidence *out, const fme_incidence *sets, slong bits,
                                   fme_ctx *ctx) {
  FME_TRY(fme_incidence_resize(out, bits, fme_words_for(FLINT_MAX(sets->count, 1)), ctx));
  for (slong w = 0; w < sets->words; w++)
    for (slong i = 0; i < sets->count; i++)
      for (uint64_t rest = *fme_incidence_word(sets, i, w); rest; rest &= rest - 1)
        fme_incidence_insert(out, 64 * w + __builtin_ctzll(rest), i);
  return fme_charge(ctx, 8 * sets->count * sets->words);
}

/* The set that leaves the most of `face` without containing it, or -1. */
static slong largest_proper_intersection(const fme_incidence *sets, const uint64_t *face) {
  slong best = -1, best_size = -1;
  for (slong i = 0; i < sets->count; i++) {
    slong size = 0;
    uint64_t lost = 0;
    for (slong w = 0; w < sets->words; w++) {
      uint64_t word = *fme_incidence_word(sets, i, w);
      size += fme_count_bits(face[w] & word);
      lost |= face[w] & ~word;
    }
    if (lost && size > best_size) {
      best = i;
      best_size = size;
    }
  }
  return best;
}

/* Each step adds the ray that spans the next larger face, so the chain has maximal length. The
 * first face has all bits, also those past the last constraint, and so counts the first ray. */
fme_status fme_incidence_dimension(slong *dimension, const fme_incidence *sets, fme_ctx *ctx) {
  uint64_t *face = NULL;
  FME_RESERVE(face, sets->words, ctx);
  memset(face, 0xff, sets->words * sizeof *face);
  *dimension = 0;
  for (slong ray; (ray = largest_proper_intersection(sets, face)) >= 0; ++*dimension)
    for (slong w = 0; w < sets->words; w++)
      face[w] &= *fme_incidence_word(sets, ray, w);
  fme_free(face, ctx);
  return fme_charge(ctx, (*dimension + 1) * sets->count * sets->words);
}
