#include "fme/cone/overlap.h"

#ifdef __x86_64__
#include <immintrin.h>
#endif

/* Inlined into each caller, so that the population count uses that caller's instructions. */
static inline __attribute__((always_inline)) slong sweep(fme_overlap *out, const fme_probe *probes,
                                                         slong probe_count, slong count,
                                                         slong least, bool listed) {
  slong found = 0;
  for (slong i = 0; i < count; i++) {
    slong set = listed ? fme_overlap_set(out[i]) : i, size = 0;
    for (slong k = 0; k < probe_count; k++)
      size += __builtin_popcountll(probes[k].bits & probes[k].stripe[set]);
    out[found] = (uint64_t)size << 32 | set;
    found += size >= least;
  }
  return found;
}

#ifdef __x86_64__
__attribute__((target("popcnt"))) static slong sweep_popcnt(fme_overlap *out,
                                                            const fme_probe *probes,
                                                            slong probe_count, slong count,
                                                            slong least, bool listed) {
  if (listed)
    return sweep(out, probes, probe_count, count, least, true);
  if (probe_count == 1) {
    const fme_probe only = *probes;
    return sweep(out, &only, 1, count, least, false);
  }
  return sweep(out, probes, probe_count, count, least, false);
}

#define AVX512 __attribute__((target("avx512f,avx512vpopcntdq,popcnt")))

/* Vectors that are counted before one branch asks whether any had a hit. */
enum { UNROLL = 4 };

AVX512 static inline __m512i shared_bits(const fme_probe *probe, slong set) {
  return _mm512_popcnt_epi64(_mm512_and_si512(_mm512_set1_epi64((long long)probe->bits),
                                              _mm512_loadu_si512(probe->stripe + set)));
}

AVX512 static inline slong put_hits(fme_overlap *out, __m512i size, slong first, __mmask8 hits) {
  __m512i set = _mm512_or_si512(_mm512_set1_epi64(first), _mm512_set_epi64(7, 6, 5, 4, 3, 2, 1, 0));
  __m512i overlap = _mm512_or_si512(_mm512_slli_epi64(size, 32), set);
  _mm512_storeu_si512(out, _mm512_maskz_compress_epi64(hits, overlap));
  return __builtin_popcount(hits);
}

AVX512 static inline __attribute__((always_inline)) slong sweep_vectors(fme_overlap *out,
                                                                        const fme_probe *probes,
                                                                        slong probe_count,
                                                                        slong count, slong least) {
  const __m512i threshold = _mm512_set1_epi64(least);
  slong found = 0, i = 0;
  for (; i + UNROLL * FME_LANES <= count; i += UNROLL * FME_LANES) {
    __m512i size[UNROLL] = {{0}};
    for (slong k = 0; k < probe_count; k++)
      for (int u = 0; u < UNROLL; u++)
        size[u] = _mm512_add_epi64(size[u], shared_bits(probes + k, i + u * FME_LANES));
    __m512i most =
        _mm512_max_epi64(_mm512_max_epi64(size[0], size[1]), _mm512_max_epi64(size[2], size[3]));
    if (!_mm512_cmpge_epi64_mask(most, threshold))
      continue;
    for (int u = 0; u < UNROLL; u++)
      found += put_hits(out + found, size[u], i + u * FME_LANES,
                        _mm512_cmpge_epi64_mask(size[u], threshold));
  }
  for (; i < count; i += FME_LANES) {
    __m512i size = _mm512_setzero_si512();
    for (slong k = 0; k < probe_count; k++)
      size = _mm512_add_epi64(size, shared_bits(probes + k, i));
    __mmask8 lanes = count - i < FME_LANES ? (1U << (count - i)) - 1 : 0xff;
    found += put_hits(out + found, size, i, _mm512_mask_cmpge_epi64_mask(lanes, size, threshold));
  }
  return found;
}

AVX512 static slong sweep_avx512(fme_overlap *out, const fme_probe *probes, slong probe_count,
                                 slong count, slong least) {
  if (probe_count == 1) {
    const fme_probe only = *probes;
    return sweep_vectors(out, &only, 1, count, least);
  }
  return sweep_vectors(out, probes, probe_count, count, least);
}

AVX512 static slong find_superset_avx512(const uint64_t *words, slong first, slong end,
                                         uint64_t bits) {
  const __m512i wanted = _mm512_set1_epi64((long long)bits);
  for (; first < end; first += FME_LANES) {
    __m512i lacking = _mm512_andnot_si512(_mm512_loadu_si512(words + first), wanted);
    __mmask8 hits = _mm512_testn_epi64_mask(lacking, lacking);
    if (hits)
      return FLINT_MIN(first + __builtin_ctz(hits), end);
  }
  return end;
}
#endif

slong fme_find_superset(const uint64_t *words, slong first, slong end, uint64_t bits, fme_isa isa) {
#ifdef __x86_64__
  if (isa == FME_ISA_AVX512)
    return find_superset_avx512(words, first, end, bits);
#else
  (void)isa;
#endif
  while (first < end && (bits & ~words[first]))
    first++;
  return first;
}

static slong dispatch(fme_overlap *out, const fme_probe *probes, slong probe_count, slong count,
                      slong least, bool listed, fme_isa isa) {
#ifdef __x86_64__
  if (isa == FME_ISA_AVX512 && !listed)
    return sweep_avx512(out, probes, probe_count, count, least);
  if (isa != FME_ISA_PORTABLE)
    return sweep_popcnt(out, probes, probe_count, count, least, listed);
#else
  (void)isa;
#endif
  return sweep(out, probes, probe_count, count, least, listed);
}

slong fme_find_overlaps(fme_overlap *out, const fme_probe *probes, slong probe_count, slong count,
                        slong least, fme_isa isa) {
  return dispatch(out, probes, probe_count, count, least, false, isa);
}

slong fme_narrow_overlaps(fme_overlap *list, const fme_probe *probes, slong probe_count,
                          slong count, slong least, fme_isa isa) {
  return dispatch(list, probes, probe_count, count, least, true, isa);
}
