/* The levels that all users of a scalar share, and that depend only on the loops to which it is
 * private, keep iterations with different values of those levels apart in time. If the levels
 * determine the iteration, one cell is enough. If they determine it up to its place in some
 * tiles, that place is the cell. */
#include "plan/drafts/cells.h"

#include <flint/fmpz_mat.h>
#include <string.h>

bool mz_body_uses(const mz_body *body, int array) {
  for (int k = 0; k < body->access_count; k++)
    if (body->accesses[k].array == array)
      return true;
  return false;
}

bool mz_group_uses(const draft *d, const group *g, int array) {
  for (int k = 0; k < g->count; k++)
    if (mz_body_uses(&d->nest->bodies[g->bodies[k]], array))
      return true;
  return false;
}

/* Whether two bodies mean the same by a form, and it uses only the first `depth` dimensions. */
static bool is_shared(const draft *d, int a, int b, const form *in_a, const form *in_b, int depth) {
  if (memcmp(in_a, in_b, sizeof *in_a) != 0 ||
      mz_form_uses(in_a, FIRST_DIMENSION + depth, FIRST_FLOOR))
    return false;
  for (int k = 0; k < MZ_MAX_FLOORS; k++)
    if (in_a->at[FIRST_FLOOR + k] != 0 &&
        (d->bodies[a].schedule.divisors[k] != d->bodies[b].schedule.divisors[k] ||
         !is_shared(d, a, b, mz_draft_numerator(d, a, k), mz_draft_numerator(d, b, k), depth)))
      return false;
  return true;
}

static int count_shared_levels(const draft *d, int array, int first) {
  int shared = mz_draft_levels(d, first), depth = d->nest->arrays[array].private_depth;
  for (int body = first; body < d->nest->body_count; body++) {
    if (!mz_body_uses(&d->nest->bodies[body], array))
      continue;
    const body_split *split = &d->bodies[body].split;
    int level = 0;
    while (level < shared && level < mz_draft_levels(d, body) &&
           !(split->is_used && level == split->level) &&
           is_shared(d, first, body, mz_draft_time(d, first, level), mz_draft_time(d, body, level),
                     depth))
      level++;
    shared = level;
  }
  return shared;
}

/* The forms whose values are known, as rows over the dimensions and floors. */
typedef struct {
  fmpz_mat_t rows;
  int count;
  slong rank;
} span;

/* Returns whether the form was independent of the span, and keeps it only if `keep`. */
static bool extends(span *known, const form *f, bool keep) {
  for (int column = FIRST_DIMENSION; column < FORM_COLUMNS; column++)
    fmpz_set_si(fmpz_mat_entry(known->rows, known->count, column - FIRST_DIMENSION), f->at[column]);
  bool is_new = fmpz_mat_rank(known->rows) > known->rank;
  if (is_new && keep) {
    known->count++;
    known->rank++;
  } else {
    for (int column = 0; column < FORM_COLUMNS - FIRST_DIMENSION; column++)
      fmpz_zero(fmpz_mat_entry(known->rows, known->count, column));
  }
  return is_new;
}

static bool determines_iteration(span *known, int depth) {
  for (int k = 0; k < depth; k++) {
    form dimension = mz_form_dimension(k);
    if (extends(known, &dimension, false))
      return false;
  }
  return true;
}

/* The smallest tile that is known and whose places are not, or -1. */
static int choose_tile(span *known, const draft *d, int body) {
  const mz_schedule *schedule = &d->bodies[body].schedule;
  int best = -1;
  for (int k = 0; k < schedule->floors.rows; k++) {
    form tile = {{0}};
    tile.at[FIRST_FLOOR + k] = 1;
    if ((best < 0 || schedule->divisors[k] < schedule->divisors[best]) &&
        !extends(known, &tile, false) && extends(known, mz_draft_numerator(d, body, k), false))
      best = k;
  }
  return best;
}

cell_layout mz_lay_out_cells(draft *d, int array) {
  cell_layout layout = {1, {{0}}};
  int depth = d->nest->arrays[array].private_depth, body = 0;
  while (body < d->nest->body_count && !mz_body_uses(&d->nest->bodies[body], array))
    body++;
  if (depth == 0 || body == d->nest->body_count)
    return layout;

  const mz_schedule *schedule = &d->bodies[body].schedule;
  span known = {.count = 0, .rank = 0};
  fmpz_mat_init(known.rows, depth + schedule->floors.rows + 1, FORM_COLUMNS - FIRST_DIMENSION);
  int shared = count_shared_levels(d, array, body);
  for (int level = 0; level < shared; level++)
    if (mz_form_uses(mz_draft_time(d, body, level), FIRST_DIMENSION, FORM_COLUMNS))
      extends(&known, mz_draft_time(d, body, level), true);
  bool is_chosen[MZ_MAX_FLOORS] = {false};
  while (layout.size > 0 && !determines_iteration(&known, depth)) {
    int tile = choose_tile(&known, d, body);
    if (tile < 0 || layout.size * schedule->divisors[tile] > d->max_buffer_bytes) {
      layout.size = 0;
    } else {
      layout.size *= schedule->divisors[tile];
      is_chosen[tile] = extends(&known, mz_draft_numerator(d, body, tile), true);
    }
  }
  fmpz_mat_clear(known.rows);

  /* The last tile to be made has neighbouring cells. */
  int64_t stride = 1;
  for (int tile = schedule->floors.rows - 1; layout.size > 0 && tile >= 0; tile--)
    if (is_chosen[tile]) {
      mz_form_add_multiple(d, &layout.index, mz_draft_numerator(d, body, tile), stride);
      stride *= schedule->divisors[tile];
      layout.index.at[FIRST_FLOOR + tile] -= stride;
    }
  return layout;
}
