#include "fme/lp/program.h"

#include <flint/fmpz_vec.h>

enum { STALLS_BEFORE_BLAND = 24 };
enum { RATE, SLACK, BEST_RATE, BEST_SLACK, RATIO_ENTRIES };

void fme_program_clear(fme_program *program, fme_ctx *ctx) {
  fme_scaled_clear(&program->scaled, ctx);
  fme_guide_clear(&program->guide, ctx);
  fme_basis_clear(&program->basis, ctx);
  fme_rows_clear(&program->scratch, ctx);
}

/* A basis of the equations alone. */
static fme_status restart(fme_program *p, const fme_rows *rows, slong equations, fme_ctx *ctx) {
  fme_basis *basis = &p->basis;
  p->feasible = false;
  FME_TRY(fme_basis_reset(basis, rows, equations, ctx));
  for (slong i = 0; i < equations && p->conflict < 0; i++) {
    bool extended;
    FME_TRY(fme_basis_extend(&extended, basis, i, ctx));
    if (!extended && basis->values.entries[0] != 0)
      p->conflict = i;
  }
  fme_basis_set_costs(basis, NULL, ctx);
  return FME_OK;
}

fme_status fme_program_start(fme_program *program, const fme_rows *rows, slong equations,
                             fme_ctx *ctx) {
  program->conflict = -1;
  program->scratch.width = FLINT_MAX(rows->width, RATIO_ENTRIES);
  FME_TRY(fme_rows_push(&program->scratch, ctx));
  FME_TRY(fme_scaled_set(&program->scaled, rows, ctx));
  FME_TRY(fme_guide_start(&program->guide, &program->scaled, equations, ctx));
  return restart(program, rows, equations, ctx);
}

/* A slot for the evaluated row that the guide does not want to keep, or 0. */
static slong spare_slot(const fme_program *p) {
  slong found = 0;
  for (slong k = 1; k < p->basis.frame.count; k++) {
    if (p->basis.values.entries[k] == 0)
      continue;
    if (p->basis.slots[k] == FME_SLOT_FREE)
      return k;
    if (fme_basis_has_inequality(&p->basis, k) && !p->guide.basic[p->basis.slots[k]])
      found = k;
  }
  return found;
}

/* An exchange in a full basis has longer numbers and fewer zeros than one in a growing basis, and
 * takes about three times as long. Rows of one variable cost nothing to add again. */
static bool is_far_from_guide(const fme_program *p) {
  slong leaving = 0, costly = 0;
  for (slong k = 1; k < p->basis.frame.count; k++) {
    slong row = p->basis.slots[k];
    leaving += row >= p->basis.equations && !p->guide.basic[row];
    costly += row >= 0 && fme_scaled_length(&p->scaled, row) > 2;
  }
  return 3 * leaving > costly + p->basis.frame.count / 4;
}

/* Sparse rows go first, which keeps the frame sparse and its numbers short for longer. */
static fme_status follow_guide(fme_program *p, fme_ctx *ctx) {
  fme_basis *basis = &p->basis;
  slong width = basis->rows->width;
  if (is_far_from_guide(p))
    FME_TRY(restart(p, basis->rows, basis->equations, ctx));
  for (int dense = 0; dense <= 1; dense++)
    for (slong k = 1; k < width; k++) {
      slong row = p->guide.slots[k];
      if (row < basis->equations || (fme_scaled_length(&p->scaled, row) == width) != dense ||
          fme_basis_find(basis, row))
        continue;
      fme_basis_evaluate(basis, fme_row(basis->rows, row), ctx);
      slong slot = spare_slot(p);
      p->feasible &= slot == 0;
      if (slot)
        FME_TRY(fme_basis_exchange(basis, row, slot, ctx));
    }
  return fme_charge(ctx, width * width / 4);
}

static slong violated_row(fme_program *p, fme_ctx *ctx) {
  const fme_rows *rows = p->basis.rows;
  const fmpz *vertex = fme_basis_vector(&p->basis, 0);
  slong hint = p->guide.feasible ? -1 : p->guide.last_row;
  return hint >= 0 && fme_vec_dot_sign(fme_row(rows, hint), vertex, rows->width, ctx) < 0
             ? hint
             : fme_scaled_find_violated(&p->scaled, rows, NULL, vertex, 0, ctx);
}

static fme_status make_feasible(fme_program *p, const fmpz *form, fme_ctx *ctx) {
  slong row = violated_row(p, ctx);
  if (row >= 0)
    fme_basis_set_costs(&p->basis, form, ctx);
  for (; row >= 0; row = violated_row(p, ctx)) {
    bool possible;
    FME_TRY(fme_basis_enforce(&possible, &p->basis, row, ctx));
    if (!possible) {
      p->conflict = row;
      return FME_OK;
    }
  }
  fme_basis_set_costs(&p->basis, NULL, ctx);
  p->feasible = true;
  return FME_OK;
}

/* The ratio test: the first of the rows that reach zero first along a direction, or -1. */
static slong blocking_row(fme_program *p, slong slot, fme_ctx *ctx) {
  const fme_rows *rows = p->basis.rows;
  const fmpz *direction = fme_basis_vector(&p->basis, slot);
  fmpz *ratio = p->scratch.entries;
  slong best = -1;
  fme_scaled_load(&p->scaled, direction);
  for (slong i = p->basis.equations; i < rows->count; i++) {
    if (fme_scaled_sign(&p->scaled, i) > 0)
      continue;
    fme_vec_dot(ratio + RATE, fme_row(rows, i), direction, rows->width, ctx);
    if (fme_sign(ratio + RATE) >= 0)
      continue;
    fme_vec_dot(ratio + SLACK, fme_row(rows, i), fme_basis_vector(&p->basis, 0), rows->width, ctx);
    if (best < 0 || fme_compare_products(ratio + SLACK, ratio + BEST_RATE, ratio + BEST_SLACK,
                                         ratio + RATE) < 0) {
      best = i;
      fme_vec_swap(ratio + RATE, ratio + BEST_RATE, 2);
    }
  }
  ctx->work += 2 * rows->count * fme_scaled_dot_work(&p->scaled);
  return best;
}

/* About log2 of the objective's fall along a unit of the direction. */
static slong steepness(const fme_basis *basis, slong slot) {
  slong bits = _fmpz_vec_max_bits(fme_basis_vector(basis, slot), basis->rows->width);
  return (slong)fmpz_bits(basis->values.entries + slot) - FLINT_ABS(bits);
}

/* A slot whose direction lowers the evaluated objective, or else a free one, or else 0. */
static slong entering_slot(const fme_program *p, bool bland) {
  const fme_basis *basis = &p->basis;
  slong best = 0, level = 0;
  for (slong k = 1; k < basis->frame.count; k++) {
    int sign = fme_sign(basis->values.entries + k);
    if (basis->slots[k] < 0 && sign != 0)
      return k;
    level = basis->slots[k] == FME_SLOT_FREE ? k : level;
    if (sign < 0 && fme_basis_has_inequality(basis, k) &&
        (best == 0 || (bland ? basis->slots[k] < basis->slots[best]
                             : basis->slots[best] != p->guide.last_row &&
                                   (basis->slots[k] == p->guide.last_row ||
                                    steepness(basis, k) > steepness(basis, best)))))
      best = k;
  }
  return best ? best : level;
}

/* The primal simplex. It also fills the free slots, so that there are finitely many answers. */
static fme_status descend(fme_lp_result *result, fme_program *p, const fmpz *form, fme_ctx *ctx) {
  fme_basis *basis = &p->basis;
  for (slong stalls = 0;;) {
    fme_basis_evaluate(basis, form, ctx);
    slong slot = entering_slot(p, stalls > STALLS_BEFORE_BLAND);
    fmpz *vector = fme_basis_vector(basis, slot);
    p->answer = vector;
    *result = slot == 0 ? FME_OPTIMAL : FME_UNBOUNDED;
    if (slot == 0)
      return fme_charge(ctx, 0);
    int slope = fme_sign(basis->values.entries + slot);
    if (slope > 0)
      fme_vec_negate(vector, basis->frame.width);
    slong row = blocking_row(p, slot, ctx);
    if (row < 0 && slope != 0)
      return fme_charge(ctx, 0);
    if (row < 0) {
      fme_vec_negate(vector, basis->frame.width);
      row = blocking_row(p, slot, ctx);
    }
    if (row < 0) {
      basis->slots[slot] = FME_SLOT_LINE;
      continue;
    }
    fme_basis_evaluate(basis, fme_row(basis->rows, row), ctx);
    stalls = basis->values.entries[0] == 0 ? stalls + 1 : 0;
    FME_TRY(fme_basis_exchange(basis, row, slot, ctx));
  }
}

fme_status fme_program_minimize(fme_lp_result *result, fme_program *program, const fmpz *form,
                                fme_ctx *ctx) {
  *result = FME_INFEASIBLE;
  if (program->conflict >= 0)
    return FME_OK;
  fmpz *linear = program->scratch.entries;
  _fmpz_vec_set(linear, form, program->scaled.width);
  fmpz_zero(linear);
  fme_scaled_get_form(program->guide.objective, &program->scaled, linear);
  FME_TRY(fme_guide_minimize(&program->guide, ctx));
  FME_TRY(follow_guide(program, ctx));
  if (!program->feasible)
    FME_TRY(make_feasible(program, form, ctx));
  return program->feasible ? descend(result, program, form, ctx) : FME_OK;
}
