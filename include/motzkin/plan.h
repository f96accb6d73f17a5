/* Schedules for a nest: its own order, a recipe's, or the cost model's choice. */
#ifndef MOTZKIN_PLAN_H
#define MOTZKIN_PLAN_H

#include "motzkin/nest.h"
#include "motzkin/recipe.h"
#include "motzkin/scan.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Where a statement keeps a private scalar that needs more than one cell. */
typedef struct {
  int statement, array;
  int64_t size;    /* cells in the scalar's buffer */
  mz_matrix index; /* one row, on the statement's dimensions */
} mz_cell;

/* A zeroed plan is empty. Each statement runs part or all of one body. Its first dimensions are
 * the body's, and any others follow from them. */
typedef struct {
  int count;
  mz_statement *statements;
  int *bodies;
  int cell_count;
  mz_cell *cells;
} mz_plan;

void mz_plan_clear(mz_plan *plan);

/* The nest's own order. It needs no dependences. */
mz_status mz_plan_keep(mz_plan *plan, const mz_nest *nest);

/* Decides exactly whether a set has no integer point, where the core's quick test cannot tell.
 * Returning false is always safe. */
typedef struct {
  bool (*is_empty)(const mz_set *set, void *data);
  void *data;
} mz_oracle;

typedef enum {
  MZ_ACCEPTED,
  MZ_REFUSED_DEPTH,      /* `step` names a loop beyond the `depth` that there are by then */
  MZ_REFUSED_DEPENDENCE, /* two accesses to `array`, or to an unknown one if -1, would swap */
  MZ_REFUSED_SCALAR,     /* the private scalar `array` would need too many cells */
} mz_verdict_kind;

typedef struct {
  mz_verdict_kind kind;
  int step, depth, array;
} mz_verdict;

/* Applies a recipe's steps. In an imperfect nest, loops are distributed as far as the steps need
 * and the dependences allow; a statement that stays behind joins the first or last iteration of
 * the loops beside it. The plan is legal if the verdict is MZ_ACCEPTED. `oracle` may be NULL. */
mz_status mz_plan_recipe(mz_plan *plan, mz_verdict *verdict, const mz_nest *nest,
                         const mz_recipe *recipe, const mz_oracle *oracle);

/* Marks of a loop around a tile that is run in vector lanes, beside those of set.h. The cells that
 * the tile writes may stay in registers during the loop: always, or if the tile is full. */
enum { MZ_MARK_ACCUMULATE = 16, MZ_MARK_ACCUMULATE_IF_FULL = 32 };

/* A tile of narrow products with no more lanes than this has a vector for each of its cells, along
 * the reduction, if the factors are contiguous there. */
enum { MZ_MAX_DOT_LANES = 4 };

/* Lanes that each walk along an array row take up to this many steps at once, on transposed
 * vectors. */
enum { MZ_MAX_BLOCK_STEPS = 8 };

/* The levels of a statement's schedule that make up its register tile. */
typedef struct {
  int first, end;      /* those of the reduction, during which the cells stay in registers */
  int unrolled, lanes; /* those of the tile's points; without an unrolled one, -1 */
  int64_t height,
      width; /* their sizes in a full tile; without an unrolled level, the height is 1 */
  bool only_if_full;
} mz_register_tile;

/* Returns false if the statement has none. */
bool mz_plan_register_tile(mz_register_tile *tile, const mz_plan *plan, int statement);

/* Marks a short loop, such as that over a filter's taps. Its values lie from 0 up to its tile size,
 * so it may count through all of those and test its bounds inside. */
enum { MZ_MARK_WINDOW = 64 };

typedef struct {
  int vector_bytes; /* 0 without vectors */
  int vector_registers;
  int l1_bytes, l2_bytes;
  bool may_unroll;
  bool ignores_sizes; /* plan as if every loop were long, so that small tests reach the plans */
} mz_target;

/* What the cost model did. */
enum {
  MZ_FOLDED_GUARDS = 1,
  MZ_SPLIT_LOOP = 2,
  MZ_INTERCHANGED = 4,
  MZ_TILED = 8,
  MZ_JAMMED = 16,
  MZ_REGISTER_TILED = 32,
  MZ_TIME_TILED = 64,
  MZ_SPLIT_BORDERS = 128,
  MZ_UNHINDERED = 256,
  MZ_PACKED = 512,
  MZ_FUSED = 1024,
  MZ_DISTRIBUTED = 2048,
  MZ_CONTRACTED = 4096,
  MZ_TRANSPOSED = 8192,
  MZ_DEFERRED_ERRNO = 16384,
  MZ_PRIVATISED = 32768,
};

typedef struct {
  unsigned changes; /* 0 if the nest is best left alone, and then there is no plan */
  /* Steps that give the same order to the bodies that changed, or MZ_RECIPE_AUTO if none do. */
  mz_recipe recipe;
  /* Inequalities on the parameters. Where one fails, the sizes are too small to gain. */
  mz_matrix large_enough;
} mz_decision;

void mz_decision_clear(mz_decision *decision);

/* The profitability filter. False if the nest is best left alone whatever its dependences and its
 * domains' constraints, which are not read. All the statements of one loop may be given as one
 * body. */
bool mz_plan_may_gain(const mz_nest *nest);

/* The cost model. It keeps the order of all operations on each cell. */
mz_status mz_plan_auto(mz_plan *plan, mz_decision *decision, const mz_nest *nest,
                       const mz_target *target);

/* What the caller knows of a body beyond its domain and accesses. All zero is a fair guess. */
typedef struct {
  /* It is the part of a statement at the ends of a loop, which is little of the work, or the part
   * between them, which runs better than the whole did. */
  bool is_border, is_interior;
  /* A test on data skips its innermost loop as a whole, so that loop must stay as it is. */
  bool is_pinned;
  /* As written it is scalar code, for a reason that any new loops are rid of. */
  bool is_hindered;
  bool is_recurrence;     /* what it keeps in a cell is no plain sum, product or extreme */
  bool has_calls;         /* that have no vector form */
  bool has_roots;         /* that set errno, which keeps only the original scalar */
  bool allows_packing;    /* each address depends only on the dimensions that its subscripts name */
  bool is_narrow_product; /* it only adds a product of bytes or shorts to an int */
  int latency;            /* the cycles from reading a cell that it writes to writing it */
  int widest_bytes;       /* of the types that it computes with */
  /* For each dimension, how many of its operations give the same result at every point of that. */
  int invariant_operations[MZ_MAX_DEPTH];
  /* For each loop, a bound on its iterations from the declared length of an array row, or 0. */
  int64_t declared_trips[MZ_MAX_DEPTH];
} mz_body_hints;

typedef enum { MZ_CANDIDATE_CHOSEN, MZ_CANDIDATE_ILLEGAL, MZ_CANDIDATE_SLOWER } mz_fate;

/* A candidate that the cost model has weighed for a body, at the sizes that it takes for typical.
 */
typedef struct {
  int body;
  unsigned changes;
  mz_recipe recipe;               /* MZ_RECIPE_AUTO if no steps describe it */
  double cycles, original_cycles; /* for each point of the body */
  mz_fate fate;
} mz_candidate;

/* A zero stands for the default. */
typedef struct {
  const mz_body_hints *hints; /* one for each body */
  int64_t l3_bytes;
  int issue_width;        /* instructions in a cycle */
  int vector_units;       /* vector operations in a cycle */
  int reorder_window;     /* instructions that the processor overlaps */
  int64_t max_heap_bytes; /* for packing, which is not done without */
  /* For measuring the model: passes over this many of the best legal candidates, and plans without
   * a size test. */
  bool is_forced;
  int passed_over;
  unsigned preferred_changes; /* for testing: candidates that make one of these rank first */
  void (*report)(const mz_candidate *candidate, void *data);
  void *report_data;
} mz_auto_options;

enum {
  MZ_PACK_FIRST_LANE,
  MZ_PACK_LAST_LANE,
  MZ_PACK_FIRST_STEP,
  MZ_PACK_LAST_STEP,
  MZ_PACK_SHARERS,
  MZ_PACK_ROWS
};

/* A tile of an operand that a register tile may read from a contiguous buffer. The buffer holds
 * panels of `width` lanes, each step of the reduction after the other. Nothing writes the operand,
 * so it may as well be read where it is. */
typedef struct {
  int statement, access;
  int copy;               /* the statement of `copies` that visits each cell of the tile once */
  int level;              /* one tile serves the points that agree on the levels before this one */
  int lanes, reduction;   /* dimensions */
  int64_t width, breadth; /* the lanes of a panel and of a tile */
  int64_t depth;          /* the steps of a tile, or 0 for all */
  /* Rows on the parameters, numbered by MZ_PACK_*: bounds of the two dimensions, from the first of
   * which tiles count, and about how many points read each cell. */
  mz_matrix bounds;
} mz_packing;

typedef struct {
  mz_plan plan;
  mz_decision decision;
  /* A further test of the sizes: the product of these rows on the parameters must reach
   * `least_work`. */
  mz_matrix extents;
  int64_t least_work;
  int packing_count;
  mz_packing *packings;
  /* To be scanned along with the plan. Each has the dimensions of its body. */
  mz_plan copies;
} mz_choice;

void mz_choice_clear(mz_choice *choice);

/* The cost model, with all that mz_plan_auto leaves out. */
mz_status mz_plan_choose(mz_choice *choice, const mz_nest *nest, const mz_target *target,
                         const mz_auto_options *options);

/* Whether a packing is sound for the plan and its copies. */
mz_status mz_packing_check(bool *is_sound, const mz_packing *packing, const mz_choice *choice,
                           const mz_nest *nest);

/* A small power of two by which an array's first subscript may be wrapped, if the array holds
 * nothing before the nest and is not read after it; or 0. */
mz_status mz_plan_rows_in_use(int *rows, const mz_plan *plan, const mz_nest *nest, int array);

/* Checks a plan, whoever made it: its order against every dependence, its marks, and its cells. A
 * false mark is refused as a dependence. The statements of a body must share out its points. */
mz_status mz_plan_check(mz_verdict *verdict, const mz_plan *plan, const mz_nest *nest,
                        const mz_oracle *oracle);

#ifdef __cplusplus
}
#endif

#endif
