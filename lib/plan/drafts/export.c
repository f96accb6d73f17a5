#include "plan/drafts/export.h"

#include <stdlib.h>
#include <string.h>

/* Appends a form of `body`, with its first `floors` floors right after its dimensions. */
static void append_form(mz_matrix *matrix, draft *d, int body, const form *f, int floors) {
  int64_t *row = mz_matrix_push(matrix);
  if (!row) {
    mz_draft_fail(d, MZ_NO_MEMORY);
    return;
  }
  int fixed = 1 + d->nest->parameters, depth = mz_draft_depth(d, body);
  memcpy(row, f->at, fixed * sizeof *row);
  memcpy(row + fixed, f->at + FIRST_DIMENSION, depth * sizeof *row);
  memcpy(row + fixed + depth, f->at + FIRST_FLOOR, floors * sizeof *row);
}

static void append_spread(mz_matrix *to, draft *d, const mz_matrix *from, int locals) {
  int kept = from->columns - locals;
  for (int r = 0; r < from->rows; r++) {
    int64_t *row = mz_matrix_push(to);
    if (!row) {
      mz_draft_fail(d, MZ_NO_MEMORY);
      return;
    }
    memcpy(row, mz_matrix_row(from, r), kept * sizeof *row);
    memcpy(row + to->columns - locals, mz_matrix_row(from, r) + kept, locals * sizeof *row);
  }
}

/* The body's domain with `floors` of its floors as further dimensions. A cell's index needs them
 * as arguments, since computing them again would hide from LLVM that they are fixed in a tile. */
static void export_domain(mz_set *to, draft *d, int body, int floors) {
  const mz_set *from = &d->nest->bodies[body].domain;
  mz_set_init(to, from->parameters, from->dimensions + floors);
  for (int k = 0; k < from->count; k++) {
    mz_polyhedron *part = mz_set_push(to, from->parts[k].locals);
    if (!part) {
      mz_draft_fail(d, MZ_NO_MEMORY);
      return;
    }
    append_spread(&part->equations, d, &from->parts[k].equations, part->locals);
    append_spread(&part->inequalities, d, &from->parts[k].inequalities, part->locals);
    for (int floor = 0; floor < floors; floor++) {
      int64_t divisor = d->bodies[body].schedule.divisors[floor];
      form place = *mz_draft_numerator(d, body, floor), room = mz_form_constant(divisor - 1);
      place.at[FIRST_FLOOR + floor] = -divisor;
      mz_form_add_multiple(d, &room, &place, -1);
      append_form(&part->inequalities, d, body, &place, floors);
      append_form(&part->inequalities, d, body, &room, floors);
    }
  }
}

/* Keeps the points below (side -1), at (0) or above (1) the body's cut. */
static void restrict_to_side(mz_set *domain, draft *d, int body, int side) {
  form condition = mz_form_constant(side ? -1 : 0);
  mz_form_add_multiple(d, &condition, &d->bodies[body].split.cut, side ? side : 1);
  for (int k = 0; k < domain->count; k++)
    append_form(side ? &domain->parts[k].inequalities : &domain->parts[k].equations, d, body,
                &condition, 0);
}

static void export_statement(mz_statement *to, draft *d, int body, int side, bool expose_floors) {
  const draft_body *from = &d->bodies[body];
  int floors = from->schedule.floors.rows;
  export_domain(&to->domain, d, body, expose_floors ? floors : 0);
  if (from->split.is_used)
    restrict_to_side(&to->domain, d, body, side);

  to->schedule = from->schedule;
  int columns = 1 + d->nest->parameters + mz_draft_depth(d, body) + floors;
  mz_matrix_init(&to->schedule.times, columns);
  mz_matrix_init(&to->schedule.floors, columns);
  for (int floor = 0; !expose_floors && floor < floors; floor++)
    append_form(&to->schedule.floors, d, body, mz_draft_numerator(d, body, floor), floors);
  for (int level = 0; level < from->schedule.times.rows; level++) {
    form time = from->split.is_used && level == from->split.level ? mz_form_constant(side)
                                                                  : *mz_draft_time(d, body, level);
    append_form(&to->schedule.times, d, body, &time, floors);
  }
}

static void export_cell(mz_plan *plan, draft *d, int array, const cell_layout *layout) {
  mz_cell *cells = realloc(plan->cells, (plan->cell_count + 1) * sizeof *cells);
  if (!cells) {
    mz_draft_fail(d, MZ_NO_MEMORY);
    return;
  }
  plan->cells = cells;
  mz_cell *cell = &cells[plan->cell_count++];
  int body = plan->bodies[plan->count - 1], floors = d->bodies[body].schedule.floors.rows;
  *cell = (mz_cell){plan->count - 1, array, layout->size, {0}};
  mz_matrix_init(&cell->index, 1 + d->nest->parameters + mz_draft_depth(d, body) + floors);
  append_form(&cell->index, d, body, &layout->index, floors);
}

void mz_draft_export(mz_plan *plan, draft *d, const cell_layout *layouts) {
  *plan = (mz_plan){0};
  if (d->status != MZ_OK)
    return;
  size_t most = 3 * (size_t)d->nest->body_count + 1;
  plan->statements = calloc(most, sizeof *plan->statements);
  plan->bodies = calloc(most, sizeof *plan->bodies);
  if (!plan->statements || !plan->bodies)
    mz_draft_fail(d, MZ_NO_MEMORY);

  for (int body = 0; d->status == MZ_OK && body < d->nest->body_count; body++) {
    int last_side = d->bodies[body].split.is_used;
    for (int side = -last_side; side <= last_side; side++) {
      int cells_before = plan->cell_count;
      plan->bodies[plan->count++] = body;
      for (int array = 0; layouts && array < d->nest->array_count; array++)
        if (layouts[array].size > 1 && mz_body_uses(&d->nest->bodies[body], array))
          export_cell(plan, d, array, &layouts[array]);
      export_statement(&plan->statements[plan->count - 1], d, body, side,
                       plan->cell_count > cells_before);
    }
  }
}

void mz_draft_export_body(mz_statement *statement, draft *d, int body) {
  export_statement(statement, d, body, 0, false);
}
