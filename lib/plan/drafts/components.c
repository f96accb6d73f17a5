/* The strongly connected components of the dependences, which say where loops may be distributed.
 */
#include "plan/drafts/distance.h"

#include <assert.h>
#include <stdlib.h>

typedef struct {
  uint64_t words[MAX_BODIES / 64];
} body_set;

static bool has(const body_set *set, int body) { return set->words[body / 64] >> body % 64 & 1; }

static void insert(body_set *set, int body) { set->words[body / 64] |= UINT64_C(1) << body % 64; }

static void join_scalar_users(body_set *reaches, const mz_nest *nest, const group *g, int depth) {
  for (int array = 0; array < nest->array_count; array++) {
    int first = -1;
    for (int k = 0; nest->arrays[array].private_depth >= depth && k < g->count; k++) {
      const mz_body *body = &nest->bodies[g->bodies[k]];
      for (int a = 0; a < body->access_count; a++)
        if (body->accesses[a].array == array) {
          first = first < 0 ? g->bodies[k] : first;
          insert(&reaches[first], g->bodies[k]);
          insert(&reaches[g->bodies[k]], first);
        }
    }
  }
}

static void find_paths(body_set *reaches, draft *d, const group *g) {
  form zero = {{0}};
  for (int k = 0; k < d->nest->dependence_count; k++) {
    const mz_dependence *dependence = &d->nest->dependences[k];
    if (dependence->source != dependence->target && mz_dependence_is_within(dependence, g) &&
        mz_least_distance(d, dependence, &zero, &zero) != NO_PAIRS)
      insert(&reaches[dependence->source], dependence->target);
  }
  for (int via = 0; via < g->count; via++)
    for (int from = 0; from < g->count; from++)
      if (has(&reaches[g->bodies[from]], g->bodies[via]))
        for (int word = 0; word < MAX_BODIES / 64; word++)
          reaches[g->bodies[from]].words[word] |= reaches[g->bodies[via]].words[word];
}

/* Whether everything that must come before `body` has its number. */
static bool is_ready(int body, const body_set *reaches, const group *g, const int *component) {
  for (int k = 0; k < g->count; k++) {
    int other = g->bodies[k];
    if (component[other] < 0 && has(&reaches[other], body) && !has(&reaches[body], other))
      return false;
  }
  return true;
}

int mz_find_components(int *component, draft *d, const group *g, int joining_depth) {
  body_set *reaches = calloc((size_t)d->nest->body_count, sizeof *reaches);
  for (int k = 0; k < g->count; k++)
    component[g->bodies[k]] = reaches ? -1 : 0;
  if (!reaches) {
    mz_draft_fail(d, MZ_NO_MEMORY);
    return 1;
  }
  for (int k = 0; k < g->count; k++)
    insert(&reaches[g->bodies[k]], g->bodies[k]);
  join_scalar_users(reaches, d->nest, g, joining_depth);
  find_paths(reaches, d, g);

  int count = 0;
  for (int k = 0; k < g->count; k++) {
    int body = g->bodies[k];
    if (component[body] >= 0 || !is_ready(body, reaches, g, component))
      continue;
    for (int other = 0; other < g->count; other++)
      if (has(&reaches[body], g->bodies[other]) && has(&reaches[g->bodies[other]], body))
        component[g->bodies[other]] = count;
    count++;
    k = -1;
  }
  for (int k = 0; k < g->count; k++)
    assert(component[g->bodies[k]] >= 0 && component[g->bodies[k]] < count);
  free(reaches);
  return count;
}

group mz_component_members(const group *g, const int *component, int first, int end) {
  group members = {0};
  for (int k = 0; k < g->count; k++)
    if (component[g->bodies[k]] >= first && component[g->bodies[k]] < end)
      members.bodies[members.count++] = g->bodies[k];
  return members;
}
