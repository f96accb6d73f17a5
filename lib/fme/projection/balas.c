/* Algorithms 6 and 7, with the test cone as zero sets.
 *
 * The test cone is the polar of the homogenised polyhedron: its constraints are the polyhedron's
 * generators and its extreme rays are the facets. Eliminating a variable intersects it with the
 * hyperplane on which that coefficient is zero, so a combination of two facets passes the rank test
 * of Algorithm 5 exactly if they are adjacent. One double description serves every level. */
#include "fme/cone/double_description.h"
#include "fme/projection/elimination.h"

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

/* Whether no other inequality is tight on all generators of this one. */
static bool is_maximal(balas *b, slong bit, fme_ctx *ctx) {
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
  return false;
}

/* Section 3.4: the facets are the inequalities with maximal zero sets. Marks them in the signs. */
static fme_status mark_facets(balas *b, fme_ctx *ctx) {
  fme_cone *cone = &b->test_cone;
  slong count = cone->zero_sets.count, largest = 0;
  FME_RESERVE(cone->signs, count, ctx);
  FME_RESERVE(b->common, b->dd.cone.zero_sets.words, ctx);
  for (slong bit = 0; bit < count; bit++)
    largest = FLINT_MAX(largest, fme_incidence_size(&cone->zero_sets, bit));
  for (slong bit = 0; bit < count; bit++) {
    slong size = fme_incidence_size(&cone->zero_sets, bit);
    cone->signs[bit] = size == largest || (size >= cone->rank - 1 && is_maximal(b, bit, ctx));
    FME_TRY(fme_charge(ctx, 2 * cone->zero_sets.words));
  }
  return FME_OK;
}

/* Sets up Kohler's check in the form in which it is safe; see fme_cone. It pays where the zero sets
 * are much longer than the histories. */
static fme_status track_histories(balas *b, fme_ctx *ctx) {
  fme_cone *cone = &b->test_cone;
  const fme_incidence *of_rays = &b->dd.cone.zero_sets;
  slong facets = cone->zero_sets.count;
  if (cone->zero_sets.words <= 2 * fme_words_for(facets) + 1)
    return FME_OK;
  for (slong ray = 0; ray < of_rays->count; ray++) {
    slong excess = fme_incidence_size(of_rays, ray) - (cone->rank - 1);
    if (excess > cone->degenerate.count)
      FME_TRY(fme_incidence_resize(&cone->degenerate, excess, cone->zero_sets.words, ctx));
    for (slong level = 0; level < excess; level++)
      fme_incidence_insert(&cone->degenerate, level, ray);
  }
  cone->unused_beyond_rank = facets - cone->rank - 2;
  FME_TRY(fme_incidence_resize(&cone->unused, facets, fme_words_for(facets), ctx));
  fme_incidence_fill_but_own(&cone->unused);
  return FME_OK;
}

/* Moves the facets out of the group. */
static fme_status build_test_cone(balas *b, fme_group *group, fme_ctx *ctx) {
  fme_cone *cone = &b->test_cone;
  slong count = b->dd.cutting_count, width = group->inequalities.width;
  fme_rows_clear(&b->dd.cone.rays, ctx);
  cone->rank = b->dd.cone.rank;
  cone->rays.width = width;
  FME_TRY(fme_incidence_transpose(&cone->zero_sets, &b->dd.cone.zero_sets, count, ctx));
  FME_TRY(mark_facets(b, ctx));
  for (slong bit = 0; bit < count; bit++)
    if (cone->signs[bit]) {
      FME_TRY(fme_rows_push(&cone->rays, ctx));
      fme_vec_swap(fme_last_row(&cone->rays), fme_row(&group->inequalities, b->dd.cutting[bit]),
                   width);
    }
  fme_incidence_filter(&cone->zero_sets, cone->signs);
  return track_histories(b, ctx);
}

static fme_status add_combinations(balas *b, slong column, fme_ctx *ctx) {
  fme_cone *cone = &b->test_cone;
  if (cone->rank == 0)
    FME_TRY(fme_incidence_dimension(&cone->rank, &cone->zero_sets, ctx));
  cone->dimension = cone->rank;
  assert(cone->rays.count >= cone->dimension && "the facets span the test cone");
  FME_TRY(fme_cone_find_pairs(cone, ctx));
  FME_TRY(fme_cone_cross_rays(cone, NULL, column, ctx));
  return fme_cone_cross_zero_sets(cone, ctx);
}

/* Algorithm 6. */
static fme_status eliminate_one(balas *b, fme_elimination *job, const fme_group *group,
                                fme_step step) {
  fme_cone *cone = &b->test_cone;
  slong old = cone->rays.count;
  bool crosses = step.lower > 0 && step.upper > 0;
  for (slong i = 0; i < old; i++)
    cone->signs[i] = fme_sign(fme_row(&cone->rays, i) + step.column);
  if (crosses) {
    FME_TRY(add_combinations(b, step.column, job->ctx));
    FME_TRY(fme_record_level(job, group, &cone->rays, old, group->variables[step.column]));
  }
  for (slong i = 0; i < cone->rays.count; i++)
    cone->signs[i] = cone->signs[i] == 0;
  /* A hyperplane through the interior costs one dimension; one that only touches may cost more. */
  cone->rank = crosses ? cone->rank - 1 : 0;
  return fme_cone_filter(cone, job->ctx);
}

/* Algorithm 7. */
static fme_status eliminate_all(balas *b, fme_elimination *job, fme_group *group) {
  const fme_rows *rows = &b->test_cone.rays;
  for (fme_step step; (step = fme_next_step(job, group, rows)).column != 0;) {
    fme_report(job->ctx, "elimination", group->variables[step.column] - 1, job->eliminated,
               rows->count);
    FME_TRY(eliminate_one(b, job, group, step));
  }
  return fme_record_last(job, group, rows);
}

static fme_status describe(bool *done, fme_dd *dd, fme_group *group, fme_competitor *competitor,
                           fme_ctx *ctx) {
  fme_set_competitor(ctx, competitor);
  fme_status status = fme_dd_run(dd, &group->inequalities, &group->equations, ctx);
  fme_set_competitor(ctx, NULL);
  *done = status == FME_OK;
  /* The simplex needs little memory, so it may succeed where this has run out. */
  return competitor ? fme_charge(ctx, 0) : status;
}

static fme_status run(bool *done, balas *b, fme_elimination *job, fme_group *group,
                      fme_competitor *competitor) {
  fme_ctx *ctx = job->ctx;
  fme_rows *rows = &group->inequalities;
  slong count = rows->count;
  FME_TRY(describe(done, &b->dd, group, competitor, ctx));
  if (!*done) {
    fme_rows_truncate(rows, count, ctx);
    return FME_OK;
  }
  job->empty = !b->dd.has_vertex;
  if (!job->empty)
    FME_TRY(find_equations(group, &b->dd, ctx));
  if (job->empty || group->equations.count > 0)
    return FME_OK;
  FME_TRY(build_test_cone(b, group, ctx));
  if (!group->minimal)
    FME_TRY(fme_record_level(job, group, &b->test_cone.rays, 0, 0));
  return eliminate_all(b, job, group);
}

fme_status fme_balas_eliminate(bool *done, fme_elimination *job, fme_group *group,
                               fme_competitor *competitor) {
  balas b = {.dd.only_zero_sets = true};
  fme_status status = run(done, &b, job, group, competitor);
  fme_dd_clear(&b.dd, job->ctx);
  fme_cone_clear(&b.test_cone, job->ctx);
  fme_free(b.common, job->ctx);
  return status;
}
