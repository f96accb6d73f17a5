/* The parts of mz_plan_check. They share no reasoning with the code that proposes plans: each
 * describes the instances that would show a plan wrong, and asks whether there are any. */
#ifndef MOTZKIN_PLAN_CHECK_CHECK_H
#define MOTZKIN_PLAN_CHECK_CHECK_H

#include "plan/check/query.h"

/* The order alone, and the claims that loops are parallel. It suits a plan that is not finished. */
mz_status mz_plan_check_order(mz_verdict *verdict, const mz_plan *plan, const mz_nest *nest,
                              const mz_oracle *oracle);

/* Whether each iteration finds in the private scalar's cell what it left there. */
bool mz_check_buffer(query *q, int array);

/* Whether the statement's lanes fit their vector, and its register tile may stay in registers. */
bool mz_check_register_tile(query *q, int statement);

#endif
