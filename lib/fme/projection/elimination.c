/* The driver: it substitutes equations, splits groups, and advances each until it is projected. */
#include "fme/projection/elimination.h"

#include "fme/base/echelon.h"
#include "fme/base/system.h"
#include "fme/projection/challenger.h"

static void drop_group(fme_elimination *job) {
  fme_group *group = job->pending;
  job->pending = group->next;
  fme_group_free(group, job->ctx);
}

void fme_elimination_clear(fme_elimination *job) {
  while (job->pending)
    drop_group(job);
  fme_rows_clear(&job->equations, job->ctx);
  fme_rows_clear(&job->inequalities, job->ctx);
  fme_free(job->first_levels, job->ctx);
}

/* Each equation removes its first variable from the group, and moves to the result. */
static fme_status substitute_equations(fme_elimination *job, fme_group *group) {
  fme_rows *equations = &group->equations;
  if (equations->count > 0) {
    FME_TRY(fme_echelon_form(equations, &job->empty, job->ctx));
    FME_TRY(fme_echelon_substitute(&group->inequalities, equations, job->ctx));
    FME_TRY(fme_record_equations(job, group));
    fme_rows_truncate(equations, 0, job->ctx);
  }
  fme_rows_drop_constants(&group->inequalities, &job->empty, job->ctx);
  return FME_OK;
}

/* Stops early, and sets `challenge`, at a group that should get a rival. */
static fme_status project_group(bool *challenge, fme_elimination *job, fme_group *group) {
  for (bool done = false; !job->empty && (!done || group->equations.count > 0);) {
    bool split = done = false;
    if (!group->minimal)
      FME_TRY(substitute_equations(job, group));
    if (job->empty || group->inequalities.count == 0)
      break;
    if (group->inequalities.count > 1)
      FME_TRY(fme_group_split(&split, job, group));
    *challenge =
        !split && !job->challenged && !group->minimal && fme_is_worth_challenging(job, group);
    if (split || *challenge)
      break;
    FME_TRY(fme_advance(&done, job, group));
  }
  return FME_OK;
}

/* Projects the pending groups before `end`, but stops once the first should get a rival. */
static fme_status project_pending(fme_elimination *job, const fme_group *end) {
  for (bool challenge = false; job->pending != end && !job->empty && !challenge;) {
    fme_group *group = job->pending;
    job->pending = group->next;
    fme_status status = project_group(&challenge, job, group);
    if (challenge)
      job->pending = group;
    else
      fme_group_free(group, job->ctx);
    FME_TRY(status);
  }
  return FME_OK;
}

/* Races the elimination of the first pending group and its parts. If the rival wins, all that the
 * elimination has recorded is taken back. */
static fme_status race(fme_challenger *challenger, fme_elimination *job) {
  const fme_group *end = job->pending->next;
  slong equations = job->equations.count, inequalities = job->inequalities.count;
  fme_rival *rival = &challenger->rival;
  FME_TRY(fme_challenger_init(challenger, job, job->pending));
  if (job->ctx->method == FME_METHOD_HULL) {
    FME_TRY(fme_rival_finish(rival));
  } else {
    job->challenged = true;
    fme_race_begin(rival, job->ctx);
    FME_TRY(fme_race_end(rival, project_pending(job, end)));
    job->challenged = false;
  }
  if (rival->state != FME_RIVAL_WON)
    return FME_OK;
  while (job->pending != end)
    drop_group(job);
  fme_rows_truncate(&job->equations, equations, job->ctx);
  fme_rows_truncate(&job->inequalities, inequalities, job->ctx);
  return fme_challenger_apply(challenger, job);
}

static fme_status project_all(fme_elimination *job) {
  FME_TRY(project_pending(job, NULL));
  while (job->pending && !job->empty) {
    fme_challenger challenger = {0};
    fme_status status = race(&challenger, job);
    fme_challenger_clear(&challenger, job->ctx);
    FME_TRY(status);
    FME_TRY(project_pending(job, NULL));
  }
  return FME_OK;
}

static fme_status load_rows(fme_rows *rows, const fme_matrix *matrix, const slong *order,
                            fme_ctx *ctx) {
  if (!order)
    return fme_rows_append_primitive(rows, matrix, ctx);
  for (slong i = 0; i < matrix->rows; i++) {
    FME_TRY(fme_rows_push(rows, ctx));
    fmpz *row = fme_last_row(rows);
    for (slong column = 0; column < rows->width; column++)
      fmpz_init_set(row + column, fme_matrix_row(matrix, i) + order[column]);
    fme_vec_make_primitive(row, rows->width, ctx);
  }
  return fme_charge(ctx, 0);
}

static fme_status load(fme_elimination *job, const fme_system *system, const slong *order) {
  slong width = job->equations.width = job->inequalities.width = system->variables + 1;
  FME_TRY(fme_group_new(job, width));
  for (slong column = 0; column < width; column++)
    job->pending->variables[column] = column;
  FME_TRY(load_rows(&job->pending->equations, &system->equations, order, job->ctx));
  return load_rows(&job->pending->inequalities, &system->inequalities, order, job->ctx);
}

/* The naive method and Kohler's drop constant combinations unread, so the simplex tests for
 * emptiness first. */
static fme_status run_with_histories(fme_elimination *job, const fme_system *system) {
  FME_TRY(fme_is_empty(&job->empty, system, job->ctx));
  if (job->empty)
    return FME_OK;
  FME_TRY(substitute_equations(job, job->pending));
  return fme_history_eliminate(job, job->pending, job->ctx->method == FME_METHOD_KOHLER);
}

fme_status fme_elimination_run(fme_elimination *job, const fme_system *system, const slong *order) {
  if (!fme_system_is_valid(system))
    return FME_BAD_INPUT;
  FME_TRY(load(job, system, order));
  if (!fme_method_is_minimal(job->ctx->method))
    return run_with_histories(job, system);
  FME_TRY(project_all(job));
  /* Hidden equations were found after the earlier ones had been reduced. */
  return job->empty ? FME_OK : fme_echelon_form(&job->equations, &job->empty, job->ctx);
}
