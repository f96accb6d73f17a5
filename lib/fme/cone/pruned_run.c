#include "fme/cone/pruned_run.h"

#include "fme/base/race.h"
#include "fme/lp/clarkson.h"
#include "fme/lp/interior.h"

typedef struct {
  fme_rival rival;
  const fme_rows *rows;
  slong count;
  fme_rows copy; /* of points, after a constant of zero */
  fme_rows equations, interior;
  fme_clarkson clarkson;
} pruner;

/* Rows that hide equations are left to the double description. */
static fme_status start(pruner *p, fme_ctx *ctx) {
  bool empty = false;
  for (slong i = 0; i < p->count; i++) {
    FME_TRY(fme_rows_push(&p->copy, ctx));
    fme_vec_init_set(fme_last_row(&p->copy) + p->copy.width - p->rows->width, fme_row(p->rows, i),
                     p->rows->width);
  }
  FME_TRY(fme_find_interior(&p->interior, &empty, &p->equations, &p->copy, ctx));
  if (!empty && p->equations.count == 0)
    return fme_clarkson_start(&p->clarkson, &p->copy, p->interior.entries, ctx);
  p->rival.state = FME_RIVAL_RETIRED;
  return FME_OK;
}

static fme_status step(fme_rival *rival) {
  pruner *p = (pruner *)rival;
  FME_TRY(p->clarkson.needed ? fme_clarkson_step(&p->clarkson, rival->ctx) : start(p, rival->ctx));
  if (p->clarkson.done)
    rival->state = p->clarkson.dropped > p->count / 4 ? FME_RIVAL_WON : FME_RIVAL_RETIRED;
  return FME_OK;
}

static fme_status describe(fme_dd *dd, fme_rows *rows, const fme_rows *equations, fme_ctx *ctx) {
  return dd->of_points ? fme_dd_run_cone(dd, rows, equations, ctx)
                       : fme_dd_run(dd, rows, equations, ctx);
}

static fme_status start_again(fme_dd *dd, fme_rows *rows, const fme_rows *equations, pruner *p,
                              fme_ctx *ctx) {
  fme_rows_filter(&p->copy, p->clarkson.needed, ctx);
  fme_rows_truncate(rows, 0, ctx);
  for (slong i = 0; i < p->copy.count; i++)
    FME_TRY(fme_rows_append(rows, fme_row(&p->copy, i) + dd->of_points, ctx));
  fme_dd_clear(dd, ctx);
  *dd = (fme_dd){.of_points = dd->of_points};
  return describe(dd, rows, equations, ctx);
}

fme_status fme_dd_run_pruned(fme_dd *dd, fme_rows *rows, const fme_rows *equations, fme_ctx *ctx) {
  if (rows->count <= 8 * rows->width || !fme_can_race(ctx))
    return describe(dd, rows, equations, ctx);
  fme_rows none = {.width = rows->width + dd->of_points};
  pruner p = {.rival = {.step = step, .share = 0.25},
              .rows = rows,
              .count = rows->count,
              .copy = none,
              .equations = none,
              .interior = none};
  p.rival.head_start = 10000000 + 200 * rows->count * rows->width;
  fme_race_begin(&p.rival, ctx);
  fme_status status = fme_race_end(&p.rival, describe(dd, rows, equations, ctx));
  if (status == FME_OK && p.rival.state == FME_RIVAL_WON)
    status = start_again(dd, rows, equations, &p, ctx);
  fme_rows_clear(&p.copy, ctx);
  fme_rows_clear(&p.equations, ctx);
  fme_rows_clear(&p.interior, ctx);
  fme_clarkson_clear(&p.clarkson, ctx);
  return status;
}
