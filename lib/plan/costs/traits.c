#include "plan/costs/traits.h"
#include "plan/drafts/cells.h"

#include <string.h>

/* A copy of a work array counts as so many scalars, which keeps their tiles to a few lines. */
enum { COPY_WEIGHT = 24 };

static int or_default(int64_t given, int usual) {
  return given > 0 ? (int)(given < INT32_MAX ? given : INT32_MAX) : usual;
}

machine mz_describe_machine(const mz_target *target, const mz_auto_options *options) {
  machine m = {*target, options ? *options : (mz_auto_options){0}};
  m.target.l1_bytes = or_default(target->l1_bytes, 32 << 10);
  m.target.l2_bytes = or_default(target->l2_bytes, 256 << 10);
  m.options.l3_bytes = or_default(m.options.l3_bytes, 16 << 20);
  m.options.issue_width = or_default(m.options.issue_width, 6);
  m.options.vector_units = or_default(m.options.vector_units, 2);
  m.options.reorder_window = or_default(m.options.reorder_window, 384);
  return m;
}

/* Compares the constants of the first `rows` subscripts too. */
static bool are_alike(const mz_access *a, const mz_access *b, int rows) {
  if (a->array != b->array || a->subscripts.rows != b->subscripts.rows)
    return false;
  for (int r = 0; r < a->subscripts.rows; r++) {
    int first = r >= rows;
    if (memcmp(mz_matrix_row(&a->subscripts, r) + first, mz_matrix_row(&b->subscripts, r) + first,
               (a->subscripts.columns - first) * sizeof(int64_t)) != 0)
      return false;
  }
  return true;
}

static stream *find_stream(traits *x, const mz_body *body, const mz_access *a) {
  for (stream *s = x->streams; s < x->streams + x->stream_count; s++)
    if (are_alike(s->access, a, 0))
      return s;
  if (x->stream_count == MAX_STREAMS)
    return &x->streams[MAX_STREAMS - 1];
  const mz_array *array = &x->nest->arrays[a->array];
  stream *s = &x->streams[x->stream_count++];
  *s = (stream){.body = body,
                .access = a,
                .number = body == x->body ? (int)(a - body->accesses) : -1,
                .element = array->element_size > 0 ? array->element_size : 1,
                .is_private = array->private_depth > 0 || (a->is_exact && a->subscripts.rows == 0)};
  for (int k = 0; k < x->depth; k++)
    if (mz_access_stride(x->nest, a, k) != ZERO_STRIDE || (!a->is_exact && a->subscripts.rows == 0))
      s->moves |= 1U << k;
  return s;
}

static void add_streams(traits *x, int body) {
  const mz_body *code = &x->nest->bodies[body];
  for (const mz_access *a = code->accesses; a < code->accesses + code->access_count; a++) {
    if (x->nest->arrays[a->array].private_depth >= x->end && x->end > 0)
      continue;
    stream *s = find_stream(x, code, a);
    int rows = a->subscripts.rows;
    bool is_new_cell = true, is_new_row = s->body == code || s->array_rows == 0;
    for (const mz_access *earlier = code->accesses; earlier < a; earlier++) {
      is_new_cell &= earlier->writes != a->writes || rows == 0 || !are_alike(earlier, a, rows);
      is_new_row &= !are_alike(earlier, a, rows - 1);
    }
    *(a->writes ? &s->stores : &s->loads) += is_new_cell;
    s->array_rows += is_new_row;
    for (int r = 0; r < rows && r < MAX_SUBSCRIPTS && rows == s->access->subscripts.rows; r++) {
      double gap = (double)*mz_matrix_row(&a->subscripts, rows - 1 - r) -
                   (double)*mz_matrix_row(&s->access->subscripts, rows - 1 - r);
      int64_t reach =
          gap > SHORT_LOOP || gap < -SHORT_LOOP ? SHORT_LOOP : (int64_t)(gap < 0 ? -gap : gap);
      s->halo[r] = 2 * reach > s->halo[r] ? 2 * reach : s->halo[r];
    }
  }
}

void mz_add_body(traits *x, int body) {
  const mz_body *code = &x->nest->bodies[body];
  mz_body_hints hints = mz_hints_of(x->m, body);
  int latency = hints.latency > 0 ? hints.latency : code->keeps_order ? 4 : 1;
  x->body_count++;
  x->operations += code->operations;
  x->latency = latency > x->latency ? latency : x->latency;
  x->widest_bytes = hints.widest_bytes > x->widest_bytes ? hints.widest_bytes : x->widest_bytes;
  x->fits_lanes &= code->fits_lanes;
  x->has_branches |= code->has_branches;
  x->has_data_branches |= mz_has_data_branches(code);
  x->has_calls |= hints.has_calls;
  x->is_guarded |= code->is_guarded;
  x->is_periodic |= code->domain.count > 0 && code->domain.parts->locals > 0 && code->is_guarded;
  x->keeps_order |= code->keeps_order;
  x->is_scalar_as_written |= mz_is_hindered(hints);
  for (const mz_access *a = code->accesses; a < code->accesses + code->access_count; a++) {
    int bytes = x->nest->arrays[a->array].element_size;
    x->is_exact &= a->is_exact;
    x->narrowest_bytes = bytes < x->narrowest_bytes ? bytes : x->narrowest_bytes;
    x->widest_bytes = bytes > x->widest_bytes ? bytes : x->widest_bytes;
  }
  add_streams(x, body);
}

static void add_outer_body(traits *x, const mz_body *code) {
  int depth = code->domain.dimensions;
  x->outer_instructions[depth] += code->operations + code->access_count;
  for (const mz_access *a = code->accesses; a < code->accesses + code->access_count; a++)
    if (a->writes && x->nest->arrays[a->array].private_depth == 0)
      x->outer_bytes[depth] += x->nest->arrays[a->array].element_size;
  for (const mz_access *a = code->accesses; a < code->accesses + code->access_count; a++)
    for (int k = 0; k < depth && x->nest->arrays[a->array].private_depth == 0; k++)
      x->outer_strides[depth][k] += mz_access_stride(x->nest, a, k) == FAR_STRIDE;
}

static bool reads_result_of(const mz_body *reader, const mz_body *writer) {
  for (const mz_access *a = writer->accesses; a < writer->accesses + writer->access_count; a++)
    for (const mz_access *b = reader->accesses;
         a->writes && b < reader->accesses + reader->access_count; b++) {
      bool is_own = false;
      for (const mz_access *own = reader->accesses; own < reader->accesses + reader->access_count;
           own++)
        is_own |= own->writes && mz_accesses_are_same(own, b);
      if (b->array == a->array && !is_own)
        return true;
    }
  return false;
}

static bool has_own_subscripts(const mz_nest *nest, int array) {
  for (const mz_body *body = nest->bodies; body < nest->bodies + nest->body_count; body++)
    for (const mz_access *a = body->accesses; a < body->accesses + body->access_count; a++)
      if (a->array == array)
        return a->subscripts.rows > nest->arrays[array].private_depth;
  return false;
}

void mz_find_traits(traits *x, const machine *m, const draft *d, const group *g, int body,
                    const axes *own) {
  const mz_body *code = &d->nest->bodies[body];
  *x = (traits){.m = m,
                .nest = d->nest,
                .body = code,
                .axes = own->at,
                .number = body,
                .depth = code->domain.dimensions,
                .widest_bytes = 1,
                .narrowest_bytes = 8,
                .fits_lanes = true,
                .is_exact = true};
  x->end = m->target.ignores_sizes ? x->depth : mz_first_unrolled(d->nest, code);
  mz_add_body(x, body);
  for (int k = 0; k < g->count; k++) {
    int other = g->bodies[k], depth = mz_draft_depth(d, other);
    x->is_pinned |= mz_hints_of(m, other).is_pinned;
    x->feeds_itself |= depth <= x->depth && !(depth == x->depth && other != body) &&
                       reads_result_of(code, &d->nest->bodies[other]);
    if (other != body && depth == x->depth && mz_bodies_share_loops(d, body, other, depth))
      mz_add_body(x, other);
    else if (other != body && depth <= x->depth &&
             mz_bodies_share_loops(d, body, other, depth - (depth == x->depth)))
      add_outer_body(x, &d->nest->bodies[other]);
  }
  for (int other = 0; x->end > 0 && other < d->nest->body_count; other++) {
    const mz_body *neighbour = &d->nest->bodies[other];
    if (mz_draft_depth(d, other) == x->depth && mz_bodies_share_loops(d, body, other, x->depth))
      x->is_scalar_as_written |= other != body && neighbour->keeps_order &&
                                 mz_body_reduces(d->nest, neighbour, x->end - 1);
  }
  for (int k = 0; k < x->depth; k++)
    x->has_cut_window |= own->at[k].tied && (own->at[k].is_window || !own->at[k].is_long);
  for (int array = 0; array < d->nest->array_count; array++) {
    const mz_array *scalar = &d->nest->arrays[array];
    if (scalar->private_depth > 0 && scalar->private_depth < x->depth &&
        mz_group_uses(d, g, array)) {
      bool is_array = has_own_subscripts(d->nest, array);
      x->private_bytes += scalar->element_size * (is_array ? COPY_WEIGHT : 1);
      x->has_work_arrays |= is_array;
      x->private_depth =
          scalar->private_depth > x->private_depth ? scalar->private_depth : x->private_depth;
    }
  }
}

int64_t mz_near_step(const traits *x, const stream *s, int dimension) {
  const mz_matrix *subscripts = &s->access->subscripts;
  if (s->is_private || subscripts->rows == 0)
    return s->is_private && mz_moves(s, dimension);
  for (int r = 0; r < subscripts->rows - 1; r++)
    if (mz_matrix_row(subscripts, r)[1 + x->nest->parameters + dimension] != 0)
      return 0;
  return mz_matrix_row(subscripts, subscripts->rows - 1)[1 + x->nest->parameters + dimension];
}

bool mz_is_transposable(const traits *x, const stream *s, int lanes, int loop) {
  for (const stream *other = x->streams; other < x->streams + x->stream_count; other++)
    if (other != s && other->access->array == s->access->array && other->stores + s->stores > 0)
      return false;
  int64_t step = s->is_private ? 0 : mz_near_step(x, s, loop);
  return (step == 1 || step == -1) && mz_moves(s, lanes) && mz_near_step(x, s, lanes) == 0;
}

bool mz_has_dot_products(const traits *x, int reduction) {
  for (const stream *s = x->streams; s < x->streams + x->stream_count; s++)
    if (mz_moves(s, reduction) && mz_near_step(x, s, reduction) != 1)
      return false;
  return x->body_count == 1 && mz_hints_of(x->m, x->number).is_narrow_product;
}

int mz_lanes_of(const traits *x) {
  int lanes = x->m->target.vector_bytes / x->widest_bytes;
  return lanes > 1 ? lanes : 1;
}
