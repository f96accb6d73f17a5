/* libfme: exact projection of rational polyhedra by Fourier-Motzkin elimination.
 *
 * A row {b, a1, ..., an} is the affine form b + a1 x1 + ... + an xn, so variable k is column k.
 * Inequalities say that their form is non-negative, equations that it is zero.
 *
 * Outputs come first. They are initialised by the caller, keep their memory from call to call, may
 * be the same object as an input, and stay valid for `clear` after a failure. Nothing here prints,
 * exits or keeps global state; threads may share inputs as long as each has its own context. */
#ifndef FME_FME_H
#define FME_FME_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <gmp.h>

#include <flint/fmpq.h>
#include <flint/fmpz.h>

#define FME_API __attribute__((visibility("default")))

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
  FME_OK = 0,
  FME_BAD_INPUT,    /* shapes that do not match, or an index out of range */
  FME_WORK_LIMIT,   /* the context's work budget ran out */
  FME_MEMORY_LIMIT, /* the context's memory budget ran out */
  FME_NO_MEMORY,    /* the system refused an allocation */
  FME_OVERFLOW,     /* a value that was asked for as int64_t does not fit */
} fme_status;

FME_API const char *fme_status_string(fme_status status);
FME_API const char *fme_version(void);

/* Contexts ------------------------------------------------------------------------------------ */

/* Options, budgets and scratch memory. Reuse one for many calls. */
typedef struct fme_ctx fme_ctx;

/* The redundancy test. All but Kohler's and the naive one give the same rows. */
typedef enum {
  FME_METHOD_AUTO,   /* balas, lp or hull, for each independent group of variables, by budget */
  FME_METHOD_BALAS,  /* the test cone, from one double description */
  FME_METHOD_LP,     /* an exact simplex; needs no generators */
  FME_METHOD_KOHLER, /* Kohler's check alone: not minimal */
  FME_METHOD_NAIVE,  /* no test: not minimal */
  FME_METHOD_HULL,   /* Clarkson's method, and a projection as the hull of exact LP optima */
} fme_method;

typedef struct {
  const char *phase; /* a static string, such as "generators" */
  slong done, total; /* steps of this phase */
  slong rows;        /* rows or generators held now */
  uint64_t work;
} fme_progress;

typedef void fme_progress_callback(const fme_progress *progress, void *data);

/* A context with FME_METHOD_AUTO, one thread and no limits, or NULL without memory. */
FME_API fme_ctx *fme_ctx_new(void);
FME_API void fme_ctx_free(fme_ctx *ctx);
FME_API void fme_ctx_set_method(fme_ctx *ctx, fme_method method);
/* Allows this much more work, summed over the calls from now on; 0 lifts the limit. A unit is about
 * one operation on a machine word. The count depends on neither the machine nor the threads. */
FME_API void fme_ctx_set_work_limit(fme_ctx *ctx, uint64_t units);
/* Bounds the bytes that a call holds at once; 0 lifts the limit. */
FME_API void fme_ctx_set_memory_limit(fme_ctx *ctx, size_t bytes);
/* Lets large steps use this many threads. Results do not depend on it. */
FME_API void fme_ctx_set_threads(fme_ctx *ctx, int threads);
/* The callback runs on the calling thread, some tens of times a second during long work. */
FME_API void fme_ctx_set_progress(fme_ctx *ctx, fme_progress_callback *callback, void *data);
/* The work done, and the most bytes held at once, since the context was made. */
FME_API uint64_t fme_ctx_work(const fme_ctx *ctx);
FME_API size_t fme_ctx_peak_memory(const fme_ctx *ctx);

/* Matrices and systems ------------------------------------------------------------------------ */

/* Integer rows, one after the other, with room to grow. */
typedef struct {
  slong rows, columns;
  slong capacity; /* entries allocated */
  fmpz *entries;
} fme_matrix;

static inline fmpz *fme_matrix_row(const fme_matrix *matrix, slong row) {
  return matrix->entries + row * matrix->columns;
}

FME_API void fme_matrix_init(fme_matrix *matrix, slong columns);
FME_API void fme_matrix_clear(fme_matrix *matrix);
/* Removes all rows and changes the width, keeping the memory. */
FME_API void fme_matrix_reset(fme_matrix *matrix, slong columns);
/* Appends a row of zeros and returns it, or NULL without memory. Earlier rows may move. */
FME_API fmpz *fme_matrix_push(fme_matrix *matrix);
/* Append a copy of `row`, which must not point into the matrix. */
FME_API fme_status fme_matrix_append(fme_matrix *matrix, const fmpz *row);
FME_API fme_status fme_matrix_append_si(fme_matrix *matrix, const int64_t *row);
/* Copies a row out, or returns FME_OVERFLOW. */
FME_API fme_status fme_matrix_get_row_si(int64_t *out, const fme_matrix *matrix, slong row);

/* The rational points that satisfy all rows. Both matrices have 1 + variables columns. */
typedef struct {
  slong variables;
  fme_matrix equations, inequalities;
} fme_system;

static inline slong fme_system_rows(const fme_system *system) {
  return system->equations.rows + system->inequalities.rows;
}

/* Rows are numbered with the equations first. */
static inline const fmpz *fme_system_row(const fme_system *system, slong i) {
  return i < system->equations.rows
             ? fme_matrix_row(&system->equations, i)
             : fme_matrix_row(&system->inequalities, i - system->equations.rows);
}

/* The whole space. Allocates nothing. */
FME_API void fme_system_init(fme_system *system, slong variables);
FME_API void fme_system_clear(fme_system *system);
/* Makes it the whole space again, keeping the memory. */
FME_API void fme_system_reset(fme_system *system, slong variables);
FME_API fme_status fme_system_set(fme_system *out, const fme_system *system);
/* Variable k of the result is variable order[k - 1] of the input. */
FME_API fme_status fme_system_permute(fme_system *out, const fme_system *system,
                                      const slong *order);
/* Whether both have the same rows in the same order. For minimal results of the functions below,
 * that is whether they are the same polyhedron. */
FME_API bool fme_system_equal(const fme_system *a, const fme_system *b);
/* Whether it is the single row -1 >= 0, which is how the functions below write an empty set. */
FME_API bool fme_system_is_contradiction(const fme_system *system);

/* Projection ----------------------------------------------------------------------------------
 *
 * Results are canonical. Rows are primitive. The equations span all that hold, hidden ones too, and
 * are in reduced echelon form: the first variable of each has a positive coefficient and occurs in
 * no other row. The inequalities are the facets, sorted by first variable, lower bounds first. */

/* The same polyhedron without redundant rows (section 3.4 of the paper). */
FME_API fme_status fme_minimize(fme_system *out, const fme_system *system, fme_ctx *ctx);

/* The projection that forgets `count` distinct variables, each from 1 to n, in an order of the
 * library's choice. fme_project removes their columns; fme_eliminate leaves them, as zeros. */
FME_API fme_status fme_project(fme_system *out, const fme_system *system, const slong *variables,
                               slong count, fme_ctx *ctx);
FME_API fme_status fme_eliminate(fme_system *out, const fme_system *system, const slong *variables,
                                 slong count, fme_ctx *ctx);

/* levels[k], for k from 0 to n - 1, is the projection without x1 ... xk, on n - k variables. */
FME_API fme_status fme_levels(fme_system *levels, const fme_system *system, fme_ctx *ctx);

/* Algorithm 7: of each level, the rows that use its first variable, all on n variables. Read from
 * xn back to x1, they are the bounds of a loop nest, outermost first. */
FME_API fme_status fme_projected_representation(fme_system *out, const fme_system *system,
                                                fme_ctx *ctx);

FME_API fme_status fme_is_empty(bool *empty, const fme_system *system, fme_ctx *ctx);

/* The incremental simplex ----------------------------------------------------------------------
 *
 * A stack of rows over free rational variables, numbered from 0 in the order added, with a point
 * that satisfies them. It allocates only when it grows. After a status other than FME_OK, reset or
 * free it. Rows and forms have 1 + variables entries. */
typedef struct fme_simplex fme_simplex;

typedef enum { FME_OPTIMAL, FME_UNBOUNDED, FME_INFEASIBLE } fme_lp_result;

/* The whole space, or NULL without memory. The context must outlive it. */
FME_API fme_simplex *fme_simplex_new(slong variables, fme_ctx *ctx);
FME_API void fme_simplex_free(fme_simplex *simplex);
FME_API fme_status fme_simplex_reset(fme_simplex *simplex, slong variables);

FME_API fme_status fme_simplex_add_inequality(fme_simplex *simplex, const fmpz *row);
FME_API fme_status fme_simplex_add_inequality_si(fme_simplex *simplex, const int64_t *row);
FME_API fme_status fme_simplex_add_equation(fme_simplex *simplex, const fmpz *row);
FME_API fme_status fme_simplex_add_equation_si(fme_simplex *simplex, const int64_t *row);
/* Adds the equations, then the inequalities. */
FME_API fme_status fme_simplex_add_system(fme_simplex *simplex, const fme_system *system);

/* The number of rows added so far. Rolling back to it removes the later ones. */
FME_API slong fme_simplex_snapshot(const fme_simplex *simplex);
FME_API fme_status fme_simplex_rollback(fme_simplex *simplex, slong snapshot);

/* Known from adding the rows, so it costs nothing. */
FME_API bool fme_simplex_is_empty(const fme_simplex *simplex);

/* Whether row >= 0 at every point. With `integer`, whether row > -1 at every point, which proves
 * row >= 0 at the integer points. An empty set implies everything. */
FME_API fme_status fme_simplex_implies(bool *implied, fme_simplex *simplex, const fmpz *row,
                                       bool integer);
FME_API fme_status fme_simplex_implies_si(bool *implied, fme_simplex *simplex, const int64_t *row,
                                          bool integer);

/* Drops inequality number `index` if the other rows imply it, in the sense above. The numbers of
 * the others stay, and no rollback brings it back. Drops nothing from an empty set. */
FME_API fme_status fme_simplex_drop_if_redundant(bool *dropped, fme_simplex *simplex, slong index,
                                                 bool integer);

/* The least value of a form, set only under FME_OPTIMAL; the sample point then attains it. */
FME_API fme_status fme_simplex_minimum(fme_lp_result *result, fmpq_t value, fme_simplex *simplex,
                                       const fmpz *form);
/* The same, rounded up: a lower bound on the form at the integer points. FME_OVERFLOW leaves the
 * simplex usable. */
FME_API fme_status fme_simplex_minimum_ceil_si(fme_lp_result *result, int64_t *value,
                                               fme_simplex *simplex, const int64_t *form);

/* A point of a set that is not empty, as {d, d x1, ..., d xn} with the least d > 0. */
FME_API fme_status fme_simplex_sample(fmpz *point, const fme_simplex *simplex);

#ifdef __cplusplus
}
#endif

#endif
