#include "pass/support/LazyFlint.h"

#include <dlfcn.h>
#include <flint/fmpq.h>
#include <flint/fmpz_mat.h>
#include <flint/fmpz_vec.h>
#include <flint/ulong_extras.h>
#include <stdbool.h>

/* Other releases define other functions inline, so they are linked in the usual way. */
#if defined(FLINT_SONAME) && __FLINT_RELEASE / 100 == 209

#define FLINT_CALLS(FUNCTION, PROCEDURE)                                                           \
  FUNCTION(mpz_ptr, _fmpz_new_mpz, (void), ())                                                     \
  FUNCTION(mpz_ptr, _fmpz_promote, (fmpz_t a), (a))                                                \
  FUNCTION(int, _fmpz_vec_equal, (const fmpz *a, const fmpz *b, slong c), (a, b, c))               \
  FUNCTION(int, _fmpz_vec_is_zero, (const fmpz *a, slong b), (a, b))                               \
  FUNCTION(slong, _fmpz_vec_max_bits, (const fmpz *a, slong b), (a, b))                            \
  FUNCTION(flint_bitcnt_t, fmpz_bits, (const fmpz_t a), (a))                                       \
  FUNCTION(int, fmpz_cmp, (const fmpz_t a, const fmpz_t b), (a, b))                                \
  FUNCTION(int, fmpz_cmpabs, (const fmpz_t a, const fmpz_t b), (a, b))                             \
  FUNCTION(int, fmpz_divisible, (const fmpz_t a, const fmpz_t b), (a, b))                          \
  FUNCTION(int, fmpz_fits_si, (const fmpz_t a), (a))                                               \
  FUNCTION(double, fmpz_get_d, (const fmpz_t a), (a))                                              \
  FUNCTION(double, fmpz_get_d_2exp, (slong * a, const fmpz_t b), (a, b))                           \
  FUNCTION(slong, fmpz_get_si, (const fmpz_t a), (a))                                              \
  FUNCTION(slong, fmpz_mat_rank, (const fmpz_mat_t a), (a))                                        \
  FUNCTION(mp_size_t, fmpz_size, (const fmpz_t a), (a))                                            \
  FUNCTION(ulong, n_gcdinv, (ulong * a, ulong b, ulong c), (a, b, c))                              \
  PROCEDURE(_fmpz_clear_mpz, (fmpz a), (a))                                                        \
  PROCEDURE(_fmpz_vec_height, (fmpz_t a, const fmpz *b, slong c), (a, b, c))                       \
  PROCEDURE(_fmpz_vec_scalar_mul_fmpz, (fmpz * a, const fmpz *b, slong c, const fmpz_t d),         \
            (a, b, c, d))                                                                          \
  PROCEDURE(_fmpz_vec_set, (fmpz * a, const fmpz *b, slong c), (a, b, c))                          \
  PROCEDURE(_fmpz_vec_zero, (fmpz * a, slong b), (a, b))                                           \
  PROCEDURE(fmpq_set_fmpz_frac, (fmpq_t a, const fmpz_t b, const fmpz_t c), (a, b, c))             \
  PROCEDURE(fmpz_abs, (fmpz_t a, const fmpz_t b), (a, b))                                          \
  PROCEDURE(fmpz_add, (fmpz_t a, const fmpz_t b, const fmpz_t c), (a, b, c))                       \
  PROCEDURE(fmpz_addmul, (fmpz_t a, const fmpz_t b, const fmpz_t c), (a, b, c))                    \
  PROCEDURE(fmpz_cdiv_q, (fmpz_t a, const fmpz_t b, const fmpz_t c), (a, b, c))                    \
  PROCEDURE(fmpz_divexact, (fmpz_t a, const fmpz_t b, const fmpz_t c), (a, b, c))                  \
  PROCEDURE(fmpz_gcd, (fmpz_t a, const fmpz_t b, const fmpz_t c), (a, b, c))                       \
  PROCEDURE(fmpz_get_signed_ui_array, (ulong * a, slong b, const fmpz_t c), (a, b, c))             \
  PROCEDURE(fmpz_get_signed_uiui, (ulong * a, ulong * b, const fmpz_t c), (a, b, c))               \
  PROCEDURE(fmpz_lcm, (fmpz_t a, const fmpz_t b, const fmpz_t c), (a, b, c))                       \
  PROCEDURE(fmpz_mat_clear, (fmpz_mat_t a), (a))                                                   \
  PROCEDURE(fmpz_mat_init, (fmpz_mat_t a, slong b, slong c), (a, b, c))                            \
  PROCEDURE(fmpz_mul, (fmpz_t a, const fmpz_t b, const fmpz_t c), (a, b, c))                       \
  PROCEDURE(fmpz_mul_2exp, (fmpz_t a, const fmpz_t b, ulong c), (a, b, c))                         \
  PROCEDURE(fmpz_mul_si, (fmpz_t a, const fmpz_t b, slong c), (a, b, c))                           \
  PROCEDURE(fmpz_set, (fmpz_t a, const fmpz_t b), (a, b))                                          \
  PROCEDURE(fmpz_set_signed_ui_array, (fmpz_t a, const ulong *b, slong c), (a, b, c))              \
  PROCEDURE(fmpz_set_ui_array, (fmpz_t a, const ulong *b, slong c), (a, b, c))                     \
  PROCEDURE(fmpz_sub, (fmpz_t a, const fmpz_t b, const fmpz_t c), (a, b, c))                       \
  PROCEDURE(fmpz_tdiv_qr, (fmpz_t a, fmpz_t b, const fmpz_t c, const fmpz_t d), (a, b, c, d))

/* NOLINTBEGIN(bugprone-macro-parentheses, bugprone-reserved-identifier): these are declarations */
#define FORWARD(type, name, parameters, call)                                                      \
  static __typeof__(name) *real_##name;                                                            \
  __attribute__((visibility("hidden"))) type name parameters { call; }
#define FORWARD_FUNCTION(type, name, parameters, arguments)                                        \
  FORWARD(type, name, parameters, return real_##name arguments)
#define FORWARD_PROCEDURE(name, parameters, arguments)                                             \
  FORWARD(void, name, parameters, real_##name arguments)
FLINT_CALLS(FORWARD_FUNCTION, FORWARD_PROCEDURE)
/* NOLINTEND(bugprone-macro-parentheses, bugprone-reserved-identifier) */

#define ENTRY(name, ...) {#name, (void **)&real_##name},
#define TYPED_ENTRY(type, name, ...) ENTRY(name, )
static const struct {
  const char *name;
  void **address;
} entries[] = {FLINT_CALLS(TYPED_ENTRY, ENTRY)};

const char *mz_load_flint(void) {
  void *flint = dlopen(FLINT_SONAME, RTLD_LAZY);
  bool found = flint != NULL;
  for (size_t k = 0; found && k < sizeof entries / sizeof *entries; k++) {
    *entries[k].address = dlsym(flint, entries[k].name);
    found = *entries[k].address != NULL;
  }
  return found ? NULL : dlerror();
}

#else

const char *mz_load_flint(void) { return NULL; }

#endif
