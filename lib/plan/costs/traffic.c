/* The traffic between the caches. Data is used again if all that the loops touch between two uses
 * fits. */
#include "plan/costs/estimate.h"

enum {
  LINE = 64,
  CACHES = 3,
  PREFETCHED_STREAMS = 16,
  MAPPED_PAGES = 128,
  PAGE_BYTES = 4096,
  PAGE_CYCLES = 2
};

/* The cycles to fill a line of each cache in a stream, and the further cycles to start a stream. */
static const double stream_cycles[CACHES] = {1.2, 3.5, 9}, start_cycles[CACHES] = {1.2, 7, 24};

typedef struct {
  int dimension;
  double span; /* of the dimension, during one run of the loop */
} loop;

typedef struct {
  double bytes, run; /* in all, and side by side */
} region;

/* New loops should not count on all of a cache, and the original may find a larger one. */
static double capacity(const machine *m, int cache, bool is_original) {
  double bytes = cache == 0   ? m->target.l1_bytes
                 : cache == 1 ? m->target.l2_bytes
                              : (double)m->options.l3_bytes;
  return bytes * (is_original ? 1.5 : 1);
}

double mz_stream_cost(const machine *m, double working_set, bool is_original) {
  for (int cache = CACHES - 1; cache >= 0; cache--)
    if (working_set > capacity(m, cache, is_original))
      return stream_cycles[cache] / LINE;
  return 0;
}

/* As the i of `band[i][j - i]` is, where j runs beside i. */
static bool is_cancelled(const traits *x, const int64_t *steps, int dimension) {
  for (int k = dimension + 1; k < x->depth; k++)
    if ((x->axes[k].tied >> dimension & 1) && steps[k] == -steps[dimension] &&
        (!x->axes[k].is_window || x->axes[k].follows))
      return true;
  return false;
}

/* Array rows that are touched from end to end are taken to follow each other. For the original so
 * are all, which lets short ones share a line. */
static region find_region(const traits *x, const stream *s, const extents *spans,
                          const extents *whole, bool is_original) {
  const mz_matrix *subscripts = &s->access->subscripts;
  double run = s->element, runs = 1, pitch = s->element, covered = s->element;
  bool is_dense = true;
  for (int r = subscripts->rows - 1; r >= 0; r--) {
    const int64_t *steps = mz_matrix_row(subscripts, r) + 1 + x->nest->parameters;
    double reach = 1, length = 1, points = 1;
    bool is_whole = true;
    for (int k = 0; k < x->depth; k++)
      if (steps[k] != 0 && !is_cancelled(x, steps, k)) {
        double step = (double)(steps[k] < 0 ? -steps[k] : steps[k]);
        reach += step * (spans->at[k] - 1);
        length += step * (whole->at[k] - 1);
        points *= spans->at[k];
        is_whole &= spans->at[k] >= whole->at[k];
      }
    int from_last = subscripts->rows - 1 - r;
    double halo = from_last < MAX_SUBSCRIPTS ? (double)s->halo[from_last] : 0;
    double values = halo + mz_lesser(reach, from_last > 0 ? points : points * LINE / s->element);
    *(is_dense ? &run : &runs) *= values;
    is_dense &= is_whole && (points > 1 || s->halo[0] > 0);
    covered += (halo + reach - 1) * pitch;
    pitch *= halo + length;
  }
  double bytes = runs * (runs > 1 ? mz_greater(run + LINE / 2.0, LINE) : run);
  return is_original && covered < bytes ? (region){covered, covered} : (region){bytes, run};
}

double mz_footprint(const traits *x, const extents *spans) {
  double bytes = 0;
  for (const stream *s = x->streams; s < x->streams + x->stream_count; s++)
    bytes += s->is_private ? 0 : find_region(x, s, spans, spans, false).bytes;
  return bytes;
}

static int list_loops(loop *loops, const traits *x, const candidate *s, const extents *mean) {
  extents left = *mean;
  int count = 0;
  for (int k = 0; k < (s ? s->first : 0); k++)
    loops[count++] = (loop){k, left.at[k]};
  for (int k = 0; s && k < s->count; k++) {
    const candidate_level *level = &s->levels[k];
    loops[count++] = (loop){level->dimension, left.at[level->dimension]};
    if (level->kind == LEVEL_TILES || level->kind == LEVEL_BLOCKS)
      left.at[level->dimension] = mz_lesser(level->size, left.at[level->dimension]);
  }
  for (int k = s ? s->end : 0; k < x->depth; k++)
    loops[count++] = (loop){k, left.at[k]};
  return count;
}

/* Short runs that are a power of two apart crowd into few sets of a cache. */
static double occupancy(region own, const candidate *s, const stream *of) {
  bool may_conflict = s && !mz_is_packed(s, of) && own.run < 2048 &&
                      own.bytes > PREFETCHED_STREAMS * mz_greater(own.run, LINE);
  return own.bytes * (!may_conflict ? 1 : of->stores > 0 && own.run < LINE ? 12 : 2.5);
}

/* A loop that walks down many long array rows misses the first table of pages at each. */
static double estimate_page_walks(const traits *x, const candidate *s, const extents *mean) {
  loop loops[MZ_MAX_DEPTH + MAX_CANDIDATE_LEVELS];
  int inner = list_loops(loops, x, s, mean) - 1;
  double steps = mz_count_points(x, mean), cycles = 0;
  for (; inner > 0 && loops[inner].span <= SHORT_LOOP; inner--)
    steps /= loops[inner].span;
  for (const stream *own = x->streams; own < x->streams + x->stream_count; own++) {
    int dimension = loops[inner].dimension;
    if (own->is_private || !mz_moves(own, dimension) || mz_near_step(x, own, dimension) != 0)
      continue;
    double row = own->element;
    for (int k = 0; k < x->depth; k++)
      row *= mz_near_step(x, own, k) != 0 ? mean->at[k] : 1;
    double pages = mz_lesser(1, row / PAGE_BYTES);
    cycles += loops[inner].span * pages > MAPPED_PAGES ? steps * pages * PAGE_CYCLES : 0;
  }
  return cycles;
}

/* A few array rows that are read side by side keep more lines in flight than one does. */
static bool streams_side_by_side(const candidate *s) {
  return (s->change & MZ_REGISTER_TILED) && s->count > 3 &&
         s->levels[s->count - 4].kind == LEVEL_TILES &&
         s->levels[s->count - 2].kind == LEVEL_LOOP &&
         s->levels[s->count - 4].dimension == s->levels[s->count - 2].dimension;
}

/* Whether jammed copies run along more array rows than a cache has ways. */
static bool crowds_ways(const traits *x, const candidate *s) {
  const candidate_level *copies = &s->levels[s->count - 1];
  int array_rows = 0;
  for (const stream *own = x->streams; own < x->streams + x->stream_count; own++)
    if (!own->is_private && mz_moves(own, copies->dimension) &&
        mz_near_step(x, own, copies->dimension) == 0)
      array_rows += copies->size;
  return (s->change & MZ_JAMMED) && array_rows > CACHE_WAYS;
}

double mz_estimate_traffic(const traits *x, const candidate *s, const extents *mean) {
  loop loops[MZ_MAX_DEPTH + MAX_CANDIDATE_LEVELS];
  extents spans;
  for (int k = 0; k < x->depth; k++)
    spans.at[k] = 1;
  /* For each stream, the bytes that it reads in order before it has too many others to be
   * prefetched. */
  double runs[MAX_STREAMS] = {0}, points = mz_count_points(x, mean), worst = 0;
  bool is_settled[CACHES] = {false};

  for (int next = list_loops(loops, x, s, mean); next-- > 0;) {
    spans.at[loops[next].dimension] = loops[next].span;
    double occupied = 0, lines = 0, starts = 0;
    for (int k = 0; k < x->stream_count; k++) {
      const stream *own = &x->streams[k];
      if (own->is_private)
        continue;
      region touched = find_region(x, own, &spans, mean, !s);
      if (touched.bytes <= PREFETCHED_STREAMS * (touched.run + LINE) || runs[k] == 0)
        runs[k] = mz_greater(touched.run, LINE);
      double moved = touched.bytes / LINE * (own->stores > 0 ? 1.5 : 1);
      occupied += occupancy(touched, s, own);
      lines += moved;
      starts += mz_is_packed(s, own) ? 0 : moved * LINE / runs[k];
    }
    /* The first loop that overflows a cache still shares what its iterations have in common. */
    for (int cache = 0; cache < CACHES; cache++)
      if (!is_settled[cache] && occupied > capacity(x->m, cache, !s)) {
        is_settled[cache] = true;
        double cycles = lines * stream_cycles[cache] + starts * start_cycles[cache];
        worst = mz_greater(worst, cycles * points / mz_count_points(x, &spans));
      }
  }
  return worst * (!s                        ? 1
                  : crowds_ways(x, s)       ? 1.25
                  : streams_side_by_side(s) ? 0.8
                                            : 1) +
         (s && (s->change & MZ_REGISTER_TILED) ? 0 : estimate_page_walks(x, s, mean));
}
