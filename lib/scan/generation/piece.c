#include "scan/generation/piece.h"

#include <string.h>

#include "scan/sets/context.h"

group mzs_group_copy(scanner *s, group pieces) {
  group copy = {MZS_NEW(s, piece, pieces.count), pieces.count, pieces.count};
  if (pieces.count > 0)
    memcpy(copy.items, pieces.items, (size_t)pieces.count * sizeof(piece));
  return copy;
}

mz_level mzs_schedule_level(const scanner *s, const piece *p, int level) {
  const mz_schedule *schedule = &s->statements[p->statement].schedule;
  if (level % LEVEL_STEP != 0 || position_at(level) >= schedule->times.rows)
    return (mz_level){0};
  mz_level described = schedule->levels[position_at(level)];
  if (described.tile == 0)
    return described;
  const int64_t *time = mz_matrix_row(&schedule->times, position_at(level));
  bool varies = false;
  for (int j = 1 + s->parameters; j < schedule->times.columns; j++)
    varies |= time[j] != 0;
  if (!varies || described.tile == 1)
    described.tile = 0;
  return described;
}

int mzs_last_level(const scanner *s, const piece *p) {
  return s->statement_level + LEVEL_STEP * s->statements[p->statement].domain.dimensions;
}

const constraint *mzs_fixing_equation(const scanner *s, const piece *p, int level) {
  return mzs_equation_at(s, mzs_levels_of(p->inner, level, level), level);
}

int mzs_innermost_loop(const scanner *s, const piece *p, int level) {
  int end = p->inner.count;
  for (int k = mzs_last_level(s, p); k > level; k -= LEVEL_STEP) {
    bool fixed = false;
    for (; end > 0 && level_of(&p->inner.items[end - 1]) == k; end--)
      fixed |= p->inner.items[end - 1].kind == EQUATION;
    if (!fixed && !(p->full && k <= p->tiles_separated))
      return k;
  }
  return level;
}

bool mzs_has_inner_loop(const scanner *s, group pieces, int level) {
  for (int i = 0; i < pieces.count; i++)
    if (mzs_innermost_loop(s, &pieces.items[i], level) > level)
      return true;
  return false;
}

static bool is_stale(const constraint *c, int level) { return c->origin > 0 && c->origin <= level; }

void mzs_drop_derived(scanner *s, piece *p, int level) {
  bool any = false;
  for (int i = 0; i < p->current.count; i++)
    any |= is_stale(&p->current.items[i], level);
  if (!any)
    return;
  conjunction kept = {.empty = p->current.empty};
  for (int i = 0; i < p->current.count; i++)
    if (!is_stale(&p->current.items[i], level))
      MZS_APPEND(s, &kept, p->current.items[i]);
  p->current = kept;
}

void mzs_enter_level(scanner *s, piece *p, int level) {
  mzs_drop_derived(s, p, level);
  assert(is_sorted_by_level(p->inner));
  conjunction entering = mzs_levels_of(p->inner, 0, level);
  p->inner = mzs_levels_of(p->inner, level + 1, LOCAL_LEVEL);
  p->retries = 0;
  if (p->current.count == 0 && !p->current.empty) {
    p->current = entering;
    return;
  }
  p->current = mzs_copy(s, p->current);
  mzs_add_all(s, &p->current, entering);
}

void mzs_substitute_inside(scanner *s, piece *p, variable *v, quotient value) {
  p->inner = mzs_substitute_all(s, p->inner, v, value);
  int count = s->statements[p->statement].domain.dimensions;
  quotient *changed = NULL;
  for (int i = 0; i < count; i++) {
    quotient old = p->arguments[i];
    if (!may_mention(old.numerator, v))
      continue;
    if (!changed)
      p->arguments = changed =
          memcpy(MZS_NEW(s, quotient, count), p->arguments, (size_t)count * sizeof(quotient));
    changed[i] = mzs_substitute(s, old.numerator, v, value);
    changed[i].denominator = mzs_multiply(s, changed[i].denominator, old.denominator);
  }
}

group mzs_restrict(scanner *s, group pieces, conjunction constraints) {
  pieces = mzs_group_copy(s, pieces);
  for (int i = 0; i < pieces.count; i++) {
    pieces.items[i].current = mzs_copy(s, pieces.items[i].current);
    mzs_add_all(s, &pieces.items[i].current, constraints);
  }
  return pieces;
}

group mzs_strip(scanner *s, group pieces, conjunction known) {
  pieces = mzs_group_copy(s, pieces);
  for (int i = 0; i < pieces.count; i++)
    pieces.items[i].current = mzs_unstated(s, pieces.items[i].current, known);
  return pieces;
}

slices mzs_slices(scanner *s, group pieces) {
  slices distinct = {MZS_NEW(s, conjunction, pieces.count), 0, MZS_NEW(s, int, pieces.count)};
  for (int i = 0; i < pieces.count; i++) {
    int j = 0;
    while (j < distinct.count && !mzs_conjunction_equal(distinct.items[j], pieces.items[i].current))
      j++;
    mzs_charge(s, 4 * (uint64_t)j);
    if (j == distinct.count)
      distinct.items[distinct.count++] = pieces.items[i].current;
    distinct.of_piece[i] = j;
  }
  return distinct;
}

group mzs_prune(scanner *s, group pieces) {
  slices distinct = mzs_slices(s, pieces);
  for (int j = 0; j < distinct.count; j++)
    distinct.items[j] = mzs_minimize(s, distinct.items[j]);
  group kept = {MZS_NEW(s, piece, pieces.count), 0, pieces.count};
  for (int i = 0; i < pieces.count; i++) {
    piece p = pieces.items[i];
    p.current = distinct.items[distinct.of_piece[i]];
    if (!p.current.empty && !p.inner.empty)
      kept.items[kept.count++] = p;
  }
  return kept;
}
