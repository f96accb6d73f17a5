/* How a body's accesses move through memory as one of its loops advances. */
#ifndef MOTZKIN_PLAN_ANALYSIS_ACCESSES_H
#define MOTZKIN_PLAN_ANALYSIS_ACCESSES_H

#include "motzkin/nest.h"

typedef enum {
  ZERO_STRIDE,
  NEAR_STRIDE, /* to a neighbouring element; a private scalar's cells can always be laid out so */
  FAR_STRIDE,
} stride_kind;

stride_kind mz_access_stride(const mz_nest *nest, const mz_access *access, int dimension);

/* Whether two accesses may touch one cell at two points that differ only in `dimension`. */
bool mz_accesses_may_meet_along(const mz_nest *nest, const mz_access *a, const mz_access *b,
                                int dimension);

/* Counts accesses with a far stride, taking those that differ by a constant for one. */
int mz_count_strided(const mz_nest *nest, const mz_body *body, int dimension);

/* The body's only written cell, or NULL if it writes several. */
const mz_access *mz_only_write(const mz_body *body);
/* Whether it updates one cell throughout the loop. */
bool mz_body_reduces(const mz_nest *nest, const mz_body *body, int dimension);
/* Whether it reads an array that it writes, at another cell. */
bool mz_body_reads_other_cells(const mz_body *body);
/* Whether a subscript moves with `dimension` and not with `other`, which may be -1. */
bool mz_access_tells_apart(const mz_nest *nest, const mz_access *access, int dimension, int other);
/* A read of the written array that stays on one cell throughout the loop, or NULL. */
const mz_access *mz_find_pivot_read(const mz_nest *nest, const mz_body *body, int dimension);
/* Whether no subscript uses the dimension. */
bool mz_body_ignores(const mz_nest *nest, const mz_body *body, int dimension);

/* Whether loop `inner` passes over the same cells in each iteration of loop `outer`. */
bool mz_body_repeats(const mz_nest *nest, const mz_body *body, int outer, int inner);

/* Whether a subscript of both is a constant, and not the same: as for two planes of one array. */
bool mz_are_in_other_planes(const mz_access *a, const mz_access *b);

#endif
