#include "pass/Dump.h"
#include "pass/Report.h"
#include "pass/assume/CheckText.h"
#include "pass/normalize/Names.h"
#include "pass/normalize/Notation.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/AssemblyAnnotationWriter.h"
#include "llvm/Support/FormattedStream.h"

using namespace llvm;

namespace motzkin {

/// In the order of Phase.
static constexpr StringLiteral PhaseNames[] = {
    "copy", "recovered", "normalized", "model", "dependences", "plan", "loops", "check", "ir"};

Expected<unsigned> parsePhases(StringRef List) {
  unsigned Phases = 0;
  for (StringRef Name : split(List, ',')) {
    const auto *Found = find(PhaseNames, Name == "normalised" ? "normalized" : Name);
    if (Found == std::end(PhaseNames) && Name != "all")
      return createStringError("'" + Name + "' is not a phase; the phases are " +
                               join(ArrayRef(PhaseNames), ", ") + ", or all");
    Phases |= Name == "all" ? ~0U : 1U << (Found - PhaseNames);
  }
  return Phases;
}

/// One write for each phase, so that parallel compilations do not mix their lines.
void Dumper::print(Phase Which, function_ref<void(raw_ostream &)> Body) const {
  if (!shows(Which))
    return;
  std::string Text;
  raw_string_ostream OS(Text);
  OS << "*** Motzkin " << PhaseNames[unsigned(Which)] << ": " << nameNest(Root) << " ***\n";
  Body(OS);
  errs() << Text;
}

void Dumper::ir(Phase Which, const NestCopy &Copy) const {
  print(Which, [&](raw_ostream &OS) { Copy.Copy->print(OS); });
}

static std::string toText(const NormalNest &Nest, const ArrayAccess &Access,
                          ArrayRef<Loop *> Loops) {
  auto OnIndices = [&](const Polynomial &P) {
    return toText(Nest, toIndices(Nest, P, Loops).value_or(P));
  };
  std::string Text = getArrayName(Nest, Access.Base);
  for (const Polynomial &Subscript :
       concat<const Polynomial>(Access.Coordinates, Access.Subscripts))
    Text += "[" + OnIndices(Subscript) + "]";
  if (Access.Subscripts.empty())
    Text += Access.Offset ? " at byte " + OnIndices(*Access.Offset) : "[?]";
  return Text;
}

namespace {

/// Shows beside the IR what only the NormalNest knows.
class NormalFormNotes : public AssemblyAnnotationWriter {
public:
  explicit NormalFormNotes(const NormalNest &Nest) : Nest(Nest) {}

  void printInfoComment(const Value &V, formatted_raw_ostream &OS) override {
    auto *I = dyn_cast<Instruction>(const_cast<Value *>(&V));
    if (!I)
      return;
    if (const ArrayAccess *Access = Nest.findAccess(I))
      OS << " ; " << toText(Nest, *Access, getLoopsAround(Nest, I->getParent()));
    if (I->isTerminator() && Nest.Tests.contains(I->getParent()))
      OS << " ; if " << toText(Nest, Nest.Tests.at(I->getParent()));
    for (auto [Id, Own] : Nest.Values)
      if (Own == I)
        OS << " ; " << toText(Nest, Polynomial::atom(Id));
  }

private:
  const NormalNest &Nest;
};

} // namespace

void Dumper::normalized(const NormalNest &Nest) const {
  print(Phase::Normalized, [&](raw_ostream &OS) {
    NormalFormNotes Notes(Nest);
    Nest.F.print(OS, &Notes);
    for (const Obligation &Need : make_second_range(Nest.Needs))
      OS << "; obligation: " << (Need.Least ? std::to_string(*Need.Least) + " <= " : "")
         << toText(Nest, Need.Value) << (Need.Most ? " <= " + std::to_string(*Need.Most) : "")
         << "\n";
  });
}

/// One line for each part.
static void printSet(raw_ostream &OS, const mz_set &Set, NameList &Names) {
  mz_names Labels = Names.get();
  for (const mz_polyhedron &Part : ArrayRef(Set.parts, Set.count)) {
    char *Lines = mz_polyhedron_to_text(&Part, Set.parameters, Set.dimensions, &Labels, 0);
    SetVector<StringRef> Constraints(from_range, split(StringRef(Lines).rtrim(), '\n'));
    OS << (&Part == Set.parts ? "  where " : "     or ") << join(Constraints, ", ") << "\n";
    free(Lines);
  }
}

static std::string nameInstance(unsigned Statement, ArrayRef<std::string> Indices) {
  return "S" + std::to_string(Statement + 1) + "(" + join(Indices, ",") + ")";
}

void Dumper::model(const NormalNest &Nest, const NestModel &Model) const {
  print(Phase::Model, [&](raw_ostream &OS) {
    NameList Parameters(Nest);
    for (auto [Name, Id] : zip(Parameters.getParameters(), Nest.Parameters))
      if (std::string Value = toText(Nest, Polynomial::atom(Id)); Value != Name)
        OS << Name << " = " << Value << "\n";
    for (auto [Number, S] : enumerate(Model.getStatements())) {
      NameList Names(Nest, S.Loops);
      OS << nameInstance(Number, Names.getVariables()) << "\n";
      printSet(OS, Model.getMatrices().bodies[Number].domain, Names);
      for (auto [I, Access] : zip(S.Origins, S.Records)) {
        OS << (isa<StoreInst>(I) ? "  writes " : "  reads ")
           << (Access ? toText(Nest, *Access, S.Loops)
                      : getArrayName(Nest, getLoadStorePointerOperand(I)))
           << "\n";
      }
    }
  });
}

void Dumper::dependences(const NormalNest &Nest, const NestModel &Model,
                         const Dependences &Graph) const {
  print(Phase::Dependences, [&](raw_ostream &OS) {
    const mz_nest &Matrices = Graph.getMatrices();
    for (const mz_dependence &Edge : ArrayRef(Matrices.dependences, Matrices.dependence_count)) {
      NameList Names(Nest, Model.getStatements()[Edge.source].Loops);
      size_t Depth = Names.getVariables().size();
      for (const Loop *L : Model.getStatements()[Edge.target].Loops)
        Names.add(Nest.Indices.at(L).Name + "'");
      OS << nameInstance(Edge.source, Names.getVariables().take_front(Depth)) << " -> "
         << nameInstance(Edge.target, Names.getVariables().drop_front(Depth)) << "\n";
      printSet(OS, Edge.pairs, Names);
    }
    if (Matrices.dependence_count == 0)
      OS << "none\n";
  });
}

static void printMarks(raw_ostream &OS, const mz_level &Level) {
  const std::pair<unsigned, const char *> Words[] = {{MZ_MARK_INDEPENDENT, "parallel"},
                                                     {MZ_MARK_UNROLL, "unrolled"},
                                                     {MZ_MARK_VECTOR, "vector"},
                                                     {MZ_MARK_WINDOW, "window"},
                                                     {MZ_MARK_ACCUMULATE_IF_FULL, "accumulates"}};
  if (Level.tile)
    OS << ", tile of " << Level.tile;
  for (auto [Mark, Word] : Words)
    if (Level.marks & Mark)
      OS << ", " << Word;
}

static ArrayRef<int64_t> getRow(const mz_matrix &Matrix, int Row) {
  return {mz_matrix_row(&Matrix, Row), size_t(Matrix.columns)};
}

void Dumper::plan(const NormalNest &Nest, const NestModel &Model, const Schedule &Chosen) const {
  print(Phase::Plan, [&](raw_ostream &OS) {
    for (auto [Number, S] : enumerate(ArrayRef(Chosen.Levels.statements, Chosen.Levels.count))) {
      NameList Names(Nest, Model.getStatements()[Chosen.Levels.bodies[Number]].Loops);
      for (int Tile = 1; int(Names.getVariables().size()) < S.domain.dimensions; ++Tile)
        Names.add("tile" + std::to_string(Tile));
      OS << nameInstance(Number, Names.getVariables()) << "\n";
      for (int Floor : seq(S.schedule.floors.rows))
        Names.add("floord(" +
                  Names.toText(
                      getRow(S.schedule.floors, Floor).drop_back(S.schedule.floors.rows - Floor)) +
                  ", " + std::to_string(S.schedule.divisors[Floor]) + ")");
      for (int Level : seq(S.schedule.times.rows)) {
        OS << "  level " << Level << ": " << Names.toText(getRow(S.schedule.times, Level));
        printMarks(OS, S.schedule.levels[Level]);
        OS << "\n";
      }
    }
  });
}

void Dumper::loops(const NormalNest &Nest, const NestModel &Model, const Schedule &Chosen,
                   const mz_tree &Loops) const {
  print(Phase::Loops,
        [&](raw_ostream &OS) { printTree(OS, 0, Nest, Model, Chosen.Levels, Loops); });
}

void Dumper::check(const NormalNest &Nest, const Preconditions &Conditions,
                   const Schedule &Chosen) const {
  print(Phase::Check, [&](raw_ostream &OS) {
    NameList Names(Nest);
    for (int Row : seq(Chosen.Choice.decision.large_enough.rows))
      OS << "large enough: " << Names.toText(getRow(Chosen.Choice.decision.large_enough, Row))
         << " >= 0\n";
    const mz_matrix &Extents = Chosen.Choice.extents;
    for (int Row : seq(Extents.rows))
      OS << (Row == 0 ? "large enough: (" : " * (") << Names.toText(getRow(Extents, Row)) << ")";
    if (Extents.rows > 0)
      OS << " >= " << Chosen.Choice.least_work << "\n";
    for (const std::string &Line : describe(Nest, Conditions))
      OS << Line << "\n";
  });
}

} // namespace motzkin
