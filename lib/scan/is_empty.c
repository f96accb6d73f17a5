/* mz_set_is_empty: equations are solved over the integers, and the tightened inequalities that
 * remain go to libfme's simplex. */
#include "scan/sets/context.h"
#include "scan/sets/project.h"

enum { MAX_BRANCHES = 12 };

typedef struct {
  const mz_set *set;
  bool empty;
} request;

static void test_parts(scanner *s, void *data) {
  request *r = data;
  mzs_sets_init(s);
  mzs_validate_set(s, r->set);
  mzs_variables_init(s, r->set->parameters, r->set->dimensions);
  for (int i = 0; i < r->set->count; i++) {
    const mz_polyhedron *part = &r->set->parts[i];
    variable **columns = mzs_columns(s, 0, r->set->dimensions, part->locals);
    int count = s->parameters + r->set->dimensions + part->locals;
    if (!mzs_refutes(s, mzs_import(s, part, columns, count), MAX_BRANCHES))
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
