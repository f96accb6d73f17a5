#include "plan/drafts/embed.h"

#include "plan/drafts/distance.h"

#include <stdlib.h>

enum { MAX_CANDIDATES = 10, MAX_TRIALS = 200 };

typedef struct {
  int count;
  form places[MAX_CANDIDATES];
} candidates;

/* Adds the bounds that `neighbour` has on a dimension: lower ones for sign 1, and the values just
 * past upper ones for sign -1. They are rewritten for `body` through its outer dimensions. */
static void add_bounds(candidates *list, draft *d, const embedding *e, int body, int neighbour,
                       int dimension, int sign) {
  const mz_set *domain = &d->nest->bodies[neighbour].domain;
  if (domain->count == 0)
    return;
  const mz_matrix *rows = &domain->parts[0].inequalities;
  int column = 1 + domain->parameters + dimension;
  for (int r = 0; r < rows->rows && list->count < MAX_CANDIDATES - 3; r++) {
    const int64_t *row = mz_matrix_row(rows, r);
    bool is_bound = row[column] == sign;
    for (int inner = column + 1; inner < rows->columns; inner++)
      is_bound &= row[inner] == 0;
    if (!is_bound)
      continue;
    form fixed = mz_form_from_row(row, domain->parameters, 0), place = mz_form_constant(sign < 0);
    mz_form_add_multiple(d, &place, &fixed, -sign);
    for (int outer = 0; outer < dimension; outer++)
      mz_form_add_multiple(d, &place, &mz_embedding_forms(e, outer)[body],
                           -sign * row[1 + domain->parameters + outer]);
    /* Just before the loop, the body is not in the way of the full tiles that start with it. */
    if (sign > 0 && mz_form_uses(&place, FIRST_DIMENSION, FIRST_FLOOR)) {
      list->places[list->count] = place;
      list->places[list->count++].at[0]--;
    }
    list->places[list->count++] = place;
  }
}

static void list_candidates(candidates *list, draft *d, const embedding *e, const group *g,
                            int position, int dimension) {
  int body = g->bodies[position], depth = mz_draft_depth(d, body);
  list->count = 0;
  for (int step = -1; step <= 1; step += 2)
    for (int k = position + step; k >= 0 && k < g->count; k += step)
      if (mz_draft_depth(d, g->bodies[k]) > dimension &&
          mz_bodies_share_loops(d, body, g->bodies[k], depth)) {
        add_bounds(list, d, e, body, g->bodies[k], dimension, step);
        break;
      }
  if (depth > 0)
    list->places[list->count++] = mz_form_dimension(depth - 1);
  list->places[list->count++] = mz_form_constant(0);
}

/* Whether the dependences between the body at `position` and those already placed go forwards. */
static bool fits(draft *d, const form *times, const group *g, int position, int dimension) {
  int body = g->bodies[position];
  for (int k = 0; k < d->nest->dependence_count; k++) {
    const mz_dependence *dependence = &d->nest->dependences[k];
    int other = dependence->source == body ? dependence->target : dependence->source;
    if ((dependence->source == body || dependence->target == body) && mz_group_has(g, other) &&
        (other <= body || mz_draft_depth(d, other) > dimension) &&
        mz_least_distance(d, dependence, &times[dependence->source], &times[dependence->target]) <
            0)
      return false;
  }
  return true;
}

/* Places the bodies from `position` on. Without `trials`, each takes its first candidate. */
static bool place(embedding *e, draft *d, const group *g, int position, int dimension,
                  int *trials) {
  while (position < g->count && mz_draft_depth(d, g->bodies[position]) > dimension)
    position++;
  if (position == g->count)
    return true;
  candidates *list = malloc(sizeof *list);
  if (!list) {
    mz_draft_fail(d, MZ_NO_MEMORY);
    return false;
  }
  list_candidates(list, d, e, g, position, dimension);
  form *times = mz_embedding_forms(e, dimension);
  bool placed = false;
  for (int k = 0; k < list->count && !placed && (!trials || (*trials)-- > 0); k++) {
    times[g->bodies[position]] = list->places[k];
    placed = (!trials || fits(d, times, g, position, dimension)) &&
             place(e, d, g, position + 1, dimension, trials);
  }
  free(list);
  return placed;
}

bool mz_embedding_init(embedding *e, draft *d, const group *g, int depth, bool search) {
  *e = (embedding){depth, d->nest->body_count, NULL};
  e->forms = calloc((size_t)depth * e->body_count + 1, sizeof *e->forms);
  if (!e->forms) {
    mz_draft_fail(d, MZ_NO_MEMORY);
    return false;
  }
  for (int dimension = 0; dimension < depth; dimension++) {
    for (int k = 0; k < g->count; k++)
      if (mz_draft_depth(d, g->bodies[k]) > dimension)
        mz_embedding_forms(e, dimension)[g->bodies[k]] = mz_form_dimension(dimension);
    int trials = MAX_TRIALS;
    if (dimension < mz_group_depth(d, g) && !(search && place(e, d, g, 0, dimension, &trials)))
      place(e, d, g, 0, dimension, NULL);
  }
  return true;
}

void mz_embedding_clear(embedding *e) { free(e->forms); }
