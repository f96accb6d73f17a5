/* mz_set_project_levels: the projections that the scanner starts from, as matrices. */
#include "scan/sets/context.h"
#include "scan/sets/project.h"

typedef struct {
  mz_polyhedron *levels;
  const mz_set *set;
  int part;
} request;

static void export_constraint(scanner *s, mz_polyhedron *out, constraint c) {
  if (!fits_word(c.value.constant))
    mzs_fail(s, MZ_OVERFLOW);
  int64_t *row = mz_matrix_push(c.kind == EQUATION ? &out->equations : &out->inequalities);
  if (!row)
    mzs_fail(s, MZ_NO_MEMORY);
  row[0] = (int64_t)c.value.constant;
  /* Parameters and levels are numbered like the columns. */
  for (int i = 0; i < c.value.form->count; i++)
    row[1 + c.value.form->terms[i].variable->number] = c.value.form->terms[i].coefficient;
}

static void export_all(scanner *s, const request *r, conjunction constraints) {
  for (int i = 0; i < constraints.count; i++)
    if (constraints.items[i].kind != CONGRUENCE)
      export_constraint(s, &r->levels[level_of(&constraints.items[i]) / LEVEL_STEP],
                        constraints.items[i]);
}

static void project_levels(scanner *s, void *data) {
  const request *r = data;
  mzs_sets_init(s);
  mzs_validate_set(s, r->set);
  if (r->part < 0 || r->part >= r->set->count)
    mzs_fail(s, MZ_BAD_INPUT);
  const mz_polyhedron *part = &r->set->parts[r->part];
  /* Locals are projected like further dimensions. */
  int levels = r->set->dimensions + part->locals;
  mzs_variables_init(s, r->set->parameters, levels);
  conjunction constraints =
      mzs_import(s, part, mzs_columns(s, 0, levels, 0), s->parameters + levels);
  constraints = mzs_project(s, constraints, 1, false);
  conjunction conditions = mzs_minimize(s, mzs_levels_of(constraints, 0, 0));
  if (conditions.empty) {
    export_constraint(s, &r->levels[0], non_negative(mzs_constant(s, -1)));
    return;
  }
  export_all(s, r, conditions);
  export_all(s, r, mzs_levels_of(constraints, 1, LEVEL_STEP * r->set->dimensions));
}

mz_status mz_set_project_levels(mz_polyhedron *levels, const mz_set *set, int part) {
  for (int k = 0; k <= set->dimensions; k++) {
    levels[k].locals = 0;
    mz_matrix_init(&levels[k].equations, 1 + set->parameters + set->dimensions);
    mz_matrix_init(&levels[k].inequalities, 1 + set->parameters + set->dimensions);
  }
  return mzs_scanner_run(project_levels, &(request){levels, set, part}, 0, NULL);
}
