/* mz_set_is_empty: equations are solved over the integers, and the tightened inequalities that
 * remain go to the core's simplex. */
#include "context.h"
#include "project.h"

enum { MAX_BRANCHES = 12 };

typedef struct {
  const mz_set *set;
  bool empty;
} request;

/* Branch and bound, which gives up at the first integer point or after a few branches. */
static bool is_refuted(scanner *s, conjunction rows, int *branches) {
  scope outer = mzs_enter(s);
  mzs_assume_all(s, rows);
  bool refuted = mzs_is_impossible(s);
  constraint above;
  if (!refuted && --*branches >= 0 && mzs_find_fraction(&above, s)) {
    constraint below = mzs_complement(s, above);
    refuted = is_refuted(s, only(&below), branches) && is_refuted(s, only(&above), branches);
  }
  mzs_leave(s, outer);
  return refuted;
}

static void test_parts(scanner *s, void *data) {
  request *r = data;
  mzs_validate_set(s, r->set);
  mzs_variables_init(s, r->set->parameters, r->set->dimensions);
  for (int i = 0; i < r->set->count; i++) {
    const mz_polyhedron *part = &r->set->parts[i];
    variable **columns = mzs_columns(s, 0, r->set->dimensions, part->locals);
    int count = s->parameters + r->set->dimensions + part->locals;
    int branches = MAX_BRANCHES;
    if (!is_refuted(s, mzs_import(s, part, columns, count), &branches))
      return;
  }
  r->empty = true;
}

mz_status mz_set_is_empty(bool *empty, const mz_set *set, uint64_t *work) {
  request r = {set, false};
  mz_status status = mzs_scanner_run(test_parts, &r, 0, work);
  *empty = r.empty;
  return status;
}
