/* Copying a group's constraints into the result, on the columns of the whole system. */
#include "fme/projection/elimination.h"

static fme_status append_widened(fme_rows *out, const fme_group *group, const fmpz *row,
                                 slong width, fme_ctx *ctx) {
  FME_TRY(fme_rows_push(out, ctx));
  fmpz *wide = fme_last_row(out);
  for (slong column = 0; column < width; column++)
    fmpz_init_set(wide + group->variables[column], row + column);
  return fme_charge(ctx, out->width);
}

static fme_status record(fme_elimination *job, const fme_group *group, const fme_rows *rows,
                         slong first, slong level) {
  FME_RESERVE(job->first_levels, job->inequalities.count + rows->count - first, job->ctx);
  for (slong i = first; i < rows->count; i++) {
    const fmpz *row = fme_row(rows, i);
    if (fme_vec_lead(row, rows->width) == rows->width)
      continue;
    job->first_levels[job->inequalities.count] = level;
    FME_TRY(append_widened(&job->inequalities, group, row, rows->width, job->ctx));
  }
  return FME_OK;
}

fme_status fme_record_level(fme_elimination *job, const fme_group *group, const fme_rows *rows,
                            slong first, slong level) {
  bool wanted = job->all_levels && (level == 0 || level > group->recorded);
  return wanted ? record(job, group, rows, first, level) : FME_OK;
}

fme_status fme_record_last(fme_elimination *job, const fme_group *group, const fme_rows *rows) {
  return job->all_levels ? FME_OK : record(job, group, rows, 0, 0);
}

fme_status fme_record_equations(fme_elimination *job, const fme_group *group) {
  const fme_rows *equations = &group->equations;
  for (slong i = 0; i < equations->count; i++)
    FME_TRY(
        append_widened(&job->equations, group, fme_row(equations, i), equations->width, job->ctx));
  return FME_OK;
}
