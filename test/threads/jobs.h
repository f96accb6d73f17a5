/* Work for several threads. A job only reads its input, and writes down all that it finds. It
 * returns false if a call fails, since cmocka's assertions are for the main thread. */
#ifndef THREADS_JOBS_H
#define THREADS_JOBS_H

#include <stdbool.h>
#include <stdio.h>

typedef bool job(FILE *out, const void *input);

job read_and_write;                      /* a file's text */
job project_all_ways, certify, optimise; /* an mz_problem with names and an objective */
job scan_statements;                     /* a problem of test/scan */
job plan_and_scan;                       /* an mz_nest, two loops deep */

#endif
