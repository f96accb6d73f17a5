/* The start of each generated file. The file is compiled twice: by motzkin-cc, and with
 * -DREFERENCE by plain clang, which gives the functions other names and adds their callers. */
#ifndef NESTS_H
#define NESTS_H

#include "harness.h"

#include <limits.h>
#include <stdbool.h>
#if __has_include(<errno.h>)
#include <errno.h>
#endif

#ifdef REFERENCE
#define NAME(number) reference_##number
#define SHARED extern
#define AT(cell) (*(__typeof__(&(cell)))touch(&(cell), sizeof(cell)))
#define SPAN(cell, size) touch(&(cell), size)
#else
#define NAME(number) nest_##number
#define SHARED
#define AT(cell) cell
#define SPAN(cell, size) &(cell)
#endif

#define MIN(x, y) ((x) < (y) ? (x) : (y))
#define MAX(x, y) ((x) > (y) ? (x) : (y))

#ifdef __cplusplus
#include "containers.h"
#define LINKAGE extern "C"
#else
#define LINKAGE
double fabs(double), fmax(double, double), sqrt(double);
float fabsf(float), fmaxf(float, float), sqrtf(float);
#endif

#endif
