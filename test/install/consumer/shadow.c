/* Prints the projection of 0 <= x <= y <= 7 - x on y. */
#include <fme/fme.h>

#include <stdio.h>

int main(void) {
  const int64_t rows[3][3] = {{0, 1, 0}, {0, -1, 1}, {7, -1, -1}};
  const slong x = 1;
  fme_ctx *ctx = fme_ctx_new();
  fme_system system;
  fme_system_init(&system, 2);
  for (int k = 0; k < 3; k++)
    fme_matrix_append_si(&system.inequalities, rows[k]);
  fme_status status = fme_project(&system, &system, &x, 1, ctx);
  for (slong k = 0; status == FME_OK && k < system.inequalities.rows; k++) {
    const fmpz *row = fme_matrix_row(&system.inequalities, k);
    printf("%ld %ld\n", fmpz_get_si(row), fmpz_get_si(row + 1));
  }
  fme_system_clear(&system);
  fme_ctx_free(ctx);
  return status != FME_OK;
}
