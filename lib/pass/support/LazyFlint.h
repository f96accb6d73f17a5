/* Loads FLINT when the first nest needs it.
 *
 * FLINT binds its thousands of symbols as it is loaded, which takes a tenth of the time of
 * compiling a small file, and most files never need it. So the plugin has its own copy of each
 * FLINT function that libfme calls, which forwards to the real one. A function that has no copy
 * still works: the linker then makes the plugin depend on FLINT in the usual way. */
#ifndef MOTZKIN_PASS_SUPPORT_LAZYFLINT_H
#define MOTZKIN_PASS_SUPPORT_LAZYFLINT_H

#ifdef __cplusplus
extern "C" {
#endif

/* Call it once, before any call of the C libraries but the recipe's. Returns NULL, or the dynamic
 * loader's message. */
const char *mz_load_flint(void);

#ifdef __cplusplus
}
#endif

#endif
