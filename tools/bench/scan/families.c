#include "families.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

typedef struct {
  char text[1024];
} line;

__attribute__((format(printf, 2, 3))) static const char *append(line *out, const char *format,
                                                                ...) {
  size_t used = strlen(out->text);
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(out->text + used, sizeof out->text - used, format, arguments);
  va_end(arguments);
  return out->text;
}

#define TEXT(...) append(&(line){""}, __VA_ARGS__)

/* n > x1 >= x2 >= ... >= 0, with the loops in reverse order. */
static problem simplex(int depth) {
  line names = {""};
  line domain = {"n > x1"};
  line schedule = {"0"};
  for (int k = 1; k <= depth; k++) {
    append(&names, " x%d", k);
    append(&domain, k < depth ? " >= x%d" : " >= 0", k + 1);
    append(&schedule, ", x%d, 0", depth + 1 - k);
  }
  problem p = problem_new("n", "");
  problem_add(&p, names.text, domain.text, schedule.text);
  return p;
}

/* A box whose loops are each skewed by the one before, then tiled. */
static problem skewed_box(int depth) {
  line names = {""};
  line domain = {"0 <= 0"};
  line tiles = {""};
  line points = {""};
  for (int k = 1; k <= depth; k++) {
    line time = {""};
    append(&time, k > 1 ? "x%d + x%d" : "x%d", k, k - 1);
    append(&names, " x%d", k);
    append(&domain, " && 0 <= x%d < %c", k, "nm"[k % 2]);
    append(&tiles, "[%s/4]@c, ", time.text);
    append(&points, "%s@4, ", time.text);
  }
  problem p = problem_new("n m", "");
  problem_add(&p, names.text, domain.text, append(&tiles, "%s0", points.text));
  return p;
}

static problem cholesky(int tile) {
  static const struct {
    const char *names, *domain, *i, *j, *k;
  } statements[] = {
      {"i j k", "0 <= k < j < i < n", "i", "j", "k"},
      {"i j", "0 <= j < i < n", "i", "j", "j"},
      {"i k", "0 <= k < i < n", "i", "i", "k"},
      {"i", "0 <= i < n", "i", "i", "i"},
  };
  problem p = problem_new("n", "");
  for (int s = 0; s < 4; s++) {
    const char *i = statements[s].i;
    const char *j = statements[s].j;
    const char *k = statements[s].k;
    problem_add(&p, statements[s].names, statements[s].domain,
                tile == 1 ? TEXT("%s, %s, %s, %d", k, i, j, s)
                          : TEXT("[%s/%d]@c, [%s/%d]@c, [%s/%d]@c, %s@%d, %s@%d, %s@%d, %d", i,
                                 tile, j, tile, k, tile, i, tile, j, tile, k, tile, s));
  }
  return p;
}

/* A matrix product with a cache tile and a register tile. */
static problem product(const char *shape, int tile) {
  problem p = problem_new("n m l", "");
  problem_add(&p, "i j", shape, "0, i, j");
  problem_add(
      &p, "i j k", TEXT("%s && 0 <= k < l", shape),
      TEXT("1, [j/%d]@c, [k/%d]@c, [i/%d]@c, [i/4]@c, [j/8]@c, k, i@4u, j@8u", tile, tile, tile));
  return p;
}

static problem full_product(int tile) { return product("0 <= i < n && 0 <= j < m", tile); }
static problem triangular_product(int tile) { return product("0 <= j <= i < n", tile); }

static problem jammed_band(int factor) {
  problem p = problem_new("n w", "w >= 0");
  problem_add(&p, "i j", "0 <= i < n && 0 <= j < n && i - w <= j <= i + w",
              TEXT("[i/%d], j, i@%du", factor, factor));
  return p;
}

/* Two sweeps of a stencil, fused and tiled in time and space. */
static problem time_tiled_stencil(int space) {
  problem p = problem_new("s n", "");
  for (int sweep = 0; sweep < 2; sweep++) {
    line names = {"t"};
    line domain = {"0 <= t < s"};
    line tiles = {"[t/4]@c"};
    line points = {"t@4"};
    for (int k = 1; k <= space; k++) {
      append(&names, " x%d", k);
      append(&domain, " && 1 <= x%d < n - 1", k);
      append(&tiles, ", [2*t + x%d + %d/8]@c", k, sweep);
      append(&points, ", 2*t + x%d + %d@8", k, sweep);
    }
    problem_add(&p, names.text, domain.text, append(&tiles, ", %s, %d", points.text, sweep));
  }
  return p;
}

/* A pipeline of stencils, each fused one step behind the last. */
static problem pipeline(int stages) {
  problem p = problem_new("n m", "");
  for (int s = 0; s < stages; s++)
    problem_add(&p, "i j", TEXT("%d <= i < n - %d && %d <= j < m - %d", s, s, s, s),
                TEXT("0, i + %d, 0, j + %d, %d", s, s, s));
  return p;
}

/* Nests in sequence, which only constant rows tell apart. */
static problem sequence(int count) {
  problem p = problem_new("n m", "");
  for (int s = 0; s < count; s++)
    problem_add(&p, "i j", TEXT("0 <= i < n && %s <= j < m", s % 3 ? "0" : "i"),
                TEXT("%d, i, %d, j, %d", s / 4, s / 2 % 2, s % 2));
  return p;
}

/* One statement on the inside of a box, and another on its border. */
static problem border(int depth) {
  line names = {""};
  line box = {"0 <= 0"};
  line inside = {"0 <= 0"};
  line outside = {""};
  line schedule = {""};
  for (int k = 1; k <= depth; k++) {
    append(&names, " x%d", k);
    append(&box, " && 0 <= x%d < n", k);
    append(&inside, " && 0 < x%d < n - 1", k);
    append(&schedule, "x%d, ", k);
  }
  for (int k = 1; k <= depth; k++)
    append(&outside, "%s%s && x%d == 0 || %s && x%d == n - 1", k > 1 ? " || " : "", box.text, k,
           box.text, k);
  problem p = problem_new("n", "");
  problem_add(&p, names.text, inside.text, TEXT("%s0", schedule.text));
  problem_add(&p, names.text, outside.text, TEXT("%s1", schedule.text));
  return p;
}

/* A statement for each residue of i + j. */
static problem colours(int count) {
  problem p = problem_new("n m", "");
  for (int s = 0; s < count; s++)
    problem_add(&p, "i j", TEXT("0 <= i < n && 0 <= j < m && i + j == %d*E + %d", count, s),
                TEXT("i, j, %d", s));
  return p;
}

/* A padded convolution with a stride, ordered by the input that it reads. */
static problem convolution(int stride) {
  problem p = problem_new("n r", "");
  problem_add(&p, "y x u v",
              TEXT("0 <= u < r && 0 <= v < r && 0 <= y && 0 <= x && 0 <= %d*y + u - 2 < n && "
                   "0 <= %d*x + v - 2 < n",
                   stride, stride),
              TEXT("%d*y + u, %d*x + v, u, v", stride, stride));
  return p;
}

const family FAMILIES[] = {
    {"simplex", simplex, {2, 3, 5, 8}},
    {"skewed-box", skewed_box, {2, 3, 4}},
    {"cholesky", cholesky, {1, 8}},
    {"product", full_product, {16, 32}},
    {"triangular-product", triangular_product, {16, 32}},
    {"jammed-band", jammed_band, {2, 4}},
    {"time-tiled-stencil", time_tiled_stencil, {1, 2, 3}},
    {"pipeline", pipeline, {2, 4, 8}},
    {"sequence", sequence, {4, 20, 100}},
    {"border", border, {1, 2, 3}},
    {"colours", colours, {2, 3, 4}},
    {"convolution", convolution, {1, 2, 3}},
};

const int FAMILY_COUNT = sizeof FAMILIES / sizeof *FAMILIES;
