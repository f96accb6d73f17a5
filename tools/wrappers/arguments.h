/* From the user's command line to clang's. */
#ifndef WRAPPER_ARGUMENTS_H
#define WRAPPER_ARGUMENTS_H

#include "support.h"

/* Appends the flags that load the plugins in `plugin_directory`, then the user's `arguments`,
 * which end in NULL. */
void arguments_translate(string_list *command, const char *plugin_directory,
                         char *const *arguments);

#endif
