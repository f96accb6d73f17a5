/* Whether a register tile that reads its own array may stay in registers where it is full. */
#include "plan/analysis/accesses.h"
#include "plan/search/planner.h"

#include <assert.h>
#include <string.h>

enum { MAX_COLUMNS = 1 + MAX_PARAMETERS + MZ_MAX_DEPTH + 4 };

/* The variables are a reading point, then the tile's first corner and the written point, each
 * for the two tiled dimensions. */
typedef struct {
  draft *d;
  int fixed, depth, count;
  candidate_level tiled[2];
} tile_query;

static int corner_column(const tile_query *q, int k) { return q->fixed + q->depth + k; }
static int writer_column(const tile_query *q, int k) { return q->fixed + q->depth + 2 + k; }

static void move_column(int64_t *row, int from, int to) {
  row[to] += row[from];
  row[from] = 0;
}

/* A tile lies in a convex domain if, for each inequality, its worst corner does. */
static void add_full_tile(tile_query *q, const mz_polyhedron *part) {
  for (int r = 0; r < part->inequalities.rows; r++) {
    int64_t row[MAX_COLUMNS] = {0};
    memcpy(row, mz_matrix_row(&part->inequalities, r), part->inequalities.columns * sizeof *row);
    for (int k = 0; k < q->count; k++) {
      int64_t factor = row[q->fixed + q->tiled[k].dimension], reach;
      if (factor < 0 && (__builtin_mul_overflow(factor, q->tiled[k].size - 1, &reach) ||
                         __builtin_add_overflow(row[0], reach, &row[0])))
        mz_draft_fail(q->d, MZ_OVERFLOW);
      move_column(row, q->fixed + q->tiled[k].dimension, corner_column(q, k));
    }
    mz_draft_note(q->d, fme_simplex_add_inequality_si(q->d->simplex, row));
  }
  for (int k = 0; k < 4 * q->count; k++) {
    int tiled = k / 4, sign = k % 2 ? -1 : 1;
    int64_t row[MAX_COLUMNS] = {sign > 0 ? 0 : q->tiled[tiled].size - 1};
    row[k % 4 < 2 ? q->fixed + q->tiled[tiled].dimension : writer_column(q, tiled)] = sign;
    row[corner_column(q, tiled)] = -sign;
    mz_draft_note(q->d, fme_simplex_add_inequality_si(q->d->simplex, row));
  }
}

static bool may_read_written_cell(tile_query *q, const mz_polyhedron *part, const mz_access *read,
                                  const mz_access *write) {
  if (!read->is_exact || read->subscripts.rows != write->subscripts.rows)
    return true;
  mz_draft_note(q->d, fme_simplex_reset(q->d->simplex, q->fixed - 1 + q->depth + 4));
  if (q->d->status == MZ_OK)
    add_full_tile(q, part);
  for (int r = 0; q->d->status == MZ_OK && r < write->subscripts.rows; r++) {
    int64_t row[MAX_COLUMNS] = {0};
    memcpy(row, mz_matrix_row(&write->subscripts, r), write->subscripts.columns * sizeof *row);
    for (int k = 0; k < q->count; k++)
      move_column(row, q->fixed + q->tiled[k].dimension, writer_column(q, k));
    for (int column = 0; column < read->subscripts.columns; column++)
      if (__builtin_sub_overflow(row[column], mz_matrix_row(&read->subscripts, r)[column],
                                 &row[column]))
        return true;
    mz_draft_note(q->d, fme_simplex_add_equation_si(q->d->simplex, row));
  }
  return q->d->status != MZ_OK || !fme_simplex_is_empty(q->d->simplex);
}

bool mz_full_tiles_are_private(planner *p, int body, const candidate *s) {
  const mz_body *code = &p->draft.nest->bodies[body];
  const mz_access *write = mz_only_write(code);
  if (code->domain.count != 1 || code->domain.parts[0].locals > 0 || !write->is_exact)
    return false;
  tile_query q = {&p->draft, 1 + code->domain.parameters, code->domain.dimensions, 0, {{0}}};
  for (int k = 0; k < s->count; k++)
    if (s->levels[k].kind == LEVEL_BLOCKS) {
      assert(q.count < 2);
      q.tiled[q.count++] = s->levels[k];
    }
  for (const mz_access *read = code->accesses; read < code->accesses + code->access_count; read++)
    if (read->array == write->array && !mz_accesses_are_same(read, write) &&
        may_read_written_cell(&q, code->domain.parts, read, write))
      return false;
  return true;
}
