/* Finding the clang that the plugins can be loaded into. */
#ifndef WRAPPER_CLANG_H
#define WRAPPER_CLANG_H

/* Returns the path of clang 22: $MOTZKIN_CLANG if set, else the one that Motzkin was built with,
 * else the first on PATH. Without one it ends the process, saying what to install. */
const char *clang_find(void);

#endif
