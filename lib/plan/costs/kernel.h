/* One iteration of an innermost loop, with the copies and the lanes in it. */
#ifndef MOTZKIN_PLAN_COSTS_KERNEL_H
#define MOTZKIN_PLAN_COSTS_KERNEL_H

#include "plan/costs/estimate.h"

typedef struct {
  int loop;   /* the dimension that it steps */
  int vector; /* the dimension of its lanes, or -1 */
  double lanes;
  extents copies;      /* in each dimension; in that of the lanes, whole vectors */
  const candidate *of; /* or NULL for the original */
  bool has_own_lanes;  /* they are ours, and not those of LLVM's vectorisers */
  bool keeps_sums;     /* in registers, whatever the loop writes */
  double in_blocks;    /* the share of its steps that run in blocks, on transposed array rows */
} kernel;

typedef struct {
  double cycles, instructions, loads;
} kernel_cost;

kernel mz_scalar_kernel(const traits *x, const candidate *of, int loop);
/* Notes how many of a run of steps fill whole blocks. */
void mz_block_steps(kernel *k, const traits *x, double trips);
/* As if nothing waited for anything else. */
kernel_cost mz_weigh_kernel(const traits *x, const kernel *k);
/* The cycles of an iteration whose results each wait for `chain` cycles, where that many
 * instructions pass until the next independent run starts. */
double mz_wait_for_chain(const traits *x, const kernel *k, double chain, double run_instructions);
double mz_estimate_register_tile(const traits *x, const candidate *s, const extents *mean);

#endif
