/* The reader of systems that FORMAT names. What it accepts must survive being written and read
 * again, and is then projected under a small budget. */
#include "support.h"

#include "format/printing/write.h"
#include "format/systems/read.h"

#include <stdlib.h>

enum { MOST_ENTRIES = 2000, WORK = 100000 };

static void write_problem(FILE *out, const mz_problem *problem, mz_format format) {
  if (format == MZ_FORMAT_INE)
    mz_write_ine(out, &problem->system, problem->names, false);
  else if (format == MZ_FORMAT_POLYLIB)
    mz_write_polylib(out, &problem->system, problem->names);
  else
    mz_write_typed(out, &problem->system, problem->names);
}

static void check_reads_back(const mz_problem *problem, mz_format format) {
  fuzz_output output;
  write_problem(fuzz_output_open(&output), problem, format);
  char *text = fuzz_output_close(&output);
  mz_problem copy = {0};
  mz_error error = {0};
  if (!mz_problem_parse(&copy, text, (mz_read_options){format, false}, &error)) {
    /* Exponents and common denominators can give more digits than a file may have. */
    REQUIRE(error.limit);
  } else if (format == MZ_FORMAT_TYPED) {
    /* An equation may come back with its sides exchanged. */
    REQUIRE(copy.system.variables == problem->system.variables);
    REQUIRE(copy.system.equations.rows == problem->system.equations.rows);
    REQUIRE(copy.system.inequalities.rows == problem->system.inequalities.rows);
  } else {
    REQUIRE(fme_system_equal(&copy.system, &problem->system));
  }
  mz_problem_clear(&copy);
  free(text);
}

static void check_json_is_text(const mz_problem *problem) {
  fuzz_output output;
  mz_json_system(fuzz_output_open(&output), &problem->system, problem->names);
  char *text = fuzz_output_close(&output);
  REQUIRE(fuzz_is_plain_text(text, "\n"));
  free(text);
}

static void check_projects(const fme_system *system) {
  fme_ctx *ctx = fme_ctx_new();
  REQUIRE(ctx);
  fme_ctx_set_work_limit(ctx, WORK);
  fme_system bounds;
  fme_system_init(&bounds, 0);
  fme_status status = fme_projected_representation(&bounds, system, ctx);
  REQUIRE(status == FME_OK || status == FME_WORK_LIMIT);
  fme_system_clear(&bounds);
  fme_ctx_free(ctx);
}

/* The minimal generators, written and read again, have the same facets. */
static void check_generators(const mz_problem *problem) {
  fme_ctx *ctx = fme_ctx_new();
  REQUIRE(ctx);
  fme_ctx_set_work_limit(ctx, WORK);
  fme_system facets = {0}, again = {0};
  fme_generators minimal = {0};
  fme_status status = fme_facets(&facets, &problem->generators, ctx);
  if (status == FME_OK)
    status = fme_minimize_generators(&minimal, &problem->generators, ctx);
  if (status == FME_OK) {
    fuzz_output output;
    mz_write_ext(fuzz_output_open(&output), &minimal, problem->names);
    char *text = fuzz_output_close(&output);
    mz_problem copy = {0};
    mz_error error = {0};
    bool read = mz_problem_parse(&copy, text, (mz_read_options){0}, &error);
    REQUIRE(read || error.limit);
    status = read ? fme_facets(&again, &copy.generators, ctx) : FME_WORK_LIMIT;
    mz_problem_clear(&copy);
    free(text);
  }
  REQUIRE(status == FME_OK ? fme_system_equal(&facets, &again) : status == FME_WORK_LIMIT);
  fme_system_clear(&facets);
  fme_system_clear(&again);
  fme_generators_clear(&minimal);
  fme_ctx_free(ctx);
}

static void check_accepted(const mz_problem *problem) {
  const fme_system *system = &problem->system;
  slong rows = system->equations.rows + system->inequalities.rows;
  /* Large systems would take the fuzzer's time from the reader. */
  if ((rows + system->variables) * (system->variables + 1) > MOST_ENTRIES)
    return;
  check_reads_back(problem, MZ_FORMAT_INE);
  check_reads_back(problem, MZ_FORMAT_POLYLIB);
  check_reads_back(problem, MZ_FORMAT_TYPED);
  check_json_is_text(problem);
  if (problem->has_generators)
    check_generators(problem);
  else
    check_projects(system);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  char *text = fuzz_decode(data, size);
  if (!text)
    return 0;
  mz_problem problem = {0};
  mz_error error = {0};
  if (mz_problem_parse(&problem, text, (mz_read_options){FORMAT, size % 2 == 1}, &error))
    check_accepted(&problem);
  else
    fuzz_check_refusal(&error);
  mz_problem_clear(&problem);
  free(text);
  return 0;
}
