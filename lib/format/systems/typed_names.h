/* The variables of typed inequalities, found before the inequalities are read. */
#ifndef MOTZKIN_FORMAT_TYPED_NAMES_H
#define MOTZKIN_FORMAT_TYPED_NAMES_H

#include "format/systems/problem.h"

/* Starts the problem with the declared variables, or else with the names in the order of their
 * first use, and with the declared parameters after them. */
bool mz_collect_names(mz_problem *problem, const char *text, mz_error *error);

#endif
