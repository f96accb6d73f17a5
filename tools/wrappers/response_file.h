/* Response files (@FILE), in the GNU syntax that clang reads. */
#ifndef WRAPPER_RESPONSE_FILE_H
#define WRAPPER_RESPONSE_FILE_H

#include "support.h"

/* Appends `argument`, or what the response file that it names stands for. A file that cannot be
 * read, or read twice, or that includes itself stays as it is, for clang to read or report. */
void response_file_expand(string_list *expanded, const char *argument);

/* Returns an argument that stands for all of `arguments`, in a file that ends with the process. */
char *response_file_create(char *const *arguments);

#endif
