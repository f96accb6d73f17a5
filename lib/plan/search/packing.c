/* Packing: the statements that copy an operand's tile into its buffer. */
#include "plan/drafts/export.h"
#include "plan/search/planner.h"

#include <stdlib.h>
#include <string.h>

static void push_tiles(draft *d, int body, const axis *axes, int dimension, int64_t size) {
  form index = mz_form_dimension(dimension), origin = mz_tile_origin(&axes[dimension]);
  mz_form_add_multiple(d, &index, &origin, -1);
  form tiles = mz_draft_floor(d, body, &index, size);
  mz_draft_push(d, body, &tiles, (mz_level){0, MZ_MARK_COMPACT});
}

/* The copy reads along the operand's array rows. Where those run along the reduction, it takes
 * square blocks, which vectors can transpose. */
static void schedule_copy(planner *p, int body, const body_packing *packing, int access,
                          int64_t lanes) {
  draft *d = &p->draft;
  const axis *axes = mz_bounded_axes(p, body);
  const mz_access *source = &d->nest->bodies[body].accesses[access];
  group alone = {1, {(short)body}};
  form lane = mz_form_dimension(packing->lanes), step = mz_form_dimension(packing->reduction);
  mz_draft_undo(d, &alone, packing->start);
  mz_draft_push_constant(d, &alone, -access);
  bool is_transposed = mz_access_stride(d->nest, source, packing->lanes) == FAR_STRIDE;
  if (!is_transposed)
    mz_draft_push(d, body, &step, (mz_level){0});
  push_tiles(d, body, axes, packing->lanes, is_transposed ? lanes : packing->width);
  if (is_transposed) {
    push_tiles(d, body, axes, packing->reduction, lanes);
    mz_draft_push(d, body, &step, (mz_level){lanes, MZ_MARK_UNROLL});
  }
  mz_draft_push(d, body, &lane, (mz_level){is_transposed ? lanes : packing->width, MZ_MARK_VECTOR});
}

static bool hide_column(mz_matrix *to, const mz_matrix *from, int column) {
  for (int r = 0; r < from->rows; r++) {
    int64_t *row = mz_matrix_push(to);
    if (!row)
      return false;
    memcpy(row, mz_matrix_row(from, r), from->columns * sizeof *row);
    row[to->columns - 1] = row[column];
    row[column] = 0;
  }
  return true;
}

/* The dimension becomes 0, wherever the domain has any value of it. */
static bool project_out(mz_set *domain, int dimension) {
  mz_set result;
  mz_set_init(&result, domain->parameters, domain->dimensions);
  int column = 1 + domain->parameters + dimension;
  mz_polyhedron *part = mz_set_push(&result, domain->parts->locals + 1);
  bool is_copied = part && hide_column(&part->equations, &domain->parts->equations, column) &&
                   hide_column(&part->inequalities, &domain->parts->inequalities, column);
  int64_t *is_zero = is_copied ? mz_matrix_push(&part->equations) : NULL;
  if (is_zero)
    is_zero[column] = 1;
  mz_set_clear(domain);
  *domain = result;
  return is_zero != NULL;
}

static bool add_bounds(mz_matrix *bounds, draft *d, const axis *axes, const body_packing *packing) {
  const axis *sharers = &axes[packing->unrolled];
  const form rows[MZ_PACK_ROWS] = {
      mz_tile_origin(&axes[packing->lanes]), axes[packing->lanes].last,
      mz_tile_origin(&axes[packing->reduction]), axes[packing->reduction].last,
      sharers->has_span ? mz_axis_span(d, sharers) : mz_form_constant(INT32_MAX)};
  mz_matrix_init(bounds, 1 + d->nest->parameters);
  for (int k = 0; k < MZ_PACK_ROWS; k++) {
    int64_t *row = mz_matrix_push(bounds);
    if (!row)
      return false;
    memcpy(row, rows[k].at, bounds->columns * sizeof *row);
  }
  return true;
}

static void add_packing(planner *p, int statement, const body_packing *packing, int access) {
  draft *d = &p->draft;
  mz_choice *choice = p->choice;
  int body = choice->plan.bodies[statement], copy = choice->copies.count++;
  const mz_access *source = &d->nest->bodies[body].accesses[access];
  int64_t lanes = p->target->vector_bytes / d->nest->arrays[source->array].element_size;
  schedule_copy(p, body, packing, access,
                lanes < packing->width && lanes < 16 ? lanes
                : packing->width < 16                ? packing->width
                                                     : 16);
  choice->copies.bodies[copy] = body;
  mz_draft_export_body(&choice->copies.statements[copy], d, body);
  mz_packing *result = &choice->packings[choice->packing_count++];
  *result = (mz_packing){statement,      access,
                         copy,           packing->start.levels,
                         packing->lanes, packing->reduction,
                         packing->width, packing->breadth,
                         packing->depth, {0}};
  if (d->status == MZ_OK &&
      !(project_out(&choice->copies.statements[copy].domain, packing->unrolled) &&
        add_bounds(&result->bounds, d, mz_bounded_axes(p, body), packing)))
    mz_draft_fail(d, MZ_NO_MEMORY);
}

void mz_export_packings(planner *p) {
  draft *d = &p->draft;
  mz_choice *choice = p->choice;
  size_t count = 0;
  for (int body = 0; body < d->nest->body_count; body++)
    count += __builtin_popcountll(d->bodies[body].packing.accesses);
  if (count == 0)
    return;
  choice->packings = calloc(count, sizeof *choice->packings);
  choice->copies.statements = calloc(count, sizeof *choice->copies.statements);
  choice->copies.bodies = calloc(count, sizeof *choice->copies.bodies);
  if (!choice->packings || !choice->copies.statements || !choice->copies.bodies)
    mz_draft_fail(d, MZ_NO_MEMORY);
  for (int statement = 0; d->status == MZ_OK && statement < choice->plan.count; statement++) {
    body_packing packing = d->bodies[choice->plan.bodies[statement]].packing;
    for (int access = 0; d->status == MZ_OK && access < 64; access++)
      if (packing.accesses >> access & 1)
        add_packing(p, statement, &packing, access);
  }
}
