/* Groups of bodies, and the loop structure that they come from. */
#include "plan/drafts/draft.h"

#include <assert.h>

group mz_group_all(const draft *d) {
  group all = {0};
  while (d->status == MZ_OK && all.count < d->nest->body_count) {
    all.bodies[all.count] = (short)all.count;
    all.count++;
  }
  return all;
}

int mz_group_depth(const draft *d, const group *g) {
  int depth = 0;
  for (int k = 0; k < g->count; k++)
    if (mz_draft_depth(d, g->bodies[k]) > depth)
      depth = mz_draft_depth(d, g->bodies[k]);
  return depth;
}

bool mz_group_has(const group *g, int body) {
  for (int k = 0; k < g->count; k++)
    if (g->bodies[k] == body)
      return true;
  return false;
}

static int loop_at(const draft *d, int body, int depth) {
  return depth < mz_draft_depth(d, body) ? d->nest->bodies[body].loops[depth] : -1;
}

bool mz_bodies_share_loops(const draft *d, int a, int b, int depth) {
  for (int outer = 0; outer < depth; outer++)
    if (loop_at(d, a, outer) != loop_at(d, b, outer))
      return false;
  return true;
}

group mz_group_take_loop(const draft *d, const group *g, int depth, int *next) {
  assert(*next < g->count);
  group run = {0};
  int loop = loop_at(d, g->bodies[*next], depth);
  while (*next < g->count && loop_at(d, g->bodies[*next], depth) == loop)
    run.bodies[run.count++] = g->bodies[(*next)++];
  return run;
}

void mz_draft_push_own_order(draft *d, const group *g, int depth, leaf_action *finish, void *data) {
  for (int next = 0, position = 0; next < g->count; position++) {
    group run = mz_group_take_loop(d, g, depth, &next);
    if (run.count < g->count)
      mz_draft_push_constant(d, &run, position);
    if (loop_at(d, run.bodies[0], depth) >= 0) {
      mz_draft_push_dimension(d, &run, depth);
      mz_draft_push_own_order(d, &run, depth + 1, finish, data);
      continue;
    }
    if (finish)
      finish(d, &run, data);
    for (int k = 0; run.count > 1 && k < run.count; k++)
      mz_draft_push_constant(d, &(group){1, {run.bodies[k]}}, k);
  }
}
