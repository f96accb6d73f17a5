/* Problems that are given by vertices, rays and lines. */
#ifndef MOTZKIN_FORMAT_GENERATORS_H
#define MOTZKIN_FORMAT_GENERATORS_H

#include "format/systems/problem.h"

/* For the readers: takes rows {d, d x} with d >= 0 as the generators of a started problem. A row
 * that `linear` marks, unless that is NULL, may have a negative weight. As in cddlib, lrs and
 * PORTA, rays and lines without a vertex start from the origin. */
bool mz_problem_set_generators(mz_problem *problem, const fme_matrix *rows, const bool *linear,
                               mz_error *error);

/* Writes the system whose shadow is the generators' hull: the problem's variables, then a weight
 * for each vertex, ray and line. This copies numbers and computes nothing, so that a certificate
 * about that system is one about the file. */
bool mz_lift_generators(fme_system *out, const fme_generators *generators, mz_error *error);

#endif
