#include "fme/base/leading.h"

enum { BITS = 54 };

slong fme_leading_set(fme_leading *out, const fmpz *form, slong length) {
  slong count = 0;
  for (slong j = 0; j < length; j++)
    if (form[j] != 0)
      out[count++] =
          (fme_leading){j, fme_bits(form + j), fme_shifted(form + j, BITS - fme_bits(form + j))};
  return count;
}

/* All terms are put on the scale of the largest. Each factor is then below 2^BITS and less than 1
 * from the truth, so each product is less than 2^(BITS + 1) from it. */
int fme_leading_sign(const fme_leading *form, slong count, const fmpz *x) {
  slong top = 0;
  for (const fme_leading *f = form; f < form + count; f++)
    if (x[f->column] != 0)
      top = FLINT_MAX(top, f->bits + fme_bits(x + f->column));
  fme_wide sum = 0, error = (fme_wide)count << (BITS + 1);
  for (const fme_leading *f = form; f < form + count; f++)
    sum += (fme_wide)f->leading * fme_shifted(x + f->column, BITS + f->bits - top);
  return (sum > error) - (sum < -error);
}
