/* cddlib on GMP. The variables are reversed, since it eliminates the last one. */
#include "bench.h"

#define GMPRATIONAL
#include <cddlib/setoper.h>

#include <cddlib/cdd.h>

static void copy_rows(dd_MatrixPtr out, slong first, const fme_matrix *rows) {
  for (slong i = 0; i < rows->rows; i++)
    for (slong column = 0; column < rows->columns; column++)
      fmpz_get_mpz(mpq_numref(out->matrix[first + i][column ? rows->columns - column : 0]),
                   fme_matrix_row(rows, i) + column);
}

static const bench_case *current;

/* The state is the place of the one matrix, which each step replaces. */
static void *prepare(const bench_case *c) {
  const fme_system *system = &c->system;
  static dd_MatrixPtr matrix;
  slong equations = system->equations.rows;
  if (!matrix)
    dd_set_global_constants();
  matrix = dd_CreateMatrix(equations + system->inequalities.rows, system->variables + 1);
  current = c;
  matrix->representation = has_points(c) ? dd_Generator : dd_Inequality;
  matrix->numbtype = dd_Rational;
  copy_rows(matrix, 0, &system->equations);
  copy_rows(matrix, equations, &system->inequalities);
  for (slong i = 1; i <= equations; i++)
    set_addelem(matrix->linset, i);
  return (void *)&matrix;
}

static void dispose(void *state) { dd_FreeMatrix(*(dd_MatrixPtr *)state); }

static void replace(dd_MatrixPtr *matrix, dd_MatrixPtr next) {
  dd_FreeMatrix(*matrix);
  *matrix = next;
}

static long count_proper_rows(dd_MatrixPtr matrix) {
  long count = 0;
  for (long i = 0; i < matrix->rowsize; i++) {
    long column = 1;
    while (column < matrix->colsize && mpq_sgn(matrix->matrix[i][column]) == 0)
      column++;
    count += column < matrix->colsize;
  }
  return count;
}

/* dd_FourierElimination takes no equations, so each becomes two inequalities. */
static void split_equations(dd_MatrixPtr *matrix) {
  dd_MatrixPtr old = *matrix;
  if (set_card(old->linset) == 0)
    return;
  dd_MatrixPtr split = dd_CreateMatrix(old->rowsize + set_card(old->linset), old->colsize);
  split->representation = dd_Inequality;
  for (long i = 0, next = 0; i < old->rowsize; i++)
    for (int side = 0; side <= set_member(i + 1, old->linset); side++, next++)
      for (long column = 0; column < old->colsize; column++)
        (side ? mpq_neg : mpq_set)(split->matrix[next][column], old->matrix[i][column]);
  replace(matrix, split);
}

static bool is_empty(dd_MatrixPtr matrix) {
  dd_ErrorType error = dd_NoError;
  dd_LPPtr lp = dd_Matrix2Feasibility(matrix, &error);
  dd_LPSolve(lp, dd_DualSimplex, &error);
  bool empty = lp->LPS == dd_Inconsistent || lp->LPS == dd_StrucInconsistent;
  dd_FreeLPData(lp);
  return empty;
}

static bool canonicalize(dd_MatrixPtr *matrix) {
  dd_ErrorType error = dd_NoError;
  dd_rowset equations, redundant;
  dd_rowindex places;
  if (!dd_MatrixCanonicalize(matrix, &equations, &redundant, &places, &error))
    return false;
  set_free(equations);
  set_free(redundant);
  free(places);
  return true;
}

static long run_by_elimination(void *state) {
  dd_MatrixPtr *matrix = state;
  dd_ErrorType error = dd_NoError;
  long rows = 0;
  if (is_empty(*matrix))
    return 0;
  while ((*matrix)->colsize > 1 && count_proper_rows(*matrix) > 0) {
    if (!canonicalize(matrix))
      return -1;
    rows += count_proper_rows(*matrix);
    if ((*matrix)->colsize == 2)
      break;
    split_equations(matrix);
    dd_MatrixPtr next = dd_FourierElimination(*matrix, &error);
    if (!next)
      return -1;
    replace(matrix, next);
  }
  return rows;
}

/* The other representation, or NULL. */
static dd_MatrixPtr convert(dd_MatrixPtr matrix) {
  dd_ErrorType error = dd_NoError;
  dd_PolyhedraPtr set = dd_DDMatrix2Poly(matrix, &error);
  dd_MatrixPtr other = error != dd_NoError                       ? NULL
                       : matrix->representation == dd_Inequality ? dd_CopyGenerators(set)
                                                                 : dd_CopyInequalities(set);
  dd_FreePolyhedra(set);
  return other;
}

static long run_generators(void *state) {
  dd_MatrixPtr generators = convert(*(dd_MatrixPtr *)state);
  if (!generators)
    return -1;
  replace(state, generators);
  return generators->rowsize;
}

/* Finds the generators once, and takes the hull of their first coordinates for each level. */
static long run_by_hulls(void *state) {
  long rows = 0, found = run_generators(state);
  dd_MatrixPtr generators = *(dd_MatrixPtr *)state;
  long columns = generators->colsize;
  for (; found > 0 && rows >= 0 && generators->colsize > 1; generators->colsize--) {
    dd_MatrixPtr level = convert(generators);
    rows = level ? rows + count_proper_rows(level) : -1;
    dd_FreeMatrix(level);
  }
  generators->colsize = columns;
  return found < 0 ? -1 : rows;
}

/* Whether the last variable has an optimum. cddlib pivots on doubles and checks the last basis. */
static long optimize(dd_MatrixPtr matrix, dd_LPObjectiveType sense) {
  dd_ErrorType error = dd_NoError;
  matrix->objective = sense;
  mpq_set_si(matrix->rowvec[1], 1, 1);
  dd_LPPtr lp = dd_Matrix2LP(matrix, &error);
  dd_LPSolve(lp, dd_DualSimplex, &error);
  bool optimal = lp->LPS == dd_Optimal;
  dd_FreeLPData(lp);
  return optimal;
}

static long run_shadow(void *state) {
  if (run_generators(state) < 0)
    return -1;
  dd_MatrixPtr generators = *(dd_MatrixPtr *)state;
  long columns = generators->colsize;
  generators->colsize = current->kept + 1;
  dd_MatrixPtr shadow = convert(generators);
  generators->colsize = columns;
  long rows = shadow ? count_proper_rows(shadow) : -1;
  dd_FreeMatrix(shadow);
  return rows;
}

static long run_task(void *state) {
  dd_MatrixPtr *matrix = state;
  if (current->task == OPTIMUM || is_range(current))
    return optimize(*matrix, dd_LPmin) + (is_range(current) ? optimize(*matrix, dd_LPmax) : 0);
  if (current->task == PROJECTION || current->task == PIECES)
    return run_shadow(state);
  if (current->task == VERTICES || current->task == FACETS)
    return run_generators(state);
  return canonicalize(matrix) ? (*matrix)->rowsize : -1;
}

const contender cdd_task = {"cddlib", prepare, run_task, dispose};
const contender cdd_by_elimination = {"cddlib FM", prepare, run_by_elimination, dispose};
const contender cdd_by_hulls = {"cddlib hull", prepare, run_by_hulls, dispose};
const contender cdd_generators = {"cddlib", prepare, run_generators, dispose};
