/* Algorithms 6 and 7, with the test cone as zero sets.
 *
 * The test cone is the polar of the homogenised polyhedron: its constraints are the polyhedron's
 * generators and its extreme rays are the facets. Eliminating a variable intersects it with the
 * hyperplane on which that coefficient is zero, so a combination of two facets passes the rank test
 * of Algorithm 5 exactly if they are adjacent. One double description serves every level. */
#include "double_description.h"
#include "elimination.h"

typedef struct {
  fme_dd dd;
  fme_cone test_cone;
  uint64_t *common; /* scratch: a set of inequalities */
} balas;

/* An inequality that is tight on every generator is an equation. */
static fme_status find_equations(fme_group *group, const fme_dd *dd, fme_ctx *ctx) {
  const fme_incidence *sets = &dd->cone.zero_sets;
  for (slong w = 0; w < sets->words; w++) {
    uint64_t tight = UINT64_MAX;
    for (slong ray = 0; ray < sets->count && tight; ray++)
      tight &= *fme_incidence_word(sets, ray, w);
    for (; tight; tight &= tight - 1) {
      slong row = dd->cutting[64 * w + __builtin_ctzll(tight)];
      FME_TRY(fme_rows_append(&group->equations, fme_row(&group->inequalities, row), ctx));
    }
  }
  return FME_OK;
}

/* Section 3.4: an inequality is a facet if no other one is tight on all of its generators. */
static bool is_facet(balas *b, slong bit, fme_ctx *ctx) {
  const fme_incidence *of_rays = &b->dd.cone.zero_sets, *of_rows = &b->test_cone.zero_sets;
  memset(b->common, 0xff, of_rays->words * sizeof *b->common);
  b->common[bit / 64] ^= UINT64_C(1) << (bit % 64);
  for (slong v = 0; v < of_rows->words; v++)
    for (uint64_t rest = *fme_incidence_word(of_rows, bit, v); rest; rest &= rest - 1) {
      slong ray = 64 * v + __builtin_ctzll(rest);
      uint64_t others = 0;
      for (slong w = 0; w < of_rays->words; w++)
        others |= b->common[w] &= *fme_incidence_word(of_rays, ray, w);
      ctx->work += of_rays->words;
      if (!others)
        return true;
    }
  return b->dd.cutting_count == 1;
}

/* Moves the facets out of the group. */
static fme_status build_test_cone(balas *b, fme_group *group, fme_ctx *ctx) {
  fme_cone *cone = &b->test_cone;
  slong count = b->dd.cutting_count, width = group->inequalities.width;
  fme_rows_clear(&b->dd.cone.rays, ctx);
  cone->rank = b->dd.cone.rank;
  cone->rays.width = width;
  FME_TRY(fme_incidence_transpose(&cone->zero_sets, &b->dd.cone.zero_sets, count, ctx));
  FME_RESERVE(cone->signs, count, ctx);
  FME_RESERVE(b->common, b->dd.cone.zero_sets.words, ctx);
  for (slong bit = 0; bit < count; bit++) {
    cone->signs[bit] = is_facet(b, bit, ctx);
    if (cone->signs[bit]) {
      FME_TRY(fme_rows_push(&cone->rays, ctx));
      fme_vec_swap(fme_last_row(&cone->rays), fme_row(&group->inequalities, b->dd.cutting[bit]),
                   width);
    }
  }
  fme_incidence_filter(&cone->zero_sets, cone->signs);
  return fme_charge(ctx, 0);
}

/* Algorithm 6. Kohler's check is left out: it rejects facets once earlier levels are minimal. */
static fme_status eliminate_one(fme_elimination *job, const fme_group *group, fme_cone *cone,
                                fme_step step) {
  fme_ctx *ctx = job->ctx;
  slong old = cone->rays.count;
  bool crosses = step.lower > 0 && step.upper > 0;
  for (slong i = 0; i < old; i++)
    cone->signs[i] = fme_sign(fme_row(&cone->rays, i) + step.column);
  if (crosses) {
    FME_TRY(fme_cone_cross(cone, NULL, step.column, ctx));
    FME_TRY(fme_record_level(job, group, &cone->rays, old, group->variables[step.column]));
  }
  for (slong i = 0; i < cone->rays.count; i++)
    cone->signs[i] = cone->signs[i] == 0;
  fme_cone_filter(cone, ctx);
  /* A hyperplane through the interior costs one dimension; one that only touches may cost more. */
  cone->rank = crosses && cone->rank > 0 ? cone->rank - 1 : 0;
  return FME_OK;
}

/* Algorithm 7. */
static fme_status eliminate_all(fme_elimination *job, const fme_group *group, fme_cone *cone) {
  for (;;) {
    fme_step step = fme_next_step(job, group, &cone->rays);
    /* Nothing is left once the group's last variable goes. */
    if (step.column == 0 || (job->all_levels && step.column == cone->rays.width - 1))
      return fme_record_last(job, group, &cone->rays);
    fme_report(job->ctx, "elimination", group->variables[step.column] - 1, job->eliminated,
               cone->rays.count);
    if (cone->rank == 0 && step.lower > 0 && step.upper > 0)
      FME_TRY(fme_incidence_dimension(&cone->rank, &cone->zero_sets, job->ctx));
    FME_TRY(eliminate_one(job, group, cone, step));
  }
}

static fme_status describe(bool *done, fme_dd *dd, fme_group *group, uint64_t budget,
                           fme_ctx *ctx) {
  uint64_t limit = ctx->work_limit;
  if (ctx->work < limit && budget < limit - ctx->work)
    fme_swap_work_limit(ctx, ctx->work + budget);
  fme_status status = fme_dd_run(dd, &group->inequalities, &group->equations, ctx);
  fme_swap_work_limit(ctx, limit);
  *done = status == FME_OK;
  /* The simplex needs little memory, so it may still succeed. */
  return budget == UINT64_MAX ? status : fme_charge(ctx, 0);
}

static fme_status run(bool *done, balas *b, fme_elimination *job, fme_group *group,
                      uint64_t budget) {
  fme_ctx *ctx = job->ctx;
  fme_rows *rows = &group->inequalities;
  slong count = rows->count;
  FME_TRY(describe(done, &b->dd, group, budget, ctx));
  if (!*done) {
    fme_rows_truncate(rows, count, ctx);
    return FME_OK;
  }
  job->empty = !fme_dd_has_vertex(&b->dd);
  if (!job->empty)
    FME_TRY(find_equations(group, &b->dd, ctx));
  if (job->empty || group->equations.count > 0)
    return FME_OK;
  FME_TRY(build_test_cone(b, group, ctx));
  fme_dd_clear(&b->dd, ctx);
  if (!group->minimal)
    FME_TRY(fme_record_level(job, group, &b->test_cone.rays, 0, 0));
  return eliminate_all(job, group, &b->test_cone);
}

fme_status fme_balas_eliminate(bool *done, fme_elimination *job, fme_group *group,
                               uint64_t budget) {
  balas b = {0};
  fme_status status = run(done, &b, job, group, budget);
  fme_dd_clear(&b.dd, job->ctx);
  fme_cone_clear(&b.test_cone, job->ctx);
  fme_free(b.common, job->ctx);
  return status;
}
