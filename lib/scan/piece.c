#include "piece.h"

#include <string.h>

#include "context.h"

group mz_group_copy(scanner *s, group pieces) {
  group copy = {MZ_NEW(s, piece, pieces.count), pieces.count, pieces.count};
  if (pieces.count > 0)
    memcpy(copy.items, pieces.items, (size_t)pieces.count * sizeof(piece));
  return copy;
}

mz_level mz_level_of(const scanner *s, const piece *p, int level) {
  const mz_schedule *schedule = &s->statements[p->statement].schedule;
  if (level > schedule->times.rows)
    return (mz_level){0};
  mz_level described = schedule->levels[level - 1];
  if (described.tile == 0)
    return described;
  const int64_t *time = mz_matrix_row(&schedule->times, level - 1);
  bool varies = false;
  for (int j = 1 + s->parameters; j < schedule->times.columns; j++)
    varies |= time[j] != 0;
  if (!varies || described.tile == 1)
    described.tile = 0;
  return described;
}

int mz_last_level(const scanner *s, const piece *p) {
  return s->times + 1 + s->statements[p->statement].domain.dimensions;
}

const constraint *mz_fixing_equation(const scanner *s, const piece *p, int level) {
  return mz_equation_at(s, mz_levels_of(p->deep, level, level), level);
}

int mz_innermost_loop(const scanner *s, const piece *p, int level) {
  int row = p->deep.count;
  for (int k = mz_last_level(s, p); k > level; k--) {
    bool fixed = false;
    for (; row > 0 && level_of(&p->deep.items[row - 1]) == k; row--)
      fixed |= p->deep.items[row - 1].kind == EQUATION;
    if (!fixed && !(p->full && k <= p->settled))
      return k;
  }
  return level;
}

bool mz_has_inner_loop(const scanner *s, group pieces, int level) {
  for (int i = 0; i < pieces.count; i++)
    if (mz_innermost_loop(s, &pieces.items[i], level) > level)
      return true;
  return false;
}

static bool is_stale(const constraint *c, int level) { return c->origin > 0 && c->origin <= level; }

void mz_drop_derived(scanner *s, piece *p, int level) {
  bool any = false;
  for (int i = 0; i < p->near.count; i++)
    any |= is_stale(&p->near.items[i], level);
  if (!any)
    return;
  conjunction kept = {.empty = p->near.empty};
  for (int i = 0; i < p->near.count; i++)
    if (!is_stale(&p->near.items[i], level))
      MZ_APPEND(s, &kept, p->near.items[i]);
  p->near = kept;
}

void mz_enter_level(scanner *s, piece *p, int level) {
  mz_drop_derived(s, p, level);
  conjunction entering = mz_levels_of(p->deep, 0, level);
  p->deep = mz_levels_of(p->deep, level + 1, LOCAL_LEVEL);
  p->retries = 0;
  if (p->near.count == 0 && !p->near.empty) {
    p->near = entering;
    return;
  }
  p->near = mz_copy(s, p->near);
  mz_add_all(s, &p->near, entering);
}

void mz_substitute_inside(scanner *s, piece *p, variable *v, quotient value) {
  p->deep = mz_substitute_all(s, p->deep, v, value);
  int count = s->statements[p->statement].domain.dimensions;
  quotient *changed = NULL;
  for (int i = 0; i < count; i++) {
    quotient old = p->arguments[i];
    if (!may_mention(old.numerator, v))
      continue;
    if (!changed)
      p->arguments = changed =
          memcpy(MZ_NEW(s, quotient, count), p->arguments, (size_t)count * sizeof(quotient));
    changed[i] = mz_substitute(s, old.numerator, v, value);
    changed[i].denominator = mz_multiply(s, changed[i].denominator, old.denominator);
  }
}

group mz_restrict(scanner *s, group pieces, conjunction rows) {
  pieces = mz_group_copy(s, pieces);
  for (int i = 0; i < pieces.count; i++) {
    pieces.items[i].near = mz_copy(s, pieces.items[i].near);
    mz_add_all(s, &pieces.items[i].near, rows);
  }
  return pieces;
}

group mz_strip(scanner *s, group pieces, conjunction known) {
  pieces = mz_group_copy(s, pieces);
  for (int i = 0; i < pieces.count; i++)
    pieces.items[i].near = mz_unstated(s, pieces.items[i].near, known);
  return pieces;
}

slices mz_slices(scanner *s, group pieces) {
  slices distinct = {MZ_NEW(s, conjunction, pieces.count), 0, MZ_NEW(s, int, pieces.count)};
  for (int i = 0; i < pieces.count; i++) {
    int j = 0;
    while (j < distinct.count && !mz_conjunction_equal(distinct.items[j], pieces.items[i].near))
      j++;
    mz_charge(s, 4 * (uint64_t)j);
    if (j == distinct.count)
      distinct.items[distinct.count++] = pieces.items[i].near;
    distinct.of_piece[i] = j;
  }
  return distinct;
}

group mz_prune(scanner *s, group pieces) {
  slices distinct = mz_slices(s, pieces);
  for (int j = 0; j < distinct.count; j++)
    distinct.items[j] = mz_minimize(s, distinct.items[j]);
  group kept = {MZ_NEW(s, piece, pieces.count), 0, pieces.count};
  for (int i = 0; i < pieces.count; i++) {
    piece p = pieces.items[i];
    p.near = distinct.items[distinct.of_piece[i]];
    if (!p.near.empty && !p.deep.empty)
      kept.items[kept.count++] = p;
  }
  return kept;
}
