#include "fme/projection/lp.h"

fme_minimizer fme_minimizer_new(fme_group *group, fme_ctx *ctx) {
  return (fme_minimizer){
      .group = group, .count = group->inequalities.count, .simplex = fme_simplex_unallocated(ctx)};
}

void fme_minimizer_clear(fme_minimizer *minimizer) {
  fme_free(minimizer->classes, minimizer->simplex.ctx);
  fme_simplex_clear(&minimizer->simplex);
}

static fme_status visit_inequality(fme_minimizer *m, slong i) {
  bool found = false;
  if (m->phase == FME_LOADING) {
    m->classes[i] = FME_NEEDED;
    return fme_simplex_add_inequality(&m->simplex, fme_row(&m->group->inequalities, i));
  }
  if (m->phase == FME_FINDING_EQUATIONS) {
    if (i == 0)
      fme_simplex_forget_variables(&m->simplex);
    FME_TRY(fme_simplex_is_tight(&found, &m->simplex, i));
    m->classes[i] = found ? FME_IMPLICIT_EQUATION : FME_NEEDED;
    m->tight += found;
  } else {
    FME_TRY(fme_simplex_prune(&found, &m->simplex, i));
    m->classes[i] = found ? FME_REDUNDANT : FME_NEEDED;
    m->dropped += found;
  }
  return FME_OK;
}

fme_status fme_minimizer_run(fme_minimizer *m, uint64_t until) {
  fme_ctx *ctx = m->simplex.ctx;
  if (!m->classes) {
    FME_RESERVE(m->classes, m->count, ctx);
    FME_TRY(fme_simplex_reset(&m->simplex, m->group->inequalities.width - 1));
  }
  while (m->phase != FME_MINIMIZED && ctx->work <= until) {
    fme_report(ctx, m->phase == FME_PRUNING ? "redundancy" : "feasibility", m->next, m->count,
               m->count - m->dropped);
    FME_TRY(visit_inequality(m, m->next++));
    if (fme_simplex_is_empty(&m->simplex) || (m->next == m->count && m->tight > 0))
      m->phase = FME_MINIMIZED;
    else if (m->next == m->count)
      m->phase++;
    m->next = m->next == m->count ? 0 : m->next;
  }
  return FME_OK;
}

fme_status fme_minimizer_apply(fme_minimizer *m, fme_elimination *job) {
  fme_group *group = m->group;
  assert(m->phase == FME_MINIMIZED && m->count == group->inequalities.count);
  job->empty = fme_simplex_is_empty(&m->simplex);
  for (slong i = 0; m->tight > 0 && i < m->count; i++)
    if (m->classes[i] == FME_IMPLICIT_EQUATION)
      FME_TRY(fme_rows_append(&group->equations, fme_row(&group->inequalities, i), job->ctx));
  if (job->empty || m->tight > 0)
    return FME_OK;
  fme_rows_filter(&group->inequalities, m->classes, job->ctx);
  group->minimal = true;
  return fme_record_level(job, group, &group->inequalities, 0, 0);
}
