#include "fme/base/rows.h"

enum { INSERTION_SORT_MAX = 12 };

void fme_rows_truncate(fme_rows *rows, slong count, fme_ctx *ctx) {
  if (count >= rows->count)
    return;
  fme_vec_clear(fme_row(rows, count), (rows->count - count) * rows->width);
  if (rows->big_bytes) {
    size_t kept = rows->big_bytes / rows->count * count;
    fme_release(ctx, rows->big_bytes - kept);
    rows->big_bytes = kept;
  }
  rows->count = count;
}

fme_status fme_rows_estimate_bytes(fme_rows *rows, fme_ctx *ctx) {
  size_t bytes = rows->count * fme_vec_big_bytes(fme_last_row(rows), rows->width);
  if (bytes > rows->big_bytes) {
    FME_TRY(fme_hold(ctx, bytes - rows->big_bytes));
    rows->big_bytes = bytes;
  }
  return FME_OK;
}

fme_status fme_rows_append_all(fme_rows *rows, const fme_rows *more, fme_ctx *ctx) {
  for (slong i = 0; i < more->count; i++)
    FME_TRY(fme_rows_append(rows, fme_row(more, i), ctx));
  return FME_OK;
}

fme_status fme_rows_append_primitive(fme_rows *rows, const fme_matrix *matrix, fme_ctx *ctx) {
  for (slong i = 0; i < matrix->rows; i++) {
    FME_TRY(fme_rows_append(rows, fme_matrix_row(matrix, i), ctx));
    fme_vec_make_primitive(fme_last_row(rows), rows->width, ctx);
  }
  return fme_charge(ctx, 0);
}

void fme_rows_remove(fme_rows *rows, slong i, fme_ctx *ctx) {
  assert(i >= 0 && i < rows->count);
  fme_vec_swap(fme_row(rows, i), fme_last_row(rows), rows->width);
  fme_rows_truncate(rows, rows->count - 1, ctx);
}

void fme_rows_filter(fme_rows *rows, const signed char *keep, fme_ctx *ctx) {
  slong kept = 0;
  for (slong i = 0; i < rows->count; i++) {
    if (!keep[i])
      continue;
    if (kept != i)
      fme_vec_swap(fme_row(rows, kept), fme_row(rows, i), rows->width);
    kept++;
  }
  fme_rows_truncate(rows, kept, ctx);
}

void fme_rows_drop_constants(fme_rows *rows, bool *contradiction, fme_ctx *ctx) {
  for (slong i = rows->count - 1; i >= 0; i--) {
    const fmpz *row = fme_row(rows, i);
    if (fme_vec_lead(row, rows->width) == rows->width) {
      *contradiction |= fme_sign(row) < 0;
      fme_rows_remove(rows, i, ctx);
    }
  }
}

static inline bool precedes(const fme_key *a, const fme_key *b, slong width) {
  if (a->lead != b->lead)
    return a->lead < b->lead;
  for (slong column = a->lead; column < width; column++)
    if (a->row[column] != b->row[column]) {
      int order = fme_compare(a->row + column, b->row + column);
      if (order != 0)
        return order > 0;
    }
  return fme_compare(a->row, b->row) < 0;
}

static void insertion_sort(fme_key *keys, slong count, slong width) {
  for (slong i = 1; i < count; i++) {
    fme_key key = keys[i];
    slong place = i;
    for (; place > 0 && precedes(&key, &keys[place - 1], width); place--)
      keys[place] = keys[place - 1];
    keys[place] = key;
  }
}

/* qsort cannot pass the width to its comparison, and takes several times as long on short runs. */
static void merge_sort(fme_key *keys, fme_key *spare, slong count, slong width) {
  if (count <= INSERTION_SORT_MAX) {
    insertion_sort(keys, count, width);
    return;
  }
  slong half = count / 2;
  merge_sort(keys, spare, half, width);
  merge_sort(keys + half, spare, count - half, width);
  if (!precedes(&keys[half], &keys[half - 1], width))
    return;
  memcpy(spare, keys, half * sizeof *keys);
  for (slong left = 0, right = half, place = 0; left < half; place++) {
    bool from_right = right < count && precedes(&keys[right], &spare[left], width);
    keys[place] = from_right ? keys[right++] : spare[left++];
  }
}

fme_status fme_rows_sort(fme_key **keys, const fme_rows *rows, fme_ctx *ctx) {
  FME_RESERVE(*keys, rows->count + rows->count / 2, ctx);
  for (slong i = 0; i < rows->count; i++) {
    const fmpz *row = fme_row(rows, i);
    (*keys)[i] = (fme_key){row, fme_vec_lead(row, rows->width), i};
  }
  merge_sort(*keys, *keys + rows->count, rows->count, rows->width);
  return fme_charge(ctx, rows->count * (rows->width + 4 * fme_bit_length(rows->count)));
}

const fme_key *fme_keys_find(const fme_key *keys, slong count, const fmpz *row, slong width) {
  fme_key key = {row, fme_vec_lead(row, width), 0};
  slong low = 0, high = count;
  while (low < high) {
    slong middle = (low + high) / 2;
    if (precedes(&keys[middle], &key, width))
      low = middle + 1;
    else
      high = middle;
  }
  return low < count && !precedes(&key, &keys[low], width) ? &keys[low] : NULL;
}
