/* Says what is wrong when another version of clang or opt loads the plugin. The host itself only
 * complains of an API version, or crashes. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): glibc's switch for dladdr */

#include <dlfcn.h>
#include <llvm-c/Core.h>
#include <stdio.h>

/* The plugin's references are bound to LLVM 22 by symbol version. A search by name alone finds the
 * host's LLVM first. The priority puts this before the options register themselves. */
__attribute__((constructor(101))) static void check_host(void) {
  void *hosts = dlsym(RTLD_DEFAULT, "LLVMContextCreate");
  Dl_info library;
  if (hosts && hosts != (void *)LLVMContextCreate && dladdr(hosts, &library))
    fprintf(stderr,
            "Motzkin needs clang 22 or opt 22, but was loaded into a program that uses %s. Run "
            "clang-22 or opt-22 instead (on Debian: apt-get install clang-22 llvm-22).\n",
            library.dli_fname);
}
