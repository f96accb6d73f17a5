#include "clang.h"

#include "support.h"

#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define MAJOR "22"
#define ADVICE                                                                                     \
  "Install it (on Debian: apt-get install clang-" MAJOR "), or set MOTZKIN_CLANG to its path."

/* A link named clang may lead back to a wrapper, which would then run itself for ever. */
static bool is_compiler(const char *path) {
  struct stat status;
  const char *real = realpath(path, NULL);
  return real != NULL && stat(real, &status) == 0 && S_ISREG(status.st_mode) &&
         access(real, X_OK) == 0 && !string_starts_with(strrchr(real, '/'), "/motzkin-c");
}

/* Looks `name` up as the shell does, and returns NULL if it is not there. */
static const char *locate(const char *name) {
  if (strchr(name, '/') != NULL)
    return is_compiler(name) ? name : NULL;
  const char *search = getenv("PATH");
  char *rest = string_format("%s", search != NULL ? search : "/usr/bin:/bin");
  for (const char *folder; (folder = strsep(&rest, ":")) != NULL;) {
    const char *path = string_format("%s/%s", *folder != '\0' ? folder : ".", name);
    if (is_compiler(path))
      return path;
  }
  return NULL;
}

/* Returns the first line that `path -dumpversion` prints, or an empty one. */
static const char *ask_version(const char *path) {
  char version[32] = "";
  int ends[2];
  if (pipe2(ends, O_CLOEXEC) != 0)
    return "";
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  char *const command[] = {(char *)path, "-dumpversion", NULL};
  pid_t child;
  bool started = posix_spawn(&child, path, &actions, NULL, command, environ) == 0;
  close(ends[1]);
  FILE *output = allocated(fdopen(ends[0], "r"));
  bool answered = fgets(version, sizeof version, output) != NULL;
  fclose(output);
  if (started)
    waitpid(child, NULL, 0);
  return answered ? string_format("%.*s", (int)strcspn(version, "\n"), version) : "";
}

/* Asking costs as much as compiling a small file, so a path that names the version is trusted. */
static const char *version_of(const char *path) {
  const char *real = allocated(realpath(path, NULL));
  if (strstr(real, "/llvm-" MAJOR "/") != NULL || strcmp(strrchr(real, '/'), "/clang-" MAJOR) == 0)
    return MAJOR ".";
  return ask_version(path);
}

static const char *first_usable(const char *const *names) {
  const char *problem = string_format("%s was not found", names[0]);
  for (; *names != NULL; names++) {
    const char *path = locate(*names);
    if (path == NULL)
      continue;
    const char *version = version_of(path);
    if (string_starts_with(version, MAJOR "."))
      return path;
    problem = *version == '\0' ? string_format("%s does not tell its version", path)
                               : string_format("%s is version %s", path, version);
  }
  die("Motzkin needs clang " MAJOR ", but %s. " ADVICE, problem);
}

const char *clang_find(void) {
  const char *chosen = getenv("MOTZKIN_CLANG");
  if (chosen != NULL && *chosen != '\0')
    return first_usable((const char *[]){chosen, NULL});
  return first_usable((const char *[]){(LLVM_BINDIR "/clang"), ("clang-" MAJOR), "clang", NULL});
}
