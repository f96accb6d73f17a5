#include "pass/model/CheckText.h"
#include "pass/normalize/Names.h"
#include "pass/normalize/Notation.h"
#include "isl/ast.h"
#include "isl/id_to_ast_expr.h"

using namespace llvm;

namespace motzkin {

static std::string toText(const NormalNest &Nest, const isl::ast_expr &Expression) {
  if (Expression.is_null())
    return "?";
  isl_ctx *Context = Expression.ctx().get();
  isl_id_to_ast_expr *Names = isl_id_to_ast_expr_alloc(Context, Nest.Values.size());
  for (auto [Id, Value] : Nest.Values) {
    std::string Name = toText(Nest, Polynomial::atom(Id));
    Names = isl_id_to_ast_expr_set(
        Names, isl_id_alloc(Context, ("p" + std::to_string(Id)).c_str(), Value),
        isl_ast_expr_from_id(isl_id_alloc(Context, Name.c_str(), nullptr)));
  }
  return isl::manage(isl_ast_expr_substitute_ids(Expression.copy(), Names)).to_C_str();
}

std::vector<std::string> describe(const NormalNest &Nest, const Preconditions &Conditions) {
  std::vector<std::string> Lines;
  if (isl_set_plain_is_universe(Conditions.Valid.get()) != isl_bool_true)
    Lines.push_back(
        "valid: " +
        toText(Nest,
               getExpressionBuilder(Conditions.Valid.get_space()).expr_from(Conditions.Valid)));
  for (const isl::ast_expr &Test : Conditions.ProductTests)
    Lines.push_back("no wrapping: " + toText(Nest, Test));
  auto Name = [&](unsigned Range) {
    return getArrayName(Nest, Conditions.Arrays.Ranges[Range].Base);
  };
  for (auto [One, Other] : Conditions.Arrays.Pairs)
    Lines.push_back("no overlap: " + Name(One) + ", " + Name(Other));
  for (unsigned Suspect : Conditions.Arrays.ErrnoSuspects)
    Lines.push_back("no overlap: " + Name(Suspect) + ", errno");
  return Lines;
}

} // namespace motzkin
