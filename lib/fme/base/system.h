/* Helpers on callers' matrices and systems that are not part of the interface. */
#ifndef FME_SYSTEM_H
#define FME_SYSTEM_H

#include "fme/base/context.h"

/* Makes room for this many rows in all. */
fme_status fme_matrix_reserve(fme_matrix *matrix, slong rows);
bool fme_system_is_valid(const fme_system *system);
fme_status fme_system_set_contradiction(fme_system *system, slong variables);

/* Appends a row of zeros, as an equation or not, and returns it or NULL. */
static inline fmpz *fme_system_push(fme_system *system, bool equation) {
  return fme_matrix_push(equation ? &system->equations : &system->inequalities);
}

#endif
