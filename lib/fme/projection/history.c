/* Algorithm 2, elimination with histories, and Algorithm 3, Kohler's check. The history of a row is
 * the set of input rows that it combines. */
#include "fme/cone/incidence.h"
#include "fme/projection/elimination.h"

#include <flint/fmpz_mat.h>

typedef struct {
  const fme_rows *input;
  fme_rows rows;
  fme_incidence histories;
  slong *members; /* scratch: the elements of one history */
  signed char *signs;
  slong *upper; /* scratch: the upper bounds of this step */
} tracked;

/* Algorithm 3: whether the multipliers of these input rows are an extreme ray of the projection
 * cone of the first `eliminated` variables. */
static bool kohler_check(const fme_rows *input, const slong *members, slong size, slong eliminated,
                         fme_ctx *ctx) {
  if (size > eliminated + 1)
    return false;
  fmpz_mat_t block;
  fmpz_mat_init(block, size, eliminated);
  for (slong i = 0; i < size; i++)
    fme_vec_init_set(fmpz_mat_entry(block, i, 0), fme_row(input, members[i]) + 1, eliminated);
  bool extreme = fmpz_mat_rank(block) == size - 1;
  fmpz_mat_clear(block);
  ctx->work += 200 + 10 * size * size * eliminated;
  return extreme;
}

/* Lists the union of two histories, but stops once it is longer than `most`. */
static slong list_union(tracked *t, slong a, slong b, slong most) {
  slong size = 0;
  for (slong w = 0; w < t->histories.words; w++) {
    uint64_t rest =
        *fme_incidence_word(&t->histories, a, w) | *fme_incidence_word(&t->histories, b, w);
    for (; rest && size <= most; rest &= rest - 1)
      t->members[size++] = 64 * w + __builtin_ctzll(rest);
  }
  return size;
}

static fme_status combine(tracked *t, slong a, slong b, slong column, fme_ctx *ctx) {
  fme_rows *rows = &t->rows;
  fme_incidence *histories = &t->histories;
  FME_TRY(fme_rows_push(rows, ctx));
  const fmpz *lower = fme_row(rows, a), *upper = fme_row(rows, b);
  fme_vec_cancel(fme_last_row(rows), lower, lower + column, upper, upper + column, rows->width,
                 ctx);
  if (fme_vec_lead(fme_last_row(rows), rows->width) == rows->width) {
    fme_rows_truncate(rows, rows->count - 1, ctx);
    return FME_OK;
  }
  FME_TRY(fme_incidence_resize(histories, rows->count, histories->words, ctx));
  for (slong w = 0; w < histories->words; w++)
    *fme_incidence_word(histories, rows->count - 1, w) =
        *fme_incidence_word(histories, a, w) | *fme_incidence_word(histories, b, w);
  return FME_OK;
}

static fme_status combine_all(tracked *t, slong column, bool kohler, fme_ctx *ctx) {
  slong old = t->rows.count, uppers = 0;
  FME_RESERVE(t->upper, old, ctx);
  for (slong i = 0; i < old; i++)
    if (fme_sign(fme_row(&t->rows, i) + column) < 0)
      t->upper[uppers++] = i;
  for (slong a = 0; a < old; a++) {
    fme_report(ctx, "combinations", a, old, t->rows.count);
    for (slong k = 0; k < uppers && fme_sign(fme_row(&t->rows, a) + column) > 0; k++) {
      slong b = t->upper[k];
      if (!kohler ||
          kohler_check(t->input, t->members, list_union(t, a, b, column + 1), column, ctx))
        FME_TRY(combine(t, a, b, column, ctx));
      FME_TRY(fme_charge(ctx, t->histories.words + column));
    }
  }
  return FME_OK;
}

static fme_status drop_bounds(tracked *t, slong column, fme_ctx *ctx) {
  FME_RESERVE(t->signs, t->rows.count, ctx);
  for (slong i = 0; i < t->rows.count; i++)
    t->signs[i] = fme_row(&t->rows, i)[column] == 0;
  fme_rows_filter(&t->rows, t->signs, ctx);
  fme_incidence_filter(&t->histories, t->signs);
  return fme_charge(ctx, t->rows.count * t->rows.width);
}

static fme_status run(tracked *t, fme_elimination *job, const fme_group *group, bool kohler) {
  fme_ctx *ctx = job->ctx;
  slong count = t->input->count;
  FME_RESERVE(t->members, count, ctx);
  FME_TRY(fme_incidence_resize(&t->histories, count, fme_words_for(count + 1), ctx));
  for (slong i = 0; i < count; i++) {
    FME_TRY(fme_rows_append(&t->rows, fme_row(t->input, i), ctx));
    fme_incidence_insert(&t->histories, i, i);
  }
  FME_TRY(fme_record_level(job, group, &t->rows, 0, 0));
  for (slong column = 1; column <= job->eliminated; column++) {
    slong old = t->rows.count;
    if (column < t->rows.width - 1)
      FME_TRY(combine_all(t, column, kohler, ctx));
    FME_TRY(fme_record_level(job, group, &t->rows, old, column));
    FME_TRY(drop_bounds(t, column, ctx));
  }
  return fme_record_last(job, group, &t->rows);
}

fme_status fme_history_eliminate(fme_elimination *job, fme_group *group, bool kohler) {
  tracked t = {.input = &group->inequalities, .rows.width = group->inequalities.width};
  fme_status status = run(&t, job, group, kohler);
  fme_rows_clear(&t.rows, job->ctx);
  fme_incidence_clear(&t.histories, job->ctx);
  fme_free(t.members, job->ctx);
  fme_free(t.signs, job->ctx);
  fme_free(t.upper, job->ctx);
  return status;
}
