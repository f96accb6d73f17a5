#include "isl_peer.h"

#include <stdio.h>
#include <stdlib.h>

#include <isl/aff.h>
#include <isl/ast_build.h>
#include <isl/ilp.h>
#include <isl/map.h>
#include <isl/mat.h>
#include <isl/options.h>
#include <isl/set.h>
#include <isl/space.h>
#include <isl/union_map.h>
#include <isl/union_set.h>
#include <isl/val.h>

enum { MAX_OPERATIONS = 30000000 };

static isl_space *parameter_space(isl_ctx *ctx, int parameters) {
  isl_space *space = isl_space_params_alloc(ctx, (unsigned)parameters);
  for (int i = 0; i < parameters; i++) {
    char name[16];
    snprintf(name, sizeof name, "p%d", i);
    space = isl_space_set_dim_name(space, isl_dim_param, (unsigned)i, name);
  }
  return space;
}

static isl_mat *to_matrix(isl_ctx *ctx, const mz_matrix *rows) {
  isl_mat *matrix = isl_mat_alloc(ctx, (unsigned)rows->rows, (unsigned)rows->columns);
  for (int i = 0; i < rows->rows; i++)
    for (int j = 0; j < rows->columns; j++)
      matrix = isl_mat_set_element_val(matrix, i, j,
                                       isl_val_int_from_si(ctx, mz_matrix_row(rows, i)[j]));
  return matrix;
}

static isl_set *to_set(isl_ctx *ctx, const mz_set *set) {
  isl_space *space = isl_space_add_unnamed_tuple_ui(parameter_space(ctx, set->parameters),
                                                    (unsigned)set->dimensions);
  isl_set *result = isl_set_empty(isl_space_copy(space));
  for (int i = 0; i < set->count; i++) {
    isl_basic_set *part = isl_basic_set_from_constraint_matrices(
        isl_space_copy(space), to_matrix(ctx, &set->parts[i].equations),
        to_matrix(ctx, &set->parts[i].inequalities), isl_dim_cst, isl_dim_param, isl_dim_set,
        isl_dim_div);
    result = isl_set_union(result, isl_set_from_basic_set(part));
  }
  isl_space_free(space);
  return result;
}

static isl_aff *to_aff(isl_space *space, const mz_schedule *schedule, const int64_t *row) {
  isl_ctx *ctx = isl_space_get_ctx(space);
  int parameters = isl_space_dim(space, isl_dim_param);
  int named = parameters + isl_space_dim(space, isl_dim_set);
  isl_aff *sum =
      isl_aff_val_on_domain_space(isl_space_copy(space), isl_val_int_from_si(ctx, row[0]));
  for (int j = 0; j < named; j++)
    sum = isl_aff_set_coefficient_val(sum, j < parameters ? isl_dim_param : isl_dim_in,
                                      j < parameters ? j : j - parameters,
                                      isl_val_int_from_si(ctx, row[1 + j]));
  for (int k = 0; k < schedule->floors.rows; k++) {
    if (row[1 + named + k] == 0)
      continue;
    isl_aff *term = to_aff(space, schedule, mz_matrix_row(&schedule->floors, k));
    term = isl_aff_floor(isl_aff_scale_down_ui(term, (unsigned)schedule->divisors[k]));
    sum = isl_aff_add(sum, isl_aff_scale_val(term, isl_val_int_from_si(ctx, row[1 + named + k])));
  }
  return sum;
}

/* From a statement's points to its times. A file's scattering goes to isl as it stands, without the
 * levels that the reader adds to break ties. */
static isl_map *to_map(isl_ctx *ctx, const mz_statement *statement, int levels, int scattering) {
  isl_set *domain = to_set(ctx, &statement->domain);
  if (scattering > 0)
    return isl_map_move_dims(isl_map_from_domain(domain), isl_dim_out, 0, isl_dim_in, 0,
                             (unsigned)scattering);
  const mz_schedule *schedule = &statement->schedule;
  isl_space *space = isl_set_get_space(domain);
  isl_map *map = isl_map_from_domain(domain);
  for (int k = 0; k < levels; k++) {
    isl_aff *time = k < schedule->times.rows
                        ? to_aff(space, schedule, mz_matrix_row(&schedule->times, k))
                        : isl_aff_zero_on_domain_space(isl_space_copy(space));
    map = isl_map_flat_range_product(map, isl_map_from_aff(time));
  }
  isl_space_free(space);
  return map;
}

/* A schedule tree, which is what Polly gives isl ----------------------------------------------- */

typedef struct {
  isl_map *map;
  long position;
} entry;

static int compare_positions(const void *left, const void *right) {
  long a = ((const entry *)left)->position;
  long b = ((const entry *)right)->position;
  return (a > b) - (a < b);
}

static bool find_positions(entry *entries, int count, int level) {
  bool constant = true;
  for (int i = 0; i < count && constant; i++) {
    isl_val *value = isl_map_plain_get_val_if_fixed(entries[i].map, isl_dim_out, (unsigned)level);
    constant = isl_val_is_int(value) == isl_bool_true;
    entries[i].position = constant ? isl_val_get_num_si(value) : 0;
    isl_val_free(value);
  }
  return constant;
}

static isl_schedule *to_tree(entry *entries, int count, int level, int levels);

static isl_schedule *to_sequence(entry *entries, int count, int level, int levels) {
  qsort(entries, (size_t)count, sizeof *entries, compare_positions);
  isl_schedule *sequence = NULL;
  for (int first = 0, end = 0; first < count; first = end) {
    while (end < count && entries[end].position == entries[first].position)
      end++;
    isl_schedule *child = to_tree(entries + first, end - first, level + 1, levels);
    sequence = first > 0 ? isl_schedule_sequence(sequence, child) : child;
  }
  return sequence;
}

static isl_schedule *to_tree(entry *entries, int count, int level, int levels) {
  if (level < levels && find_positions(entries, count, level))
    return to_sequence(entries, count, level, levels);
  int end = level;
  while (end < levels && !find_positions(entries, count, end))
    end++;
  isl_union_map *band = isl_union_map_empty_ctx(isl_map_get_ctx(entries[0].map));
  for (int i = 0; i < count; i++) {
    isl_map *map = isl_map_project_out(isl_map_copy(entries[i].map), isl_dim_out, (unsigned)end,
                                       (unsigned)(levels - end));
    band = isl_union_map_add_map(band, isl_map_project_out(map, isl_dim_out, 0, (unsigned)level));
  }
  if (level == levels)
    return isl_schedule_from_domain(isl_union_map_domain(band));
  isl_multi_union_pw_aff *times = isl_multi_union_pw_aff_from_union_map(band);
  isl_schedule *inner = to_tree(entries, count, end, levels);
  times = isl_multi_union_pw_aff_gist(times, isl_schedule_get_domain(inner));
  return isl_schedule_insert_partial_schedule(inner, times);
}

static int count_levels(const scan_problem *p) {
  int levels = p->scattering;
  for (int i = 0; i < p->count && p->scattering == 0; i++)
    if (p->statements[i].schedule.times.rows > levels)
      levels = p->statements[i].schedule.times.rows;
  return levels;
}

static isl_union_map *separate_everywhere(isl_ctx *ctx, int levels) {
  isl_space *space = isl_space_alloc(ctx, 0, (unsigned)levels, 1);
  return isl_union_map_from_map(
      isl_map_universe(isl_space_set_tuple_name(space, isl_dim_out, "separate")));
}

void peer_init(peer *isl, const scan_problem *p) {
  isl_ctx *ctx = isl_ctx_alloc();
  isl_options_set_on_error(ctx, ISL_ON_ERROR_CONTINUE);
  int levels = count_levels(p);
  *isl = (peer){ctx, isl_set_params(to_set(ctx, p->context)), isl_union_map_empty_ctx(ctx),
                separate_everywhere(ctx, levels), NULL};
  entry *entries = calloc((size_t)p->count + 1, sizeof *entries);
  int count = 0;
  for (int i = 0; i < p->count && entries; i++) {
    char name[16];
    snprintf(name, sizeof name, "S%d", i + 1);
    isl_map *map = to_map(ctx, &p->statements[i], levels, p->scattering);
    map = isl_map_coalesce(isl_map_set_tuple_name(map, isl_dim_in, name));
    if (isl_map_is_empty(map) == isl_bool_false)
      entries[count++].map = isl_map_copy(map);
    isl->schedule = isl_union_map_add_map(isl->schedule, map);
  }
  isl->tree = count > 0 ? to_tree(entries, count, 0, levels) : NULL;
  for (int i = 0; i < count; i++)
    isl_map_free(entries[i].map);
  free(entries);
}

void peer_clear(peer *isl) {
  isl_set_free(isl->context);
  isl_union_map_free(isl->schedule);
  isl_union_map_free(isl->separate);
  isl_schedule_free(isl->tree);
  isl_ctx_free(isl->ctx);
}

isl_ast_node *peer_generate(const peer *isl, peer_mode mode) {
  isl_ctx_reset_operations(isl->ctx);
  isl_ctx_set_max_operations(isl->ctx, MAX_OPERATIONS);
  isl_ast_build *build = isl_ast_build_from_context(isl_set_copy(isl->context));
  if (mode == PEER_SEPARATE)
    build = isl_ast_build_set_options(build, isl_union_map_copy(isl->separate));
  isl_ast_node *root =
      mode == PEER_TREE
          ? isl_ast_build_node_from_schedule(build, isl_schedule_copy(isl->tree))
          : isl_ast_build_node_from_schedule_map(build, isl_union_map_copy(isl->schedule));
  isl_ast_build_free(build);
  isl_ctx_set_max_operations(isl->ctx, 0);
  return root;
}

static int64_t nearest_value(isl_set *set, int index, int64_t target) {
  isl_set *above =
      isl_set_lower_bound_si(isl_set_copy(set), isl_dim_set, (unsigned)index, (int)target);
  isl_val *value = isl_set_dim_min_val(above, index);
  if (isl_val_is_int(value) != isl_bool_true) {
    isl_val_free(value);
    value = isl_set_dim_max_val(isl_set_copy(set), index);
  }
  int64_t nearest = isl_val_get_num_si(value);
  isl_val_free(value);
  return nearest;
}

/* Sizes differ, so that none is a multiple of every tile. Where the context allows, some statement
 * has instances. */
void peer_choose_parameters(int64_t *values, const peer *isl, int64_t target) {
  int count = isl_set_dim(isl->context, isl_dim_param);
  isl_set *useful = isl_union_map_params(isl_union_map_copy(isl->schedule));
  useful = isl_set_intersect(isl_set_copy(isl->context), useful);
  if (isl_set_is_empty(useful))
    useful = isl_set_union(useful, isl_set_copy(isl->context));
  useful = isl_set_move_dims(isl_set_from_params(useful), isl_dim_set, 0, isl_dim_param, 0,
                             (unsigned)count);
  for (int i = 0; i < count; i++) {
    values[i] = nearest_value(useful, i, target + i % 3 * (1 + target / 8));
    useful =
        isl_set_fix_val(useful, isl_dim_set, (unsigned)i, isl_val_int_from_si(isl->ctx, values[i]));
  }
  isl_set_free(useful);
}
