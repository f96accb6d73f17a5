/* Output files that are whole or untouched, and the choice of a format. */
#include "cli.h"

#include "format/printing/write.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static int write_error(const cli_file *file) {
  fprintf(stderr, "fme: %s: cannot write: %s\n", file->name, strerror(errno));
  return CLI_BAD_INPUT;
}

static mode_t default_mode(void) {
  mode_t mask = umask(0);
  umask(mask);
  return 0666 & ~mask;
}

/* The temporary file is beside the real one, behind any link, so that renaming it is atomic. */
static int open_temporary(cli_file *file, const struct stat *existing) {
  if (existing && access(file->name, W_OK) != 0)
    return write_error(file);
  file->target = existing ? realpath(file->name, NULL) : strdup(file->name);
  size_t size = file->target ? strlen(file->target) + sizeof ".XXXXXX" : 0;
  char *temporary = size ? malloc(size) : NULL;
  if (!temporary)
    return write_error(file);
  snprintf(temporary, size, "%s.XXXXXX", file->target);
  int descriptor = mkstemp(temporary);
  if (descriptor < 0) {
    int status = write_error(file);
    free(temporary);
    return status;
  }
  file->temporary = temporary;
  fchmod(descriptor, existing ? existing->st_mode & 0777 : default_mode());
  file->stream = fdopen(descriptor, "w");
  return file->stream ? CLI_DONE : write_error(file);
}

static bool is_same_file(const struct stat *a, const struct stat *b) {
  return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static bool is_standard_output(const struct stat *file) {
  struct stat out;
  return fstat(STDOUT_FILENO, &out) == 0 && is_same_file(&out, file);
}

int cli_open(cli_file *file, const char *path) {
  struct stat status;
  bool exists = path && stat(path, &status) == 0;
  if (!path || strcmp(path, "-") == 0 || (exists && is_standard_output(&status))) {
    *file = (cli_file){.stream = stdout, .name = "standard output"};
    return CLI_DONE;
  }
  *file = (cli_file){.name = path};
  if (!exists || S_ISREG(status.st_mode))
    return open_temporary(file, exists ? &status : NULL);
  file->stream = fopen(path, "w");
  return file->stream ? CLI_DONE : write_error(file);
}

/* Two paths may be spelt differently and name no file yet. They are the same if the suffix of one's
 * temporary file leads to that file from the other too. */
static bool have_same_target(const cli_file *a, const cli_file *b) {
  char path[PATH_MAX];
  struct stat own, other;
  if (!a->temporary || !b->temporary)
    return false;
  snprintf(path, sizeof path, "%s%s", b->target, a->temporary + strlen(a->target));
  return stat(a->temporary, &own) == 0 && stat(path, &other) == 0 && is_same_file(&own, &other);
}

int cli_open_output(cli *c) {
  CLI_TRY(cli_open(&c->output, cli_value(c, &cli_option_output)));
  return have_same_target(&c->certificate, &c->output)
             ? cli_usage_error(c, "--output and --certificate name the same file")
             : CLI_DONE;
}

int cli_flush(cli_file *file) {
  bool failed = fflush(file->stream) != 0 || ferror(file->stream) ||
                (file->temporary && fsync(fileno(file->stream)) != 0);
  return failed ? write_error(file) : CLI_DONE;
}

int cli_close(cli_file *file, int status) {
  if (file->stream && status == CLI_DONE)
    status = cli_flush(file);
  if (file->stream && file->stream != stdout && fclose(file->stream) != 0 && status == CLI_DONE)
    status = write_error(file);
  if (file->temporary && status == CLI_DONE && rename(file->temporary, file->target) != 0)
    status = write_error(file);
  if (file->temporary && status != CLI_DONE)
    unlink(file->temporary);
  free(file->temporary);
  free(file->target);
  *file = (cli_file){0};
  return status;
}

/* `json` is the last of the choices. */
static int choose_format(const cli *c, int *index, const char *choices, int json) {
  *index = cli_value(c, &cli_option_json) ? json : 0;
  CLI_TRY(cli_choose(c, index, &cli_option_format, choices));
  return cli_value(c, &cli_option_json) && *index != json
             ? cli_usage_error(c, "--json and --format ask for different formats")
             : CLI_DONE;
}

int cli_system_format(const cli *c, cli_format *format) {
  int index;
  CLI_TRY(choose_format(c, &index, "ine|lrs|polylib|text|json", CLI_JSON));
  *format = (cli_format)index;
  return CLI_DONE;
}

int cli_wants_json(const cli *c, bool *json, const char *usual) {
  char choices[32];
  int index;
  snprintf(choices, sizeof choices, "%s|json", usual);
  CLI_TRY(choose_format(c, &index, choices, 1));
  *json = index == 1;
  return CLI_DONE;
}

void cli_write_system(const cli *c, const fme_system *system, char *const *names, bool named,
                      cli_format format) {
  FILE *out = c->output.stream;
  if (format == CLI_JSON)
    mz_json_system(out, system, names);
  else if (format == CLI_TEXT)
    mz_write_typed(out, system, names);
  else if (format == CLI_POLYLIB)
    mz_write_polylib(out, system, named ? names : NULL);
  else
    mz_write_ine(out, system, named ? names : NULL, format == CLI_LRS);
}

void cli_begin_result(const cli *c, cli_format format) {
  FILE *out = c->output.stream;
  if (format == CLI_JSON)
    fprintf(out, "{\"minimal\": %s, ", cli_is_minimal(c) ? "true" : "false");
  else if (!cli_is_minimal(c))
    fprintf(out, "%c not minimal: the method %s may leave redundant rows\n",
            format <= CLI_LRS ? '*' : '#', cli_method_name(c));
  if (!cli_is_minimal(c))
    fprintf(stderr, "fme: note: the result of --method %s is not minimal\n", cli_method_name(c));
}

void cli_end_result(const cli *c, cli_format format) {
  if (format == CLI_JSON)
    fputs("}\n", c->output.stream);
}
