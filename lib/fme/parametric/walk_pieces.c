/* Joins the cells of a walk that have the same value. A facet of a cell bounds its piece if the
 * cell beyond is in another, and bounds the domain if there is none. */
#include "fme/base/system.h"
#include "fme/parametric/walk.h"

#include <flint/fmpz_vec.h>
#include <stdlib.h>

typedef struct {
  fme_matrix values; /* of each cell */
  fme_key *keys;
} joining;

fme_status fme_walk_reset_region(fme_system *region, const fme_walk *walk) {
  fme_system_reset(region, walk->problem->parameters);
  for (slong i = 0; i < walk->flat.count; i++) {
    fmpz *row = fme_matrix_push(&region->equations);
    if (!row)
      return FME_NO_MEMORY;
    fmpz_set(row, fme_row(&walk->flat, i));
    _fmpz_vec_set(row + 1, fme_row(&walk->flat, i) + 1 + walk->problem->n, region->variables);
  }
  return FME_OK;
}

static fme_status number_pieces(fme_walk *w, joining *j, fme_ctx *ctx) {
  fme_plp *plp = &w->plp;
  slong count = w->cells.count, width = j->values.columns;
  for (slong k = 0; k < count; k++)
    FME_TRY(fme_append_value(&j->values, w->problem, fme_row(&w->maps, k), ctx));
  FME_TRY(fme_rows_sort(
      &j->keys, &(fme_rows){.count = count, .width = width, .entries = j->values.entries}, ctx));
  for (const fme_key *key = j->keys; key < j->keys + count; key++) {
    if (key == j->keys || !_fmpz_vec_equal(key->row, key[-1].row, width)) {
      fme_plp_piece *piece = &plp->pieces[plp->piece_count++];
      fme_matrix_init(&piece->value, width);
      FME_TRY(fme_matrix_append(&piece->value, key->row));
      FME_TRY(fme_walk_reset_region(&piece->region, w));
    }
    w->cells.items[key->index].piece = plp->piece_count - 1;
  }
  return FME_OK;
}

static fme_status hand_out_facets(fme_walk *w) {
  const slong *neighbour = w->neighbours;
  FME_TRY(fme_walk_reset_region(&w->plp.domain, w));
  for (const fme_plp_cell *cell = w->cells.items; cell < w->cells.items + w->cells.count; cell++)
    for (slong i = 0; i < cell->region.inequalities.rows; i++, neighbour++) {
      const fmpz *facet = fme_matrix_row(&cell->region.inequalities, i);
      if (*neighbour < 0)
        FME_TRY(fme_matrix_append(&w->plp.domain.inequalities, facet));
      if (*neighbour < 0 || w->cells.items[*neighbour].piece != cell->piece)
        FME_TRY(fme_matrix_append(&w->plp.pieces[cell->piece].region.inequalities, facet));
    }
  return FME_OK;
}

static fme_status join(fme_walk *w, joining *j, fme_ctx *ctx) {
  fme_plp *plp = &w->plp;
  slong count = w->cells.count;
  plp->pieces = calloc(count, sizeof *plp->pieces);
  plp->cells = calloc(count, sizeof *plp->cells);
  if (!plp->pieces || !plp->cells)
    return FME_NO_MEMORY;
  FME_TRY(number_pieces(w, j, ctx));
  FME_TRY(hand_out_facets(w));
  for (slong k = 0; k < count; k++)
    plp->cells[k] = w->cells.items[j->keys[k].index];
  plp->cell_count = count;
  w->cells.count = 0;
  for (slong k = 1; k < count; k++) {
    slong piece = plp->cells[k].piece;
    fme_system *region = &plp->pieces[piece].region;
    if (plp->cells[k - 1].piece == piece && (k + 1 == count || plp->cells[k + 1].piece != piece))
      FME_TRY(fme_minimize(region, region, ctx));
  }
  return fme_minimize(&plp->domain, &plp->domain, ctx);
}

fme_status fme_walk_make_pieces(fme_walk *walk) {
  joining j = {.values.columns = walk->problem->parameters + 2};
  fme_status status = join(walk, &j, walk->rival.ctx);
  fme_matrix_clear(&j.values);
  fme_free(j.keys, walk->rival.ctx);
  return status;
}
