/* Lexicographic order keeps the intermediate cones of degenerate systems small, but only with a
 * good order of the columns.
 *
 * It first takes the rows on the last variable, then those on the last two, and so on, and each of
 * these systems should be as complete as possible. So the columns are chosen from the last, each to
 * complete the most rows. Points are taken slice by slice along the first columns, so these are
 * chosen to make the slices flat. Ties go by colour refinement. */
#include "fme/cone/insertion_order.h"

#include "fme/cone/slices.h"

/* A row counts for half as much with each further column that it lacks, up to this many. */
enum { MOST_LACKING = 32 };
/* Slicing stops after this many columns, and is left out if one would take more work than this. */
enum { MOST_SLICINGS = 8, MOST_SLICING_WORK = 30000000 };

typedef struct {
  uint64_t score, colour;
  bool chosen;
} column;

typedef struct {
  uint64_t colour;
  slong start, lacking; /* its columns that are not chosen, in `open` */
} row_state;

typedef struct {
  const fme_rows *rows;
  column *columns;
  row_state *states;
  int *open;
  fme_slices slices;
  slong *order; /* the columns, the most significant first */
  fmpz *view;   /* the entries in that order; it owns none */
} ordering;

static fme_status list_open(ordering *o, fme_ctx *ctx) {
  const fme_rows *rows = o->rows;
  FME_RESERVE(o->columns, rows->width, ctx);
  FME_RESERVE(o->states, rows->count, ctx);
  memset(o->columns, 0, rows->width * sizeof *o->columns);
  for (slong i = 0, end = 0; i < rows->count; i++) {
    const fmpz *row = fme_row(rows, i);
    row_state state = {fme_mix(fme_mix(fme_hash(row))), end, 0};
    FME_RESERVE(o->open, end + rows->width, ctx);
    for (slong j = 1; j < rows->width; j++)
      if (row[j] != 0) {
        o->open[end++] = (int)j;
        state.colour += fme_mix(fme_hash(row + j));
      }
    state.lacking = end - state.start;
    o->states[i] = state;
  }
  return fme_charge(ctx, 2 * rows->count * rows->width);
}

static void weigh_columns(ordering *o, fme_ctx *ctx) {
  for (slong j = 1; j < o->rows->width; j++)
    o->columns[j].score = o->columns[j].colour = 0;
  for (slong i = 0; i < o->rows->count; i++) {
    row_state state = o->states[i];
    const fmpz *row = fme_row(o->rows, i);
    uint64_t weight = UINT64_C(1) << (MOST_LACKING - FLINT_MIN(state.lacking, MOST_LACKING));
    uint64_t colour = fme_mix(state.colour) | 1;
    for (const int *j = o->open + state.start; j < o->open + state.start + state.lacking; j++) {
      uint64_t product = colour * fme_hash(row + *j);
      o->columns[*j].score += weight;
      o->columns[*j].colour += product ^ product >> 32;
    }
    ctx->work += 2 + state.lacking;
  }
}

static slong best_column(const ordering *o) {
  const column *best = NULL;
  for (const column *c = o->columns + o->rows->width - 1; c > o->columns; c--)
    if (!c->chosen &&
        (!best || c->score > best->score || (c->score == best->score && c->colour > best->colour)))
      best = c;
  return best - o->columns;
}

static void choose(ordering *o, slong chosen, slong place) {
  o->columns[chosen].chosen = true;
  o->order[place] = chosen;
  for (slong i = 0; i < o->rows->count; i++) {
    row_state *state = &o->states[i];
    const fmpz *entry = fme_row(o->rows, i) + chosen;
    if (*entry == 0)
      continue;
    int *open = o->open + state->start;
    while (*open != chosen)
      open++;
    *open = o->open[state->start + --state->lacking];
    state->colour = fme_mix(state->colour + place) + fme_hash(entry);
  }
}

/* Chooses the first columns, and advances `first` past them. Slices of three dimensions will do. */
static fme_status slice(slong *first, ordering *o, fme_ctx *ctx) {
  const fme_rows *rows = o->rows;
  slong last = FLINT_MIN(MOST_SLICINGS, rows->width - 1);
  for (uint64_t weight = UINT64_MAX; *first <= last && weight > 3 * (uint64_t)rows->count;) {
    weigh_columns(o, ctx);
    for (slong j = 1; j < rows->width; j++)
      if (!o->columns[j].chosen) {
        FME_TRY(fme_slices_weigh(&weight, &o->slices, j, ctx));
        o->columns[j].score = ~weight;
      }
    slong best = best_column(o);
    weight = ~o->columns[best].score;
    fme_slices_cut(&o->slices, best);
    choose(o, best, (*first)++);
  }
  return FME_OK;
}

static fme_status sort(fme_key **keys, ordering *o, fme_ctx *ctx) {
  const fme_rows *rows = o->rows;
  FME_TRY(list_open(o, ctx));
  FME_RESERVE(o->view, rows->count * rows->width, ctx);
  o->order[0] = 0;
  slong first = 1;
  if (o->slices.points && rows->count * rows->width < MOST_SLICING_WORK / rows->width)
    FME_TRY(slice(&first, o, ctx));
  for (slong place = rows->width - 1; place >= first; place--) {
    weigh_columns(o, ctx);
    choose(o, best_column(o), place);
    FME_TRY(fme_charge(ctx, 2 * rows->count + rows->width));
  }
  fme_rows view = {.count = rows->count, .width = rows->width, .entries = o->view};
  for (slong i = 0; i < rows->count; i++)
    for (slong j = 0; j < rows->width; j++)
      fme_row(&view, i)[j] = fme_row(rows, i)[o->order[j]];
  FME_TRY(fme_rows_sort(keys, &view, ctx));
  for (fme_key *key = *keys; key < *keys + rows->count; key++)
    key->row = fme_row(rows, key->index);
  return FME_OK;
}

fme_status fme_insertion_order(fme_key **keys, slong **columns, const fme_rows *rows, bool points,
                               fme_ctx *ctx) {
  FME_RESERVE(*columns, rows->width, ctx);
  ordering o = {.rows = rows, .slices.points = points ? rows : NULL, .order = *columns};
  fme_status status = sort(keys, &o, ctx);
  fme_free(o.columns, ctx);
  fme_free(o.states, ctx);
  fme_free(o.open, ctx);
  fme_slices_clear(&o.slices, ctx);
  fme_free(o.view, ctx);
  return status;
}
