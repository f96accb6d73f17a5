#include "fme/cone/slices.h"

/* A slice has, for each column, a sum with random factors of its points' offsets from the first. */
struct fme_slice {
  uint64_t label;
  slong first, size;
};

void fme_slices_clear(fme_slices *slices, fme_ctx *ctx) {
  fme_free(slices->labels, ctx);
  fme_free(slices->slices, ctx);
  fme_free(slices->table, ctx);
  fme_free(slices->sums, ctx);
  fme_free(slices->seen, ctx);
}

static uint64_t label_after(const fme_slices *s, slong point, slong column) {
  return fme_mix(s->labels[point] + fme_hash(fme_row(s->points, point) + column) + 1);
}

static slong table_size(slong entries) { return WORD(2) << fme_bit_length(entries); }

static fme_status prepare(fme_slices *s, fme_ctx *ctx) {
  slong count = s->points->count;
  FME_RESERVE(s->labels, count, ctx);
  FME_RESERVE(s->slices, count, ctx);
  FME_RESERVE(s->table, table_size(count), ctx);
  FME_RESERVE(s->sums, count * s->points->width, ctx);
  FME_RESERVE(s->seen, table_size(s->points->width), ctx);
  memset(s->labels, 0, count * sizeof *s->labels);
  return FME_OK;
}

/* Returns the number of slices. */
static slong gather(fme_slices *s, slong column) {
  slong width = s->points->width, size = table_size(s->points->count), count = 0;
  memset(s->table, -1, size * sizeof *s->table);
  for (slong i = 0; i < s->points->count; i++) {
    uint64_t label = label_after(s, i, column), place = label & (size - 1);
    while (s->table[place] >= 0 && s->slices[s->table[place]].label != label)
      place = (place + 1) & (size - 1);
    if (s->table[place] < 0) {
      memset(s->sums + count * width, 0, width * sizeof *s->sums);
      s->slices[count] = (struct fme_slice){label, i, 1};
      s->table[place] = (int)count++;
      continue;
    }
    struct fme_slice *slice = &s->slices[s->table[place]];
    uint64_t *sums = s->sums + s->table[place] * width, factor = fme_mix(i + 1);
    const fmpz *point = fme_row(s->points, i), *first = fme_row(s->points, slice->first);
    for (slong j = 1; j < width; j++)
      sums[j] += factor * (fme_hash(point + j) - fme_hash(first + j));
    slice->size++;
  }
  return count;
}

static slong count_distinct(const fme_slices *s, const uint64_t *sums) {
  slong size = table_size(s->points->width), count = 0;
  memset(s->seen, 0, size * sizeof *s->seen);
  for (slong j = 1; j < s->points->width; j++) {
    uint64_t sum = FLINT_MIN(sums[j], -sums[j]), place = fme_mix(sum) & (size - 1);
    while (s->seen[place] != 0 && s->seen[place] != sum)
      place = (place + 1) & (size - 1);
    count += s->seen[place] != sum;
    s->seen[place] = sum;
  }
  return count;
}

fme_status fme_slices_weigh(uint64_t *weight, fme_slices *slices, slong column, fme_ctx *ctx) {
  slong width = slices->points->width;
  if (!slices->labels)
    FME_TRY(prepare(slices, ctx));
  *weight = 0;
  for (slong k = gather(slices, column) - 1; k >= 0; k--) {
    slong size = slices->slices[k].size;
    slong columns = size > 1 ? count_distinct(slices, slices->sums + k * width) : 0;
    *weight += size * FLINT_MIN(columns, size - 1);
  }
  return fme_charge(ctx, slices->points->count * (8 + width));
}

void fme_slices_cut(fme_slices *slices, slong column) {
  for (slong i = 0; i < slices->points->count; i++)
    slices->labels[i] = label_after(slices, i, column);
}
