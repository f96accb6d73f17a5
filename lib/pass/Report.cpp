#include "pass/Report.h"
#include "motzkin/print.h"
#include "pass/normalize/Names.h"
#include "pass/schedule/TreeQueries.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace motzkin {
namespace {

/// Distinct names for the parameters, and then for dimensions or loop variables.
class NameList {
public:
  explicit NameList(NestModel &Model) : Parameters(Model.Parameters.size()) {
    for (AtomId Parameter : Model.Parameters) {
      std::string Name = getParameterName(Model.Polly.Nest, Parameter);
      add(Name.empty() ? "p" + std::to_string(Names.size() + 1) : Name);
    }
  }
  void add(std::string Name) {
    while (is_contained(Names, Name))
      Name += "_";
    Names.push_back(std::move(Name));
  }
  ArrayRef<std::string> getVariables() const { return ArrayRef(Names).drop_front(Parameters); }
  mz_names get() {
    Pointers.clear();
    for (const std::string &Name : Names)
      Pointers.push_back(Name.c_str());
    return {Pointers.data(), Pointers.data() + Parameters};
  }

private:
  unsigned Parameters;
  std::vector<std::string> Names;
  std::vector<const char *> Pointers;
};

} // namespace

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

void printModel(raw_ostream &OS, NestModel &Model) {
  const mz_nest &Nest = Model.getNest();
  for (auto [Number, Statement] : enumerate(Model.Statements)) {
    NameList Names(Model);
    for (const Loop *L : Statement.Loops)
      Names.add(Model.Polly.Nest.Indices[L].Name);
    OS << "  S" << Number + 1 << "(" << join(Names.getVariables(), ",") << "):\n";
    for (int Part = 0; Part < Nest.bodies[Number].domain.count; ++Part)
      printPart(OS, Nest.bodies[Number].domain, Part, Names);
  }
  Plan Own;
  Tree Loops;
  if (mz_plan_keep(&Own, &Nest) == MZ_OK &&
      mz_scan(&Loops, Own.statements, Own.count, nullptr, nullptr) == MZ_OK)
    printLoops(OS, "loops in the original order", Model, Own, Loops);
}

/// Names each variable that always scans the same index unchanged after that index.
static void nameVariables(const mz_node *Node, NestModel &Model, const mz_plan &Plan,
                          std::vector<std::string> &Names) {
  for (; Node; Node = Node->next) {
    if (Node->kind == MZ_NODE_FOR || Node->kind == MZ_NODE_LET) {
      std::string &Name = Names[Node->variable];
      std::optional<std::pair<int, int>> Scanned = findScannedDimension(*Node);
      ArrayRef<Loop *> Loops;
      if (Scanned)
        Loops = Model.Statements[Plan.bodies[Scanned->first]].Loops;
      std::string Own = Scanned && Scanned->second < int(Loops.size())
                            ? Model.Polly.Nest.Indices[Loops[Scanned->second]].Name
                            : "?";
      Name = Name.empty() || Name == Own ? Own : "?";
    }
    nameVariables(Node->body, Model, Plan, Names);
    nameVariables(Node->otherwise, Model, Plan, Names);
  }
}

void printLoops(raw_ostream &OS, StringRef Title, NestModel &Model, const mz_plan &Plan,
                const mz_tree &Loops) {
  std::vector<std::string> Found(Loops.variables);
  nameVariables(Loops.root, Model, Plan, Found);
  NameList Names(Model);
  unsigned Anonymous = 0;
  for (auto [Variable, Name] : enumerate(Found))
    Names.add(Name.empty()  ? "unused" + std::to_string(Variable)
              : Name == "?" ? "c" + std::to_string(++Anonymous)
                            : Name);
  mz_names Labels = Names.get();
  OS << "  " << Title << ":\n";
  printAndFree(OS, mz_tree_to_c(&Loops, &Labels, 4));
  for (int Statement = 0; Statement < Plan.count; ++Statement)
    if (Plan.bodies[Statement] != Statement)
      OS << "    // S" << Statement + 1 << " is a part of S" << Plan.bodies[Statement] + 1 << "\n";
}

} // namespace motzkin
