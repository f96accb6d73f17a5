#include "pass/Report.h"
#include "pass/normalize/Notation.h"
#include "pass/schedule/TreeQueries.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace motzkin {
static void printAndFree(raw_ostream &OS, char *Text) {
  OS << (Text ? Text : "    (out of memory)\n");
  free(Text);
}

static void printPart(raw_ostream &OS, const mz_set &Domain, int Part, NameList &Names) {
  mz_names Labels = Names.get();
  auto Print = [&](const mz_polyhedron &Polyhedron, int Indent) {
    printAndFree(OS, mz_polyhedron_to_text(&Polyhedron, Domain.parameters, Domain.dimensions,
                                           &Labels, Indent));
  };
  OS << (Part == 0 ? "    system:\n" : "    or system:\n");
  Print(Domain.parts[Part], 6);

  std::vector<mz_polyhedron> Levels(Domain.dimensions + 1);
  bool Projected = mz_set_project_levels(Levels.data(), &Domain, Part) == MZ_OK;
  OS << (Projected ? "    projections:\n" : "    projections: over budget\n");
  for (auto [Number, Level] : enumerate(Levels)) {
    if (Projected && Level.equations.rows + Level.inequalities.rows > 0) {
      OS << "      level " << Number << " ("
         << (Number == 0 ? "parameters" : Names.getVariables()[Number - 1]) << "):\n";
      Print(Level, 8);
    }
    mz_matrix_clear(&Level.equations);
    mz_matrix_clear(&Level.inequalities);
  }
}

void printModel(raw_ostream &OS, const NormalNest &Nest, const NestModel &Model) {
  const mz_nest &Matrices = Model.getMatrices();
  for (auto [Number, Statement] : enumerate(Model.getStatements())) {
    NameList Names(Nest, Statement.Loops);
    OS << "  S" << Number + 1 << "(" << join(Names.getVariables(), ",") << "):\n";
    for (int Part = 0; Part < Matrices.bodies[Number].domain.count; ++Part)
      printPart(OS, Matrices.bodies[Number].domain, Part, Names);
  }
  Plan Own;
  Tree Loops;
  if (mz_plan_keep(&Own, &Matrices) == MZ_OK &&
      mz_scan(&Loops, Own.statements, Own.count, nullptr, nullptr) == MZ_OK)
    printLoops(OS, "loops in the original order", Nest, Model, Own, Loops);
}

/// Names each variable that always scans the same index unchanged after that index.
static void nameVariables(const mz_node *Node, const NormalNest &Nest, const NestModel &Model,
                          const mz_plan &Plan, std::vector<std::string> &Names) {
  for (; Node; Node = Node->next) {
    if (Node->kind == MZ_NODE_FOR || Node->kind == MZ_NODE_LET) {
      std::string &Name = Names[Node->variable];
      std::optional<std::pair<int, int>> Scanned = findScannedDimension(*Node);
      ArrayRef<Loop *> Loops;
      if (Scanned)
        Loops = Model.getStatements()[Plan.bodies[Scanned->first]].Loops;
      std::string Own = Scanned && Scanned->second < int(Loops.size())
                            ? Nest.Indices.at(Loops[Scanned->second]).Name
                            : "?";
      Name = Name.empty() || Name == Own ? Own : "?";
    }
    nameVariables(Node->body, Nest, Model, Plan, Names);
    nameVariables(Node->otherwise, Nest, Model, Plan, Names);
  }
}

void printTree(raw_ostream &OS, int Indent, const NormalNest &Nest, const NestModel &Model,
               const mz_plan &Plan, const mz_tree &Loops) {
  std::vector<std::string> Found(Loops.variables);
  nameVariables(Loops.root, Nest, Model, Plan, Found);
  NameList Names(Nest);
  unsigned Anonymous = 0;
  for (auto [Variable, Name] : enumerate(Found))
    Names.add(Name.empty()  ? "unused" + std::to_string(Variable)
              : Name == "?" ? "c" + std::to_string(++Anonymous)
                            : Name);
  mz_names Labels = Names.get();

  printAndFree(OS, mz_tree_to_c(&Loops, &Labels, Indent));
  for (int Statement = 0; Statement < Plan.count; ++Statement)
    if (Plan.bodies[Statement] != Statement)
      OS.indent(Indent) << "// S" << Statement + 1 << " is a part of S"
                        << Plan.bodies[Statement] + 1 << "\n";
}

void printLoops(raw_ostream &OS, StringRef Title, const NormalNest &Nest, const NestModel &Model,
                const mz_plan &Plan, const mz_tree &Loops) {
  OS << "  " << Title << ":\n";
  printTree(OS, 4, Nest, Model, Plan, Loops);
}

std::string nameNest(const Loop &Root) {
  std::string Name;
  raw_string_ostream OS(Name);
  OS << "nest in '" << Root.getHeader()->getParent()->getName() << "' at ";
  if (DebugLoc Start = Root.getStartLoc())
    OS << "line " << Start.getLine();
  else
    Root.getHeader()->printAsOperand(OS, false);
  return Name;
}

} // namespace motzkin
