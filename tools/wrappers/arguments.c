#include "arguments.h"

#include "response_file.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

static bool is_plugin_option(const char *option) {
  return string_starts_with(option, "-motzkin-") || string_starts_with(option, "--motzkin-");
}

/* Whether `argument` hands the next one to another tool, which then is not the driver's. */
static bool forwards_next(const char *argument) {
  return string_starts_with(argument, "-X") && argument[2] != '\0' &&
         !string_starts_with(argument, "-Xclang=");
}

/* What the argument at `*words` hands to LLVM, or NULL. Moves `*words` to its last word. */
static const char *take_llvm_option(char *const **words) {
  if (string_starts_with(**words, "-mllvm="))
    return **words + strlen("-mllvm=");
  return strcmp(**words, "-mllvm") == 0 && (*words)[1] != NULL ? *++*words : NULL;
}

/* LLVM also reads `-mllvm -motzkin-transform -mllvm keep`. */
static bool awaits_value(const char *option) {
  const char *name = option + strspn(option, "-");
  return strcmp(name, "motzkin-transform") == 0 || strcmp(name, "motzkin-dump") == 0 ||
         strcmp(name, "motzkin-max-heap") == 0;
}

/* Sorts `words` into the plugin's options, without their -mllvm, and all others. The -mllvm may be
 * missing: some of CMake's probes delete -Werror together with the word after it. */
static void separate(string_list *options, string_list *others, char *const *words) {
  bool is_value = false;
  for (; words != NULL && *words != NULL; words++) {
    char *const *first = words;
    const char *option = is_plugin_option(*words) ? *words : take_llvm_option(&words);
    if (option != NULL && (is_value || is_plugin_option(option))) {
      string_list_push(options, option);
      is_value = awaits_value(option);
      continue;
    }
    if (option == NULL && forwards_next(*words) && words[1] != NULL)
      words++;
    for (; first <= words; first++)
      string_list_push(others, *first);
  }
}

static bool loads_plugin(const string_list *arguments, const char *flag, const char *name) {
  const char *start = string_format("%s=", flag);
  for (size_t k = 0; k < arguments->count; k++)
    if (string_starts_with(arguments->items[k], start) &&
        strcmp(basename(arguments->items[k] + strlen(start)), name) == 0)
      return true;
  return false;
}

/* The user's own copy wins: a second one would register the same options again, which is fatal. */
static void push_plugin(string_list *command, const string_list *arguments, const char *flag,
                        const char *directory, const char *name) {
  if (loads_plugin(arguments, flag, name))
    return;
  char *path = string_format("%s/%s", directory, name);
  if (access(path, R_OK) != 0)
    die("cannot read %s: %s; the wrapper needs Motzkin's lib folder beside its bin folder", path,
        strerror(errno));
  string_list_push(command, string_format("%s=%s", flag, path));
}

/* A plain -mllvm would reach the assembler too, which cannot load the plugin and so rejects the
 * option. Behind -Xclang it reaches only the compiler. */
static void push_plugin_option(string_list *command, const char *option) {
  string_list_push(command, "-Xclang");
  string_list_push(command, "-mllvm");
  string_list_push(command, "-Xclang");
  string_list_push(command, option);
}

static void push_all(string_list *command, char *const *arguments) {
  for (; arguments != NULL && *arguments != NULL; arguments++)
    string_list_push(command, *arguments);
}

void arguments_translate(string_list *command, const char *plugin_directory,
                         char *const *arguments) {
  string_list expanded = {0}, options = {0}, others = {0};
  for (char *const *argument = arguments; *argument != NULL; argument++)
    response_file_expand(&expanded, *argument);
  separate(&options, &others, expanded.items);

  /* Lines that only assemble or link use none of this, and must not warn of it. */
  string_list_push(command, "--start-no-unused-arguments");
  push_plugin(command, &others, "-fplugin", plugin_directory, "libMotzkinClang.so");
  push_plugin(command, &others, "-fpass-plugin", plugin_directory, "libMotzkin.so");
  for (size_t k = 0; k < options.count; k++) {
    push_plugin_option(command, options.items[k]);
    /* Asking for remarks, here for none, makes clang track lines without emitting debug
     * information. */
    if (string_starts_with(options.items[k] + strspn(options.items[k], "-"), "motzkin-profile"))
      string_list_push(command, "-Rpass=^$");
  }
  string_list_push(command, "--end-no-unused-arguments");

  /* Response files stay in use unless something had to be taken out. */
  push_all(command, options.count == 0 ? arguments : others.items);
}
