/* The projections of the interface: each runs one elimination and arranges its rows. */
#include "fme/base/system.h"
#include "fme/projection/elimination.h"

typedef struct {
  fme_elimination job;
  fme_key *keys;
  slong *order; /* the system's column for each of the job's */
  slong *sizes; /* scratch, one for each column */
} projection;

static fme_status finish(projection *p, fme_status status) {
  fme_free(p->keys, p->job.ctx);
  fme_free(p->order, p->job.ctx);
  fme_free(p->sizes, p->job.ctx);
  fme_elimination_clear(&p->job);
  return status;
}

/* Appends a row without its first `skipped` variables, into room that is reserved. With `order`,
 * the other variables return to their own columns. */
static inline void put_row(fme_matrix *out, const fmpz *row, slong width, slong skipped,
                           const slong *order) {
  assert((out->rows + 1) * out->columns <= out->capacity);
  fmpz *copy = fme_matrix_row(out, out->rows++);
  if (order) {
    memset(copy, 0, width * sizeof *copy);
    for (slong column = skipped + 1; column < width; column++)
      fmpz_init_set(copy + order[column], row + column);
  } else {
    fme_vec_init_set(copy + 1, row + 1 + skipped, width - 1 - skipped);
  }
  fmpz_init_set(copy, row);
}

static fme_status put_equations(fme_matrix *out, const fme_rows *equations, slong skipped,
                                const slong *order) {
  slong first = 0;
  while (first < equations->count &&
         fme_vec_lead(fme_row(equations, first), equations->width) <= skipped)
    first++;
  if (first < equations->count)
    FME_TRY(fme_matrix_reserve(out, equations->count - first));
  for (slong i = first; i < equations->count; i++)
    put_row(out, fme_row(equations, i), equations->width, skipped, order);
  return FME_OK;
}

/* Writes all of the job's rows that do not use the first `skipped` variables. */
static fme_status put_all(fme_system *out, projection *p, slong skipped, const slong *order) {
  const fme_rows *rows = &p->job.inequalities;
  slong variables = rows->width - 1 - (order ? 0 : skipped);
  if (p->job.empty)
    return fme_system_set_contradiction(out, variables);
  fme_system_reset(out, variables);
  FME_TRY(fme_rows_sort(&p->keys, rows, p->job.ctx));
  FME_TRY(put_equations(&out->equations, &p->job.equations, skipped, order));
  FME_TRY(fme_matrix_reserve(&out->inequalities, rows->count));
  for (slong i = 0; i < rows->count; i++)
    put_row(&out->inequalities, p->keys[i].row, rows->width, skipped, order);
  return FME_OK;
}

/* Puts the eliminated variables first; both they and the others stay in their order. */
static fme_status order_columns(projection *p, slong total, const slong *variables, slong count) {
  FME_RESERVE(p->order, total + 1, p->job.ctx);
  FME_RESERVE(p->sizes, total + 1, p->job.ctx);
  slong *eliminated = memset(p->sizes, 0, (total + 1) * sizeof *p->sizes);
  for (slong k = 0; k < count; k++)
    if (variables[k] < 1 || variables[k] > total || eliminated[variables[k]]++)
      return FME_BAD_INPUT;
  p->order[0] = 0;
  for (slong column = 1, front = 1, back = count + 1; column <= total; column++)
    p->order[eliminated[column] ? front++ : back++] = column;
  return FME_OK;
}

static fme_status project(projection *p, fme_system *out, const fme_system *system,
                          const slong *variables, bool keep_columns) {
  slong count = p->job.eliminated;
  if (count < 0 || !fme_system_is_valid(system))
    return FME_BAD_INPUT;
  if (count > 0)
    FME_TRY(order_columns(p, system->variables, variables, count));
  FME_TRY(fme_elimination_run(&p->job, system, p->order));
  return put_all(out, p, count, keep_columns ? p->order : NULL);
}

fme_status fme_project(fme_system *out, const fme_system *system, const slong *variables,
                       slong count, fme_ctx *ctx) {
  projection p = {.job = {.ctx = ctx, .eliminated = count}};
  return finish(&p, project(&p, out, system, variables, false));
}

fme_status fme_eliminate(fme_system *out, const fme_system *system, const slong *variables,
                         slong count, fme_ctx *ctx) {
  projection p = {.job = {.ctx = ctx, .eliminated = count}};
  return finish(&p, project(&p, out, system, variables, true));
}

fme_status fme_minimize(fme_system *out, const fme_system *system, fme_ctx *ctx) {
  return fme_project(out, system, NULL, 0, ctx);
}

static projection of_all_levels(const fme_system *system, fme_ctx *ctx) {
  return (projection){.job = {.ctx = ctx, .eliminated = system->variables - 1, .all_levels = true}};
}

fme_status fme_projected_representation(fme_system *out, const fme_system *system, fme_ctx *ctx) {
  projection p = of_all_levels(system, ctx);
  fme_status status = fme_elimination_run(&p.job, system, NULL);
  return finish(&p, status == FME_OK ? put_all(out, &p, 0, NULL) : status);
}

/* Counts the inequalities of each level, and checks that their copies fit the budgets. */
static fme_status size_levels(projection *p, slong variables) {
  const fme_rows *rows = &p->job.inequalities;
  fme_ctx *ctx = p->job.ctx;
  FME_RESERVE(p->sizes, variables + 1, ctx);
  memset(p->sizes, 0, (variables + 1) * sizeof *p->sizes);
  for (slong i = 0; i < rows->count; i++) {
    p->sizes[p->job.first_levels[p->keys[i].index]]++;
    p->sizes[p->keys[i].lead]--;
  }
  size_t entries = 0;
  for (slong level = 0; level < variables; level++) {
    p->sizes[level + 1] += p->sizes[level];
    slong equations = FLINT_MIN(p->job.equations.count, variables - level);
    entries += (p->sizes[level] + equations) * (rows->width - level);
  }
  size_t bytes = entries * sizeof(fmpz) + rows->big_bytes;
  FME_TRY(fme_hold(ctx, bytes));
  fme_release(ctx, bytes);
  return fme_charge(ctx, entries);
}

static fme_status put_levels(fme_system *levels, projection *p) {
  const fme_rows *rows = &p->job.inequalities;
  slong variables = rows->width - 1;
  if (p->job.empty) {
    for (slong level = 0; level < variables; level++)
      FME_TRY(fme_system_set_contradiction(&levels[level], variables - level));
    return FME_OK;
  }
  FME_TRY(fme_rows_sort(&p->keys, rows, p->job.ctx));
  FME_TRY(size_levels(p, variables));
  for (slong level = 0, first = 0; level < variables; level++) {
    fme_matrix *out = &levels[level].inequalities;
    fme_system_reset(&levels[level], variables - level);
    FME_TRY(put_equations(&levels[level].equations, &p->job.equations, level, NULL));
    FME_TRY(fme_matrix_reserve(out, p->sizes[level]));
    while (first < rows->count && p->keys[first].lead <= level)
      first++;
    for (slong i = first; out->rows < p->sizes[level]; i++)
      if (p->job.first_levels[p->keys[i].index] <= level)
        put_row(out, p->keys[i].row, rows->width, level, NULL);
  }
  return FME_OK;
}

fme_status fme_levels(fme_system *levels, const fme_system *system, fme_ctx *ctx) {
  projection p = of_all_levels(system, ctx);
  fme_status status = fme_elimination_run(&p.job, system, NULL);
  return finish(&p, status == FME_OK ? put_levels(levels, &p) : status);
}
