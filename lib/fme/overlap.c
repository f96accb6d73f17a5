#include "overlap.h"

#ifdef __x86_64__
#include <immintrin.h>
#endif

/* Inlined into each caller, so that the population count uses that caller's instructions. */
static inline __attribute__((always_inline)) slong find_scalar(fme_overlap *out,
                                                               const fme_probe *probes,
                                                               slong probe_count, slong count,
                                                               slong least) {
  slong found = 0;
  if (probe_count == 1) {
    for (slong i = 0; i < count; i++) {
      uint64_t shared = probes->bits & probes->line[i];
      if (__builtin_popcountll(shared) >= least)
        out[found++] = (fme_overlap){i, __builtin_popcountll(shared), shared};
    }
    return found;
  }
  for (slong i = 0; i < count; i++) {
    fme_overlap overlap = {i, 0, 0};
    for (slong k = 0; k < probe_count; k++) {
      uint64_t shared = probes[k].bits & probes[k].line[i];
      overlap.size += __builtin_popcountll(shared);
      overlap.signature |= shared;
    }
    if (overlap.size >= least)
      out[found++] = overlap;
  }
  return found;
}

#ifdef __x86_64__
__attribute__((target("popcnt"))) static slong find_popcnt(fme_overlap *out,
                                                           const fme_probe *probes,
                                                           slong probe_count, slong count,
                                                           slong least) {
  return find_scalar(out, probes, probe_count, count, least);
}

__attribute__((target("avx512f,avx512vpopcntdq"))) static slong
find_avx512(fme_overlap *out, const fme_probe *probes, slong probe_count, slong count,
            slong least) {
  const __m512i threshold = _mm512_set1_epi64(least);
  slong found = 0;
  for (slong i = 0; i < count; i += FME_LANES) {
    __m512i size = _mm512_setzero_si512(), signature = _mm512_setzero_si512();
    for (slong k = 0; k < probe_count; k++) {
      __m512i shared = _mm512_and_si512(_mm512_set1_epi64((long long)probes[k].bits),
                                        _mm512_loadu_si512(probes[k].line + i));
      size = _mm512_add_epi64(size, _mm512_popcnt_epi64(shared));
      signature = _mm512_or_si512(signature, shared);
    }
    unsigned hits = _mm512_cmpge_epi64_mask(size, threshold);
    if (!hits)
      continue;
    uint64_t sizes[FME_LANES], signatures[FME_LANES];
    _mm512_storeu_si512(sizes, size);
    _mm512_storeu_si512(signatures, signature);
    if (count - i < FME_LANES)
      hits &= (1U << (count - i)) - 1;
    for (; hits; hits &= hits - 1) {
      int lane = __builtin_ctz(hits);
      out[found++] = (fme_overlap){i + lane, sizes[lane], signatures[lane]};
    }
  }
  return found;
}
#endif

slong fme_find_overlaps(fme_overlap *out, const fme_probe *probes, slong probe_count, slong count,
                        slong least, fme_isa isa) {
#ifdef __x86_64__
  if (isa == FME_ISA_AVX512 && count > FME_LANES)
    return find_avx512(out, probes, probe_count, count, least);
  if (isa != FME_ISA_PORTABLE)
    return find_popcnt(out, probes, probe_count, count, least);
#else
  (void)isa;
#endif
  return find_scalar(out, probes, probe_count, count, least);
}
