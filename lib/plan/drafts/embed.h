/* Places the bodies of an imperfect nest in one space of iterations. A body's own loops keep their
 * positions, so sibling loops fuse. For each loop that it lacks, a body gets the iteration in which
 * it runs: the division of an LU factorisation, say, runs at k = j. */
#ifndef MOTZKIN_PLAN_DRAFTS_EMBED_H
#define MOTZKIN_PLAN_DRAFTS_EMBED_H

#include "plan/drafts/draft.h"

/* For each dimension below `depth`, a form for each body of the nest. */
typedef struct {
  int depth, body_count;
  form *forms;
} embedding;

static inline form *mz_embedding_forms(const embedding *e, int dimension) {
  return e->forms + (size_t)dimension * e->body_count;
}

/* Puts each body before the start of the loop after it, or just past the end of the loop before it.
 * With `search`, other places are tried where they let a dimension reverse no dependence. Returns
 * false only without memory. */
bool mz_embedding_init(embedding *e, draft *d, const group *g, int depth, bool search);
void mz_embedding_clear(embedding *e);

#endif
