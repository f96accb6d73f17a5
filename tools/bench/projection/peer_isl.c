/* isl, on a rational set: one Fourier-Motzkin step, then redundancy removal by its simplex. */
#include "bench.h"

#include <isl/constraint.h>
#include <isl/local_space.h>
#include <isl/set.h>
#include <isl/val_gmp.h>

typedef struct {
  isl_basic_set *set;
  isl_constraint_list *rows; /* still to add, or NULL */
} job;

static void list_rows(job *j, const fme_matrix *rows, bool equations) {
  mpz_t entry;
  mpz_init(entry);
  for (slong i = 0; i < rows->rows; i++) {
    isl_local_space *space = isl_basic_set_get_local_space(j->set);
    isl_constraint *row =
        equations ? isl_constraint_alloc_equality(space) : isl_constraint_alloc_inequality(space);
    for (slong column = 0; column < rows->columns; column++) {
      fmpz_get_mpz(entry, fme_matrix_row(rows, i) + column);
      isl_val *value = isl_val_int_from_gmp(isl_basic_set_get_ctx(j->set), entry);
      row = column ? isl_constraint_set_coefficient_val(row, isl_dim_set, column - 1, value)
                   : isl_constraint_set_constant_val(row, value);
    }
    j->rows = isl_constraint_list_add(j->rows, row);
  }
  mpz_clear(entry);
}

static isl_basic_set *add_rows(isl_basic_set *set, isl_constraint_list *rows) {
  for (int i = 0; i < isl_constraint_list_size(rows); i++)
    set = isl_basic_set_add_constraint(set, isl_constraint_list_get_at(rows, i));
  return set;
}

/* isl simplifies a set as rows are added. Adding them is free, as for the others, unless that has
 * already done a part of the job: found an equation, or the set to be empty or everything. */
static void *prepare(const bench_case *c) {
  const fme_system *system = &c->system;
  static isl_ctx *ctx;
  static job j;
  ctx = ctx ? ctx : isl_ctx_alloc();
  j.set = isl_basic_set_read_from_str(ctx, "{ rat: [] }");
  j.set = isl_basic_set_add_dims(j.set, isl_dim_set, system->variables);
  j.rows = isl_constraint_list_alloc(ctx, 0);
  list_rows(&j, &system->equations, true);
  list_rows(&j, &system->inequalities, false);
  isl_basic_set *whole = add_rows(isl_basic_set_copy(j.set), j.rows);
  isl_mat *equations =
      isl_basic_set_equalities_matrix(whole, isl_dim_cst, isl_dim_param, isl_dim_set, isl_dim_div);
  bool solved = isl_basic_set_plain_is_empty(whole) || isl_basic_set_plain_is_universe(whole) ||
                isl_mat_rows(equations) > system->equations.rows;
  isl_mat_free(equations);
  isl_basic_set_free(solved ? whole : j.set);
  if (!solved)
    j = (job){whole, isl_constraint_list_free(j.rows)};
  return &j;
}

static long run(void *state) {
  job *j = state;
  isl_basic_set **set = &j->set;
  long rows = 0;
  if (j->rows)
    *set = add_rows(*set, j->rows);
  for (int left = isl_basic_set_dim(*set, isl_dim_set); left > 0; left--) {
    *set = isl_basic_set_remove_redundancies(*set);
    if (isl_basic_set_plain_is_empty(*set))
      return *set ? 0 : -1;
    rows += isl_basic_set_n_constraint(*set);
    if (left > 1)
      *set = isl_basic_set_remove_dims(*set, isl_dim_set, 0, 1);
  }
  return rows;
}

static void dispose(void *state) {
  job *j = state;
  isl_basic_set_free(j->set);
  isl_constraint_list_free(j->rows);
}

const contender isl_levels = {"isl", prepare, run, dispose};
