/* motzkin-cc and motzkin-c++: clang 22 with the pass and the pragma loaded. */
#include "arguments.h"
#include "clang.h"
#include "response_file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The library folder of the tree that really holds this program, links resolved. That of a build
 * tree is lib; an installation may use lib64 or a folder named after the architecture. */
static const char *plugin_directory(const char *invoked_as) {
  char *self = realpath("/proc/self/exe", NULL);
  if (self == NULL)
    self = realpath(invoked_as, NULL);
  if (self == NULL)
    die("cannot find where %s is installed; run it by its full path", invoked_as);
  for (int level = 0; level < 2 && *self != '\0'; level++)
    *strrchr(self, '/') = '\0';
  const char *installed = string_format("%s/" INSTALLED_LIBDIR, self);
  if (access(string_format("%s/libMotzkin.so", installed), F_OK) == 0)
    return installed;
  return string_format("%s/lib", self);
}

static _Noreturn void run(char **command) {
  execv(command[0], command);
  if (errno == E2BIG) {
    char *const shorter[] = {command[0], command[1], response_file_create(command + 2), NULL};
    execv(command[0], shorter);
  }
  die("cannot run %s: %s", command[0], strerror(errno));
}

int main(int argc, char **argv) {
  const char *clang = clang_find();
  /* -cc1 and -cc1as bypass the driver, and must come first. */
  if (argc > 1 && string_starts_with(argv[1], "-cc1")) {
    argv[0] = (char *)clang;
    run(argv);
  }
  string_list command = {0};
  string_list_push(&command, clang);
  string_list_push(&command, "--driver-mode=" DRIVER_MODE);
  arguments_translate(&command, plugin_directory(argv[0]), argv + 1);
  run(command.items);
}
