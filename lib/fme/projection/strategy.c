/* The choice between the test cone and the simplex.
 *
 * The test cone is faster by orders of magnitude, unless the generators are too many, and that
 * shows only by trying. So at first the double description is interleaved with minimisation by the
 * simplex. If the simplex finishes first, the cost of its redundancy tests predicts that of each
 * elimination step. Before a step, the double description is tried again with a budget in
 * proportion to that prediction. Budgets grow geometrically, so a wrong guess loses a constant
 * factor. */
#include "fme/projection/lp.h"
#include "fme/simplex/guess_empty.h"

/* Up to this many inequalities, the simplex is done before a double description has started. */
enum { FEW_INEQUALITIES = 3 };
/* Even a cube has thousands of vertices from here on. */
enum { MANY_COLUMNS = 12 };

static const uint64_t least_turn = 10000;

static bool is_tiny(const fme_rows *rows) {
  return rows->count <= FEW_INEQUALITIES || rows->width == 2;
}

/* The work that a double description may take, to save a step by the simplex. A step that adds
 * inequalities makes all later steps dearer too, so it weighs more. Before the first step, the
 * worst-case growth is the only sign of that. */
static uint64_t step_budget(const fme_group *group, slong rows, fme_step step) {
  double pairs = (double)step.lower * (double)step.upper;
  double weight = group->growing                                        ? 32
                  : !group->minimal && fme_step_growth(step) > rows / 4 ? 4
                                                                        : 0.5;
  double budget =
      weight * pairs * (double)rows * (double)group->test_work + (double)group->lp_work / 2;
  return budget < 1e18 ? (uint64_t)budget : UINT64_C(1) << 60;
}

typedef struct {
  fme_competitor competitor;
  fme_elimination *job;
  fme_minimizer minimizer;
  fme_status status; /* of the minimizer */
  slong length;      /* of a row, on average */
  uint64_t started, head_start, generator_work;
} race;

static void run_minimizer(race *r, uint64_t until) {
  fme_group *group = r->minimizer.group;
  uint64_t before = r->job->ctx->work, count = r->minimizer.count;
  r->status = fme_minimizer_run(&r->minimizer, until);
  group->lp_work += r->job->ctx->work - before;
  group->test_work = 1 + group->lp_work / (count * count);
}

/* Whether minimisation left the system much as it was, so that a double description would gain
 * nothing by starting again from the result. */
static bool changes_little(const fme_minimizer *m) {
  return !fme_simplex_is_empty(&m->simplex) && m->tight == 0 && m->dropped <= m->count / 8;
}

static bool holds_at_origin(const fme_rows *rows) {
  for (slong i = 0; i < rows->count; i++)
    if (fme_sign(fme_row(rows, i)) < 0)
      return false;
  return true;
}

/* The total work that the simplex should have had by now. It gets at least as much as the double
 * description where it is likely to win: while the set may be empty, and on sparse inequalities in
 * many dimensions. Otherwise it gets a quarter, since finishing gives it only the first level. It
 * needs at least a pass over the tableau for each inequality, so it gets far less until that much
 * has been spent. */
static uint64_t lp_due(const race *r) {
  const fme_minimizer *m = &r->minimizer;
  const fme_rows *rows = &m->group->inequalities;
  uint64_t work = r->generator_work - r->head_start + least_turn;
  if (m->phase == FME_LOADING && m->next < 4 * rows->width && !holds_at_origin(rows))
    return rows->width >= MANY_COLUMNS ? 4 * work : work;
  if (rows->width >= MANY_COLUMNS - 2 && 3 * r->length <= rows->width)
    return work;
  return work / (work < (uint64_t)m->count * m->count * rows->width ? 32 : 4);
}

static bool take_turn(fme_competitor *competitor) {
  race *r = (race *)competitor;
  fme_minimizer *m = &r->minimizer;
  fme_ctx *ctx = r->job->ctx;
  r->generator_work = ctx->work - r->started - m->group->lp_work;
  if (m->phase == FME_MINIMIZED)
    return false;
  uint64_t due = lp_due(r);
  if (due > m->group->lp_work)
    run_minimizer(r, ctx->work + due - m->group->lp_work);
  competitor->at = ctx->work + FLINT_MAX(least_turn, r->generator_work / 8);
  if (r->status != FME_OK || m->phase != FME_MINIMIZED)
    return r->status == FME_OK;
  uint64_t budget =
      step_budget(m->group, m->count, fme_next_step(r->job, m->group, &m->group->inequalities));
  competitor->at = ctx->work + budget;
  return changes_little(m) && budget > r->generator_work / 2;
}

/* The double description runs alone for about the work of filling a tableau, which is far more once
 * its numbers outgrow a word. */
static void set_head_start(race *r, const fme_rows *rows) {
  slong length = 0;
  for (slong i = 0; i < rows->count * rows->width; i++)
    length += rows->entries[i] != 0;
  r->length = length /= rows->count;
  ulong bits = fme_bit_length(fme_vec_magnitude(rows->entries, rows->count * rows->width));
  r->head_start = (3 * least_turn + 8 * rows->count * rows->width +
                   FLINT_MIN(rows->count, 2 * length) * length * length) *
                  (bits * length > FLINT_BITS ? 12 : 1);
  r->competitor.at = r->job->ctx->work + r->head_start;
}

/* The double description is slow to find that a large system is empty. If the floating-point
 * heuristic suspects it, the simplex first loads the inequalities that seem to conflict. */
static fme_status try_empty(race *r, fme_rows *rows) {
  bool likely = false;
  if (rows->count * rows->width >= 150 && rows->count > rows->width && !holds_at_origin(rows))
    FME_TRY(fme_guess_empty(&likely, rows, r->job->ctx));
  for (slong k = 0; likely && k < rows->width && r->minimizer.phase == FME_LOADING; k++) {
    run_minimizer(r, r->job->ctx->work);
    FME_TRY(r->status);
  }
  return FME_OK;
}

static fme_status run_race(bool *done, race *r, fme_group *group) {
  fme_ctx *ctx = r->job->ctx;
  group->lp_work = group->failed_budget = 0;
  FME_TRY(try_empty(r, &group->inequalities));
  if (fme_method_chooses(ctx->method) && !is_tiny(&group->inequalities) &&
      r->minimizer.phase != FME_MINIMIZED) {
    set_head_start(r, &group->inequalities);
    FME_TRY(fme_balas_eliminate(done, r->job, group, &r->competitor));
  }
  if (*done || r->status != FME_OK)
    return r->status;
  run_minimizer(r, UINT64_MAX);
  FME_TRY(r->status);
  group->failed_budget = changes_little(&r->minimizer) ? r->generator_work : 0;
  return fme_minimizer_apply(&r->minimizer, r->job);
}

static fme_status minimize(bool *done, fme_elimination *job, fme_group *group) {
  race r = {.competitor.turn = take_turn,
            .job = job,
            .minimizer = fme_minimizer_new(group, job->ctx),
            .started = job->ctx->work};
  fme_status status = run_race(done, &r, group);
  fme_minimizer_clear(&r.minimizer);
  return status;
}

static void swap_with_earlier(fme_group *group) {
  fme_rows rows = group->inequalities;
  if (group->earlier.count == 0)
    return;
  group->inequalities = group->earlier;
  group->earlier = rows;
  group->unused_columns = 0;
}

static fme_status retry_generators(bool *done, fme_elimination *job, fme_group *group,
                                   uint64_t budget) {
  swap_with_earlier(group);
  FME_TRY(fme_balas_eliminate(done, job, group, &(fme_competitor){job->ctx->work + budget, NULL}));
  swap_with_earlier(group);
  group->failed_budget = budget;
  return FME_OK;
}

static fme_status step_by_simplex(fme_elimination *job, fme_group *group, fme_step step) {
  fme_ctx *ctx = job->ctx;
  const fme_rows *rows = &group->inequalities;
  slong old = rows->count, pairs = step.lower * step.upper;
  bool keep = fme_method_chooses(ctx->method) && group->earlier.count == 0 &&
              fme_step_growth(step) > old / 8;
  if (keep)
    FME_TRY(fme_rows_append_all(&group->earlier, rows, ctx));
  uint64_t before = ctx->work;
  FME_TRY(fme_lp_eliminate(job, group, step));
  group->recorded = group->variables[step.column];
  group->lp_work += ctx->work - before;
  group->growing = rows->count > old + old / 4;
  if (pairs > old)
    group->test_work = 1 + (ctx->work - before) / pairs / old;
  if (rows->count <= group->earlier.count)
    fme_rows_truncate(&group->earlier, 0, ctx);
  return FME_OK;
}

static fme_status eliminate(bool *done, fme_elimination *job, fme_group *group, fme_step step) {
  uint64_t budget = step_budget(group, group->inequalities.count, step);
  if (fme_method_chooses(job->ctx->method) && step.lower * step.upper > 0 &&
      !is_tiny(&group->inequalities) && budget > FLINT_MAX(least_turn, 4 * group->failed_budget))
    FME_TRY(retry_generators(done, job, group, budget));
  return *done ? FME_OK : step_by_simplex(job, group, step);
}

fme_status fme_advance(bool *done, fme_elimination *job, fme_group *group) {
  if (job->ctx->method == FME_METHOD_BALAS)
    return fme_balas_eliminate(done, job, group, NULL);
  if (!group->minimal && group->inequalities.count == 1) {
    group->minimal = true;
    FME_TRY(fme_record_level(job, group, &group->inequalities, 0, 0));
  }
  if (!group->minimal)
    return minimize(done, job, group);
  fme_step step = fme_next_step(job, group, &group->inequalities);
  *done = step.column == 0;
  return *done ? fme_record_last(job, group, &group->inequalities)
               : eliminate(done, job, group, step);
}
