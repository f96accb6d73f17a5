/* fme verify. */
#include "cli.h"

#include "format/systems/certificate_file.h"

#include <stdlib.h>

typedef struct {
  fme_certificate certificate;
  char *texts[CLI_MOST_OPERANDS];
  fme_system lifted;
  int own; /* the operand that is the certificate */
} check;

/* The certificate may stand anywhere among the files. */
static int read_files(const cli *c, check *k) {
  mz_error error;
  for (int i = c->operand_count - 1; i >= 0; i--) {
    CLI_TRY(cli_read_text(&k->texts[i], c->operands[i]));
    k->own = mz_is_certificate(k->texts[i]) ? i : k->own;
  }
  return mz_read_certificate(&k->certificate, k->texts[k->own], &error)
             ? CLI_DONE
             : cli_report_error(c->operands[k->own], &error);
}

/* --format lrs writes the whole space as the single row 1 >= 0. */
static bool is_filler(const fme_system *system) {
  const fme_matrix *rows = &system->inequalities;
  bool filler = system->equations.rows == 0 && rows->rows == 1 && fmpz_is_one(rows->entries);
  for (slong column = 1; filler && column < rows->columns; column++)
    filler = fmpz_is_zero(rows->entries + column);
  return filler;
}

static bool has_same_rows(const fme_system *system, const fme_system *expected) {
  return fme_system_equal(system, expected) ||
         (is_filler(system) && system->variables == expected->variables &&
          fme_system_rows(expected) == 0);
}

static int compare_files(cli *c, check *k) {
  for (int i = 0, compared = 0; i < c->operand_count; i++) {
    if (i == k->own)
      continue;
    bool input = compared++ == 0;
    mz_error error;
    mz_problem_clear(&c->problem);
    CLI_TRY(cli_parse_problem(c, &c->problem, c->operands[i], k->texts[i],
                              cli_value(c, &cli_option_integer) != NULL));
    if (c->problem.has_generators)
      CLI_TRY(cli_lift_generators(c, &k->lifted, c->operands[i]));
    if (has_same_rows(c->problem.has_generators ? &k->lifted : &c->problem.system,
                      input ? &k->certificate.input : &k->certificate.result))
      continue;
    mz_fail(&error, 0, "its rows are not those of the %s in the certificate",
            input ? "input" : "result");
    return cli_report_error(c->operands[i], &error);
  }
  return CLI_DONE;
}

static int reject(const char *path, fme_verdict verdict, slong row) {
  mz_error error;
  if (verdict == FME_BAD_MULTIPLIER)
    mz_fail(&error, 0, "not valid: the multipliers of result row %ld do not give it", row + 1);
  else if (verdict == FME_BAD_WITNESS)
    mz_fail(&error, 0, "not valid: the witness of result row %ld does not fail exactly that row",
            row + 1);
  else if (verdict == FME_BAD_CONVERSE)
    mz_fail(&error, 0, "not valid: the converse multipliers of input row %ld do not give it",
            row + 1);
  else
    mz_fail(&error, 0, "not valid: its parts do not fit together");
  return cli_report_error(path, &error);
}

static void write_verdict(const cli *c, const fme_system *result, bool equal) {
  FILE *out = c->output.stream;
  slong rows = fme_system_rows(result);
  if (cli_value(c, &cli_option_json)) {
    fprintf(out, "{\"valid\": true, \"rows\": %ld, \"complete\": %s, \"compared\": %d}\n", rows,
            equal ? "true" : "false", c->operand_count - 1);
    return;
  }
  fprintf(out, "valid: each row of the result follows from the input, and none is redundant\n");
  fputs(!equal ? "not proved: that the result has all rows of the projection\n"
        : fme_system_is_contradiction(result) ? "also proved: the input is empty\n"
                                              : "also proved: the result is the same polyhedron\n",
        out);
  if (c->operand_count == 1)
    fputs("not checked: that the input in the certificate is yours; name its file too\n", out);
}

static int verify(cli *c, check *k) {
  slong row;
  CLI_TRY(read_files(c, k));
  CLI_TRY(compare_files(c, k));
  fme_verdict verdict = fme_certificate_verify(&row, &k->certificate);
  if (verdict != FME_PROVED_EQUAL && verdict != FME_PROVED_CONTAINS)
    return reject(c->operands[k->own], verdict, row);
  CLI_TRY(cli_open_output(c));
  write_verdict(c, &k->certificate.result, verdict == FME_PROVED_EQUAL);
  return CLI_DONE;
}

static int run(cli *c) {
  check k = {0};
  fme_certificate_init(&k.certificate);
  int status = verify(c, &k);
  fme_certificate_clear(&k.certificate);
  fme_system_clear(&k.lifted);
  for (int i = 0; i < CLI_MOST_OPERANDS; i++)
    free(k.texts[i]);
  return status;
}

const cli_command cli_command_verify = {
    "verify",
    "CERTIFICATE [INPUT [RESULT]]",
    3,
    "what a certificate proves, checked with plain rational arithmetic",
    "A certificate holds its input and result. Name their files to check that they are the\n"
    "same. The exit status is 1 if anything does not hold.\n\n"
    "Example:\n"
    "  fme project --keep 2,4 --certificate proof.txt -o shadow.ine system.ine\n"
    "  fme verify proof.txt system.ine shadow.ine\n",
    (const cli_option *const[]){&cli_option_output, &cli_option_json, &cli_option_input_format,
                                &cli_option_integer, NULL},
    run};
