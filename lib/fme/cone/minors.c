#include "fme/cone/minors.h"

#include "fme/base/limbs.h"

#include <flint/fmpz_vec.h>

/* An even divisor costs a bit of the quotient for each factor two. */
enum { SPARE_BITS = 10 };

typedef struct {
  fme_dd *dd;
  fme_ctx *ctx;
  slong width;
  int k;          /* limbs of a number */
  int most_shift; /* the factors two that a divisor may have */
  ulong *rows;    /* the input */
  ulong *vectors; /* the rays; while starting, the lines follow them */
  ulong *values;  /* of the current row, on each vector */
  slong *lengths;
  bool *degenerate; /* for each ray: it is tight on more rows than it needs */
} minors;

/* Half the bits of a row's squared length, rounded up to sixteenths. */
static slong length_in_sixteenth_bits(const fmpz *row, slong width) {
  if (fme_vec_has_big(row, width))
    return 16 * (FLINT_ABS(_fmpz_vec_max_bits(row, width)) + fme_bit_length(width) / 2 + 1);
  double square = 1;
  for (slong i = 0; i < width; i++)
    square += (double)row[i] * (double)row[i];
  /* The top bits of a double are a logarithm that is at most 0.09 too low, and cut at eighths. The
   * two added eighths cover that and the rounding of the sum. */
  uint64_t bits;
  memcpy(&bits, &square, sizeof bits);
  return (slong)(bits >> 49) - 8 * 1023 + 2;
}

/* Whether minors beat the steps of double_description.c. Those skip most entries of sparse rows,
 * and need no gcd on short rows with small entries. */
static bool will_pay(const fme_rows *rows) {
  slong entries = rows->count * rows->width, nonzeros = 0;
  if (rows->count < rows->width + 2 ||
      (rows->width <= 5 && fme_vec_magnitude(rows->entries, entries) < 8))
    return false;
  for (slong i = 0; i < entries; i++)
    nonzeros += rows->entries[i] != 0;
  return 2 * nonzeros >= entries;
}

/* Sets the size of numbers from Hadamard's bound: a minor is at most the product of the lengths of
 * the longest rows. A value takes `width` of them, and an entry one fewer. */
static fme_status choose_size(minors *m, const fme_rows *rows) {
  FME_RESERVE(m->lengths, m->width + 1, m->ctx);
  slong *longest = memset(m->lengths, 0, m->width * sizeof *m->lengths), total = 0;
  for (slong i = 0; i < rows->count; i++) {
    slong length = length_in_sixteenth_bits(fme_row(rows, i), m->width), place = m->width;
    for (; place > 0 && longest[place - 1] < length; place--)
      longest[place] = longest[place - 1];
    longest[place] = length;
  }
  for (slong i = 0; i < m->width; i++)
    total += longest[i];
  slong value_bits = total / 16 + 2, entry_bits = (total - longest[m->width - 1]) / 16 + 2;
  slong limbs = fme_words_for(FLINT_MAX(value_bits, entry_bits + SPARE_BITS));
  m->k = FLINT_MIN(limbs, FME_MOST_LIMBS + 1);
  m->most_shift = FLINT_MIN(63, 64 * limbs - entry_bits);
  return FME_OK;
}

static fme_status load_rows(minors *m, const fme_rows *rows) {
  FME_RESERVE(m->rows, rows->count * m->width * m->k, m->ctx);
  for (slong i = 0; i < rows->count * m->width; i++) {
    fmpz entry = rows->entries[i];
    if (COEFF_IS_MPZ(entry))
      fmpz_get_signed_ui_array(m->rows + i * m->k, m->k, &entry);
    else
      for (int limb = 0; limb < m->k; limb++)
        m->rows[i * m->k + limb] = limb ? (ulong)(entry >> 63) : (ulong)entry;
  }
  return fme_charge(m->ctx, rows->count * m->width * m->k);
}

FME_INLINE void dot(ulong *out, const ulong *x, const ulong *y, slong width, int k) {
  ulong sum[FME_MOST_LIMBS];
  fme_limbs_zero(sum, k);
  for (slong i = 0; i < width * k; i += k)
    fme_limbs_addmul(sum, x + i, y + i, k);
  fme_limbs_set(out, sum, k);
}

FME_INLINE fme_status evaluate(minors *m, slong row, slong count, int k) {
  slong size = m->width * k;
  FME_RESERVE(m->values, count * k, m->ctx);
  FME_RESERVE(m->dd->cone.signs, count, m->ctx);
  for (slong i = 0; i < count; i++) {
    dot(m->values + i * k, m->rows + row * size, m->vectors + i * size, m->width, k);
    m->dd->cone.signs[i] = fme_limbs_sign(m->values + i * k, k);
  }
  return fme_charge(m->ctx, count * size * k);
}

/* Division by a positive number that is known to be exact. */
typedef struct {
  int shift;
  ulong inverse[FME_MOST_LIMBS];
} divider;

/* Destroys the divisor. Returns false if it has too many factors two. */
FME_INLINE bool make_divider(divider *by, ulong *divisor, const minors *m, int k) {
  by->shift = divisor[0] ? __builtin_ctzl(divisor[0]) : 64;
  if (by->shift > m->most_shift)
    return false;
  fme_limbs_shift_right(divisor, by->shift, k);
  fme_limbs_inverse(by->inverse, divisor, k);
  return true;
}

/* out = (|value y| x - sign(value y) (value x) y) / divisor, for vectors x and y. `out` may be x.
 */
FME_INLINE void cancel(ulong *out, const minors *m, slong x, slong y, const divider *by, int k) {
  ulong a[FME_MOST_LIMBS], b[FME_MOST_LIMBS];
  slong size = m->width * k;
  const ulong *first = m->vectors + x * size, *second = m->vectors + y * size;
  int shift = by->shift;
  fme_limbs_mul(a, m->values + y * k, by->inverse, k);
  fme_limbs_mul(b, m->values + x * k, by->inverse, k);
  if (m->dd->cone.signs[y] < 0)
    fme_limbs_negate(a, k);
  else
    fme_limbs_negate(b, k);
  for (slong i = 0; i < size; i += k) {
    ulong sum[FME_MOST_LIMBS];
    fme_limbs_mul(sum, a, first + i, k);
    fme_limbs_addmul(sum, b, second + i, k);
    fme_limbs_shift_right(sum, shift, k);
    fme_limbs_set(out + i, sum, k);
  }
}

/* One step of Bareiss's elimination, which turns a line into ray number `rank`. */
FME_INLINE bool cut_line(minors *m, slong line, slong rank, divider *by, int k) {
  slong size = m->width * k;
  ulong *vector = m->vectors + line * size, *pivot = m->values + line * k;
  for (slong i = 0; i < m->width; i++)
    if (i != line)
      cancel(m->vectors + i * size, m, i, line, by, k);
  if (m->dd->cone.signs[line] < 0) {
    fme_limbs_negate(pivot, k);
    for (slong i = 0; i < size; i += k)
      fme_limbs_negate(vector + i, k);
  }
  fme_vec_swap((fmpz *)vector, (fmpz *)m->vectors + rank * size, size);
  m->ctx->work += 2 * m->width * size * k;
  return make_divider(by, pivot, m, k);
}

/* Lists a basis of the rows, by their places in dd->order. Sets `rank` to -1 if a pivot has too
 * many factors two to divide by. */
FME_INLINE fme_status find_basis(slong *rank, minors *m, slong count, int k) {
  slong size = m->width * k;
  FME_RESERVE(m->vectors, m->width * size, m->ctx);
  memset(m->vectors, 0, m->width * size * sizeof(ulong));
  for (slong i = 0; i < m->width; i++)
    m->vectors[i * size + i * k] = 1;
  divider by = {.inverse = {1}};
  *rank = 0;
  for (slong place = count - 1; place >= 0 && *rank >= 0 && *rank < m->width; place--) {
    FME_TRY(evaluate(m, m->dd->order[place].index, m->width, k));
    slong line = *rank;
    while (line < m->width && m->dd->cone.signs[line] == 0)
      line++;
    if (line == m->width)
      continue;
    m->dd->cutting[*rank] = place;
    *rank = cut_line(m, line, *rank, &by, k) ? *rank + 1 : -1;
  }
  return FME_OK;
}

/* The row that is tight on a simple ray and not on its neighbour. */
static inline slong leaving_row(const fme_dd *dd, slong simple, slong neighbour) {
  const fme_incidence *sets = &dd->cone.zero_sets;
  for (slong w = 0;; w++) {
    assert(w < sets->words && "distinct extreme rays have incomparable zero sets");
    uint64_t only = *fme_incidence_word(sets, simple, w) & ~*fme_incidence_word(sets, neighbour, w);
    if (only)
      return dd->cutting[64 * w + __builtin_ctzll(only)];
  }
}

/* Appends the crossing of each pair. Sets `done` unless both rays of a pair are degenerate, or a
 * divisor has too many factors two. */
FME_INLINE fme_status cross(bool *done, minors *m, int k) {
  const fme_cone *cone = &m->dd->cone;
  slong size = m->width * k, count = cone->zero_sets.count;
  FME_RESERVE(m->vectors, (count + cone->pairs.count) * size, m->ctx);
  for (slong i = 0; i < cone->pairs.count; i++) {
    FME_TRY(fme_charge(m->ctx, 20 + 2 * size * k));
    fme_pair pair = cone->pairs.items[i];
    if (m->degenerate[pair.first])
      pair = (fme_pair){pair.second, pair.first};
    if (m->degenerate[pair.first])
      return FME_OK;
    slong row = leaving_row(m->dd, pair.first, pair.second);
    ulong divisor[FME_MOST_LIMBS];
    divider by;
    dot(divisor, m->rows + row * size, m->vectors + pair.second * size, m->width, k);
    if (!make_divider(&by, divisor, m, k))
      return FME_OK;
    cancel(m->vectors + (count + i) * size, m, pair.first, pair.second, &by, k);
  }
  *done = true;
  return FME_OK;
}

static fme_status commit(minors *m, slong row) {
  fme_cone *cone = &m->dd->cone;
  slong size = m->width * m->k, old = cone->zero_sets.count, total = old + cone->pairs.count;
  FME_RESERVE(m->degenerate, total, m->ctx);
  for (slong i = 0; i < old; i++)
    m->degenerate[i] |= cone->signs[i] == 0;
  memset(m->degenerate + old, 0, cone->pairs.count);
  FME_TRY(fme_dd_record_cut(m->dd, row, m->ctx));
  for (slong i = 0; i < cone->moves.count; i++) {
    fme_pair move = cone->moves.items[i];
    memcpy(m->vectors + move.first * size, m->vectors + move.second * size, size * sizeof(ulong));
    m->degenerate[move.first] = m->degenerate[move.second];
  }
  return FME_OK;
}

FME_INLINE fme_status cut(bool *done, minors *m, slong row, int k) {
  fme_cone *cone = &m->dd->cone;
  FME_TRY(evaluate(m, row, cone->zero_sets.count, k));
  *done = !memchr(cone->signs, -1, cone->zero_sets.count);
  if (*done)
    return FME_OK;
  FME_TRY(fme_cone_find_pairs(cone, m->ctx));
  FME_TRY(cross(done, m, k));
  return *done ? commit(m, row) : FME_OK;
}

static fme_status export_vectors(fme_rows *out, const minors *m, const ulong *limbs, slong count) {
  for (slong i = 0; i < count; i++) {
    FME_TRY(fme_rows_push(out, m->ctx));
    for (slong column = 0; column < m->width; column++, limbs += m->k)
      fmpz_set_signed_ui_array(fme_last_row(out) + column, limbs, m->k);
    fme_vec_make_primitive(fme_last_row(out), m->width, m->ctx);
    FME_TRY(fme_charge(m->ctx, 0));
  }
  return FME_OK;
}

static fme_status accept_basis(minors *m, slong rank) {
  fme_dd *dd = m->dd;
  for (slong i = 0; i < rank; i++) {
    fme_key *key = &dd->order[dd->cutting[i]];
    dd->cutting[i] = key->index;
    key->row = NULL;
  }
  dd->cutting_count = rank;
  FME_RESERVE(m->degenerate, rank, m->ctx);
  memset(m->degenerate, 0, rank);
  fme_rows_truncate(&dd->lines, 0, m->ctx);
  FME_TRY(export_vectors(&dd->lines, m, m->vectors + rank * m->width * m->k, m->width - rank));
  return fme_dd_record_basis(dd, m->ctx);
}

FME_INLINE fme_status run(minors *m, slong count, int k) {
  fme_dd *dd = m->dd;
  slong rank;
  FME_TRY(find_basis(&rank, m, count, k));
  if (rank < 0)
    return FME_OK;
  FME_TRY(accept_basis(m, rank));
  bool done = true;
  for (slong place = count - 1; place >= 0 && done; place--) {
    fme_report(m->ctx, "generators", count - 1 - place, count, dd->cone.zero_sets.count);
    if (dd->order[place].row)
      FME_TRY(cut(&done, m, dd->order[place].index, k));
    if (done)
      dd->order[place].row = NULL;
  }
  return done && dd->only_zero_sets
             ? FME_OK
             : export_vectors(&dd->cone.rays, m, m->vectors, dd->cone.zero_sets.count);
}

static fme_status run_at_size(minors *m, const fme_rows *rows) {
  FME_TRY(choose_size(m, rows));
  if (m->k > FME_MOST_LIMBS)
    return FME_OK;
  FME_TRY(load_rows(m, rows));
  switch (m->k) {
  case 1:
    return run(m, rows->count, 1);
  case 2:
    return run(m, rows->count, 2);
  case 3:
    return run(m, rows->count, 3);
  case 4:
    return run(m, rows->count, 4);
  default:
    return run(m, rows->count, m->k);
  }
}

fme_status fme_dd_run_on_minors(fme_dd *dd, const fme_rows *rows, fme_ctx *ctx) {
  minors m = {.dd = dd, .ctx = ctx, .width = rows->width};
  if (!will_pay(rows))
    return FME_OK;
  fme_status status = run_at_size(&m, rows);
  fme_free(m.rows, ctx);
  fme_free(m.vectors, ctx);
  fme_free(m.values, ctx);
  fme_free(m.lengths, ctx);
  fme_free(m.degenerate, ctx);
  return status;
}
