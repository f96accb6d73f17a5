/* Jobs for libfme and the readers. */
#include "jobs.h"

#include "format/printing/write.h"
#include "format/systems/certificate_file.h"
#include "format/systems/read.h"

bool read_and_write(FILE *out, const void *input) {
  mz_problem problem = {0};
  mz_error error;
  bool done = mz_problem_parse(&problem, input, (mz_read_options){0}, &error);
  if (done) {
    mz_write_ine(out, &problem.system, problem.names, false);
    mz_write_typed(out, &problem.system, problem.names);
    mz_json_system(out, &problem.system, problem.names);
  }
  mz_problem_clear(&problem);
  return done;
}

bool project_all_ways(FILE *out, const void *input) {
  const mz_problem *problem = input;
  fme_ctx *ctx = fme_ctx_new();
  fme_system bounds;
  fme_generators generators;
  fme_system_init(&bounds, 0);
  fme_generators_init(&generators);
  bool done = fme_double_description(&generators, &problem->system, ctx) == FME_OK;
  mz_write_ext(out, &generators, problem->names);
  for (fme_method method = FME_METHOD_AUTO; done && method <= FME_METHOD_KOHLER; method++) {
    fme_ctx_set_method(ctx, method);
    done = fme_projected_representation(&bounds, &problem->system, ctx) == FME_OK;
    mz_write_ine(out, &bounds, NULL, false);
  }
  fme_generators_clear(&generators);
  fme_system_clear(&bounds);
  fme_ctx_free(ctx);
  return done;
}

bool certify(FILE *out, const void *input) {
  const mz_problem *problem = input;
  fme_ctx *ctx = fme_ctx_new();
  fme_certificate certificate;
  fme_certificate_init(&certificate);
  slong row;
  bool done = fme_certify(&certificate, &problem->system, (slong[]){1}, 1, ctx) == FME_OK &&
              fme_certificate_verify(&row, &certificate) == FME_PROVED_CONTAINS;
  mz_write_certificate(out, &certificate);
  fme_certificate_clear(&certificate);
  fme_ctx_free(ctx);
  return done;
}

bool optimise(FILE *out, const void *input) {
  const mz_problem *problem = input;
  fme_ctx *ctx = fme_ctx_new();
  fme_plp plp;
  fme_plp_init(&plp);
  bool done = fme_plp_solve(&plp, &problem->system, 1, problem->objective.entries, FME_MAXIMIZE,
                            ctx) == FME_OK &&
              plp.piece_count > 0;
  if (done)
    mz_write_plp(out, &plp, FME_MAXIMIZE, problem->names, problem->system.variables - 1);
  fme_plp_clear(&plp);
  fme_ctx_free(ctx);
  return done;
}
