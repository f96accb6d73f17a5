/* Recipes: the text of -motzkin-transform and of #pragma motzkin. */
#ifndef MOTZKIN_RECIPE_H
#define MOTZKIN_RECIPE_H

#include "motzkin/set.h"

#ifdef __cplusplus
extern "C" {
#endif

#define MZ_MAX_STEPS 32
#define MZ_MAX_STEP_ARGUMENTS 32
#define MZ_MAX_TILE (1 << 30)
#define MZ_MAX_SKEW (1 << 20)
#define MZ_MAX_UNROLL 64

typedef enum { MZ_RECIPE_AUTO, MZ_RECIPE_KEEP, MZ_RECIPE_OFF, MZ_RECIPE_STEPS } mz_recipe_kind;

/* Loops count from 1, outermost first. */
typedef enum {
  MZ_STEP_PERMUTE,    /* the loops that become loop 1, 2, ...: a permutation of 1..count */
  MZ_STEP_REVERSE,    /* loop */
  MZ_STEP_SKEW,       /* loop, another loop, factor */
  MZ_STEP_TILE,       /* sizes of the outer loops, each at least 1 */
  MZ_STEP_UNROLL_JAM, /* loop, factor of at least 1 */
} mz_step_kind;

typedef struct {
  mz_step_kind kind;
  int count;
  int arguments[MZ_MAX_STEP_ARGUMENTS];
} mz_step;

typedef struct {
  mz_recipe_kind kind;
  int count;
  mz_step steps[MZ_MAX_STEPS];
} mz_recipe;

typedef struct {
  size_t offset; /* of the byte at fault */
  char message[160];
} mz_recipe_error;

/* Returns MZ_BAD_INPUT and fills `error` for anything that is wrong whatever the nest. */
mz_status mz_recipe_parse(mz_recipe *recipe, mz_recipe_error *error, const char *text,
                          size_t length);

/* Both write text that parses back, as snprintf does, and return its full length. */
size_t mz_recipe_print(char *buffer, size_t size, const mz_recipe *recipe);
size_t mz_step_print(char *buffer, size_t size, const mz_step *step);

#ifdef __cplusplus
}
#endif

#endif
