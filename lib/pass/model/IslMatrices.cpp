#include "pass/model/IslMatrices.h"
#include "llvm/ADT/ArrayRef.h"
#include "isl/mat.h"
#include "isl/set.h"
#include "isl/val.h"

using namespace llvm;

namespace motzkin {

static mz_status toMatrix(mz_matrix &Result, isl_mat *Matrix) {
  mz_status Status = Matrix ? MZ_OK : MZ_LIMIT;
  for (int Row = 0; Status == MZ_OK && Row < isl_mat_rows(Matrix); ++Row) {
    int64_t *Entries = mz_matrix_push(&Result);
    Status = Entries ? MZ_OK : MZ_NO_MEMORY;
    for (int Column = 0; Status == MZ_OK && Column < Result.columns; ++Column) {
      isl::val Entry = isl::manage(isl_mat_get_element_val(Matrix, Row, Column));
      if (Entry.is_null())
        Status = MZ_LIMIT;
      else if (isl_val_cmp_si(Entry.get(), LONG_MAX) > 0 ||
               isl_val_cmp_si(Entry.get(), -LONG_MAX) < 0)
        Status = MZ_OVERFLOW;
      else
        Entries[Column] = isl_val_get_num_si(Entry.get());
    }
  }
  isl_mat_free(Matrix);
  return Status;
}

mz_status toMatrices(mz_set &Result, const isl::set &Set) {
  if (Set.is_null())
    return MZ_LIMIT;
  mz_set_init(&Result, isl_set_dim(Set.get(), isl_dim_param), isl_set_dim(Set.get(), isl_dim_set));
  mz_status Status = MZ_OK;
  isl::stat Visited = Set.foreach_basic_set([&](const isl::basic_set &Part) {
    // Lifting spells out the inequalities that define each division, which isl may leave implicit.
    isl::basic_set Lifted = isl::manage(isl_basic_set_lift(Part.copy()));
    mz_polyhedron *Polyhedron = mz_set_push(&Result, isl_basic_set_dim(Part.get(), isl_dim_div));
    Status = Polyhedron ? MZ_OK : MZ_NO_MEMORY;
    if (Status == MZ_OK)
      Status = toMatrix(Polyhedron->equations,
                        isl_basic_set_equalities_matrix(Lifted.get(), isl_dim_cst, isl_dim_param,
                                                        isl_dim_set, isl_dim_div));
    if (Status == MZ_OK)
      Status = toMatrix(Polyhedron->inequalities,
                        isl_basic_set_inequalities_matrix(Lifted.get(), isl_dim_cst, isl_dim_param,
                                                          isl_dim_set, isl_dim_div));
    return Status == MZ_OK ? isl::stat::ok() : isl::stat::error();
  });
  return Status == MZ_OK && Visited.is_error() ? MZ_LIMIT : Status;
}

static isl_mat *fromMatrix(isl_ctx *Context, const mz_matrix &Matrix) {
  isl_mat *Result = isl_mat_alloc(Context, Matrix.rows, Matrix.columns);
  for (int Row = 0; Row < Matrix.rows; ++Row)
    for (int Column = 0; Column < Matrix.columns; ++Column)
      Result = isl_mat_set_element_val(
          Result, Row, Column, isl_val_int_from_si(Context, mz_matrix_row(&Matrix, Row)[Column]));
  return Result;
}

isl::set fromMatrices(isl::ctx Context, const mz_set &Set) {
  isl::space Space(Context, 0, Set.parameters + Set.dimensions);
  isl::set Result = isl::set::empty(Space);
  for (const mz_polyhedron &Part : ArrayRef(Set.parts, Set.count))
    Result = Result.unite(isl::manage(isl_set_from_basic_set(isl_basic_set_from_constraint_matrices(
        Space.copy(), fromMatrix(Context.get(), Part.equations),
        fromMatrix(Context.get(), Part.inequalities), isl_dim_cst, isl_dim_param, isl_dim_set,
        isl_dim_div))));
  return Result;
}

} // namespace motzkin
