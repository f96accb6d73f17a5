#include "pass/assume/CheckText.h"
#include "pass/normalize/Names.h"
#include "pass/normalize/Notation.h"
#include "llvm/ADT/StringExtras.h"
#include "isl/ast.h"
#include "isl/id_to_ast_expr.h"

using namespace llvm;

namespace motzkin {

static std::string toText(const NormalNest &Nest, const isl::ast_expr &Expression) {
  if (Expression.is_null())
    return "?";
  isl_ctx *Context = Expression.ctx().get();
  isl_id_to_ast_expr *Names = isl_id_to_ast_expr_alloc(Context, Nest.Atoms.size());
  for (AtomId Id = 0; Id < Nest.Atoms.size(); ++Id) {
    if (Nest.Atoms[Id].Scope)
      continue;
    std::string Name = toText(Nest, Polynomial::atom(Id));
    Names =
        isl_id_to_ast_expr_set(Names, IndexSets::getParameterId(Context, Id).release(),
                               isl_ast_expr_from_id(isl_id_alloc(Context, Name.c_str(), nullptr)));
  }
  return isl::manage(isl_ast_expr_substitute_ids(Expression.copy(), Names)).to_C_str();
}

std::vector<std::string> describe(const NormalNest &Nest, const Preconditions &Conditions) {
  std::vector<std::string> Lines;
  auto Add = [&](const Test &Own, StringRef Where) {
    Lines.push_back((getFailureName(Own.Kind) + Where + ": " + toText(Nest, Own.Holds)).str());
  };
  for (const Test &Own : Conditions.Tests)
    Add(Own, "");
  for (const Inspection &Loop : Conditions.Inspections)
    for (const Test &Own : Loop.Tests)
      Add(Own, ", for each k");
  const Overlaps &Arrays = Conditions.Arrays;
  auto Name = [&](unsigned Suspect) {
    return (Arrays.Suspects[Suspect].HasRows ? "the rows of " : "") +
           getArrayName(Nest, Arrays.Suspects[Suspect].Base);
  };
  for (auto [One, Other] : Arrays.Pairs)
    Lines.push_back("no overlap: " + Name(One) + ", " + Name(Other));
  if (!Arrays.AroundRows.empty())
    Lines.push_back("no overlap: " + join(map_range(Arrays.AroundRows, Name), ", "));
  for (unsigned Suspect : Arrays.ErrnoSuspects)
    Lines.push_back("no overlap: " + Name(Suspect) + ", errno");
  return Lines;
}

} // namespace motzkin
