/* The recursion that turns pieces into code, one level at a time. Each function returns code that
 * runs the pieces' instances in order, wherever the context holds. */
#ifndef MOTZKIN_SCAN_GENERATE_H
#define MOTZKIN_SCAN_GENERATE_H

#include "scan/generation/block.h"
#include "scan/generation/hull.h"

/* The stages of a level, in order: mzs_scan_level takes pieces before mzs_enter_level,
 * mzs_scan_entered after it, and mzs_scan_pruned after mzs_prune too. Separation starts a level
 * again at one of these. mzs_scan_inside generates the body, for one value of the level. */
blocks mzs_scan_level(scanner *s, group pieces, int level);
blocks mzs_scan_entered(scanner *s, group pieces, int level);
blocks mzs_scan_pruned(scanner *s, group pieces, int level);
blocks mzs_scan_inside(scanner *s, group pieces, int level);

/* For pieces that cannot be ordered at the level: a loop, unless it has one iteration or is better
 * separated. */
blocks mzs_scan_component(scanner *s, group pieces, int level);

/* Separation. These return false, and change nothing, where they do not apply or the budget is
 * spent. */

/* Makes several loops of one, so that tests leave its body. */
bool mzs_separate(blocks *out, scanner *s, group pieces, const hull *h);
/* Makes several loops of one, so that `test`, which was found in its body, leaves it. */
bool mzs_separate_on(blocks *out, scanner *s, group pieces, const hull *h, constraint test);
/* Separates full tiles from partial ones: by tests if the point loops begin at `level`, which is
 * not yet entered, or by splitting the loop at `level` if they begin just inside it. */
bool mzs_separate_tiles(blocks *out, scanner *s, group pieces, int level, bool entered);

/* Takes `copies` from the budget of calls, if it has them. */
static inline bool mzs_afford(scanner *s, int copies) {
  if (copies > s->spare_calls)
    return false;
  s->spare_calls -= copies;
  return true;
}

/* The code on both sides of a bound of the level, in the order of the level's values. */
static inline blocks join_sides(const scanner *s, const constraint *bound, int level, blocks inside,
                                blocks outside) {
  return side_of(s, bound, level) == LOWER ? mzs_concatenate(outside, inside)
                                           : mzs_concatenate(inside, outside);
}

#endif
