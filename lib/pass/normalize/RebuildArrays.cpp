#include "pass/normalize/RebuildArrays.h"
#include "pass/normalize/IndexWriter.h"
#include "pass/normalize/Parameters.h"
#include "pass/normalize/RowFunctions.h"
#include "pass/normalize/Steps.h"
#include "pass/support/Decline.h"

using namespace llvm;

namespace motzkin {

/// Up to this many elements apart, the fields of a struct are ordinary neighbours in an array row.
static constexpr int64_t MaxInterleaved = 3, MaxStructBytes = 256;

using Access = ArrayInputs::Access;

bool isCheapToInspect(const NormalNest &Nest, const Polynomial &P) {
  AtomTable &Atoms = Nest.Atoms;
  Polynomial Inspected = Atoms.getOpaquePart(P).filter(
      [&](const Polynomial::Term &T) { return !Atoms.contains({T.Atoms, 1}, Atom::Data); });
  return Inspected.isZero() || any_of(Nest.Root->getLoopsInPreorder(), [&](const Loop *L) {
           return L->getLoopDepth() > Atoms.getLoops(Inspected).size();
         });
}

void resolveOrigins(NormalNest &Nest, ArrayInputs &Inputs, IndexAnalysis &Analysis) {
  BasicBlock *Entry = &Nest.F.getEntryBlock();
  for (Access &A : Inputs.Accesses) {
    if (!A.Offset)
      continue;
    for (const HoistedLoad &Hoisted : Nest.HoistedLoads)
      if (std::optional<Form> Place =
              Hoisted.Load->user_back() == A.Base
                  ? Analysis.evaluate(Hoisted.Load->getPointerOperand(), Entry)
                  : std::nullopt)
        A.FixedRow =
            Polynomial::atom(Nest.Atoms.intern({Atom::Lookup, PoisonValue::get(A.Base->getType()),
                                                Place->Base, nullptr, Place->Value}));

    Value *Pointer = getLoadStorePointerOperand(A.I);
    while (Inputs.SplitsArrays && isa<GetElementPtrInst>(Pointer) &&
           !Nest.PointersBefore.contains(Pointer))
      Pointer = cast<GetElementPtrInst>(Pointer)->getPointerOperand();
    if (Inputs.SplitsArrays && Nest.PointersBefore.contains(Pointer))
      A.Origin = Analysis.evaluate(Pointer, Entry).value_or(Form()).Value;
  }
}

namespace {

class ArrayBuilder {
public:
  ArrayBuilder(NormalNest &Nest, const ArrayInputs &Inputs)
      : Nest(Nest), Atoms(Nest.Atoms), Inputs(Inputs) {}

  Error run();

private:
  struct Member {
    const Access *Source;
    ArrayAccess Record;
  };
  struct Group {
    Value *Base;
    /// What sets it apart from other groups of that base: an origin, or the function of its rows.
    Polynomial Origin, RowFunction;
    std::vector<Member> Members = {};
  };

  bool isBound(AtomId Id) const;
  Polynomial toSourceVariables(Polynomial P) const;
  Polynomial toCounters(const Polynomial &P) const;
  Polynomial findSeparatingOrigin(const Access &A) const;
  bool isPacked(const Access &A, const RowReader &Rows) const;
  void sortIntoGroups();
  std::optional<ArrayShape> findFields(ArrayRef<Form> Offsets, const Group &G) const;
  std::optional<ArrayShape> findShape(const Group &G, Array &Result) const;
  Value *createBase(const Group &G, const Polynomial &Origin);
  void addOpaque(Instruction &I, ArrayAccess Record, const std::optional<Form> &Reach);
  void addAccess(Instruction &I, const ArrayAccess &Record, const Obligations &Needs);
  void addArray(Group &G);

  NormalNest &Nest;
  AtomTable &Atoms;
  const ArrayInputs &Inputs;
  std::vector<Group> Groups;
};

} // namespace

bool ArrayBuilder::isBound(AtomId Id) const {
  return any_of(Inputs.Tested, [&](const Polynomial &P) { return Atoms.mentions(P, Id); });
}

/// Shapes are plainest in the programmer's terms: once j counts down from n - 1, the n of its
/// start looks like an array row of `a[i][j]`.
Polynomial ArrayBuilder::toSourceVariables(Polynomial P) const {
  for (const ArrayInputs::SourceVariable &Variable : reverse(Inputs.SourceVariables)) {
    Polynomial Factor =
        (P - Atoms.getOpaquePart(P)).divide(Atoms.counter(Variable.L) * Variable.Step).first;
    P = P + Factor * (Polynomial::atom(Variable.Placeholder) - Variable.Value);
  }
  return P;
}

Polynomial ArrayBuilder::toCounters(const Polynomial &P) const {
  return P.substitute([&](AtomId Id) {
    auto Found = find_if(Inputs.SourceVariables,
                         [&](const ArrayInputs::SourceVariable &V) { return V.Placeholder == Id; });
    return Found == Inputs.SourceVariables.end() ? Polynomial::atom(Id) : Found->Value;
  });
}

/// Arrays that were carved out of one buffer are apart by amounts that the nest knows nothing of.
/// As one array, they would depend on each other.
Polynomial ArrayBuilder::findSeparatingOrigin(const Access &A) const {
  auto IsOfBase = [&](const Access &Other) { return Other.Base == A.Base; };
  if (any_of(Inputs.Accesses,
             [&](const Access &Other) { return IsOfBase(Other) && !Other.Offset; }))
    return 0;
  auto IsStride = [&](AtomId Id) {
    return any_of(make_filter_range(Inputs.Accesses, IsOfBase), [&](const Access &Other) {
      return Other.Offset && any_of(Other.Offset->Value.terms(), [&](const Polynomial::Term &T) {
               return Atoms.varies(T) && is_contained(T.Atoms, Id);
             });
    });
  };
  auto Separates = [&](const Polynomial::Term &T) {
    return !T.Atoms.empty() && !Atoms.varies(T) && none_of(T.Atoms, IsStride) &&
           !all_of(T.Atoms, [&](AtomId Id) { return isBound(Id); });
  };
  // So are the halves of a double buffer, which are both written.
  SmallVector<Polynomial, 4> Written;
  for (const Access &Other : make_filter_range(Inputs.Accesses, IsOfBase))
    if (isa<StoreInst>(Other.I) && Other.Offset)
      Written.push_back(Other.Offset->Value.filter(Separates));
  return (Inputs.SplitsArrays && A.Offset && !all_equal(Written) ? A.Offset->Value : A.Origin)
      .filter(Separates);
}

/// Whether the array is written, and all its accesses are in rows that start at one function. Rows
/// that an index array picks are assumed to differ only where nothing could move otherwise.
bool ArrayBuilder::isPacked(const Access &A, const RowReader &Rows) const {
  auto GetStart = [&](const Access &Of) {
    return Of.Offset ? Atoms.getOpaquePart(Of.Offset->Value) : 0;
  };
  auto GetFunction = [&](const Access &Of) {
    Polynomial Start = GetStart(Of);
    return Start.isZero() || Atoms.getLoops(Start).size() > 1
               ? 0
               : Rows.read(Start, Of.I->getParent()).Function;
  };
  auto Same =
      make_filter_range(Inputs.Accesses, [&](const Access &Other) { return Other.Base == A.Base; });
  auto IsInOtherRow = [&](const Access &Other) { return !(GetStart(Other) == GetStart(A)); };
  auto IsRowMultiple = [&](const Polynomial::Term &T) {
    return T.Atoms.size() > 1 || T.Coefficient > MaxStructBytes / 2;
  };
  Polynomial Own = GetFunction(A), Start = GetStart(A);
  return !Own.isZero() &&
         any_of(Same, [](const Access &Other) { return isa<StoreInst>(Other.I); }) &&
         (!Atoms.contains(Start, Atom::Lookup) ||
          (any_of(Same, IsInOtherRow) && all_of(Start.terms(), IsRowMultiple))) &&
         all_of(Same, [&](const Access &Other) { return GetFunction(Other) == Own; });
}

void ArrayBuilder::sortIntoGroups() {
  SmallVector<Polynomial, 8> Starts;
  for (const Access &A : Inputs.Accesses)
    if (A.Offset)
      Starts.push_back(A.Offset->Value);
  RowReader Rows(Nest, Starts);

  for (const Access &A : Inputs.Accesses) {
    auto *Address = dyn_cast<Instruction>(getLoadStorePointerOperand(A.I));
    ArrayAccess Record{nullptr,
                       {},
                       A.Offset ? std::optional(A.Offset->Value) : std::nullopt,
                       A.Base,
                       (Address ? Address : A.I)->getDebugLoc()};
    Group Key{A.Base, 0, 0};
    RowStart Row;
    if (A.Offset && (isa<ConstantPointerNull>(A.Base) || isPacked(A, Rows))) {
      Record.RowStart = Atoms.getOpaquePart(A.Offset->Value);
      Row = Rows.read(Record.RowStart, A.I->getParent());
    } else if (A.Offset && !A.FixedRow.isZero() && Atoms.getOpaquePart(A.Offset->Value).isZero() &&
               Rows.isInTable(A.FixedRow)) {
      Key.Base = Constant::getNullValue(A.Base->getType());
      Row = Rows.read(A.FixedRow, A.I->getParent());
    } else {
      Key.Origin = findSeparatingOrigin(A);
    }
    Key.RowFunction = Row.Function;
    Record.Coordinates = Row.Coordinates;
    auto Found = find_if(Groups, [&](const Group &G) {
      return G.Base == Key.Base && G.Origin == Key.Origin && G.RowFunction == Key.RowFunction;
    });
    (Found == Groups.end() ? Groups.emplace_back(Key) : *Found).Members.push_back({&A, Record});
  }
}

static int64_t getBytes(const Instruction &I) {
  return I.getDataLayout().getTypeAllocSize(getLoadStoreType(&I));
}

/// The shape of an array of structs, if any two of the fields in use are the same or apart.
std::optional<ArrayShape> ArrayBuilder::findFields(ArrayRef<Form> Offsets, const Group &G) const {
  int64_t Struct = 0;
  for (const Form &Offset : Offsets)
    Struct = std::max(Struct, Offset.StructBytes);
  auto IsInterleaved = [&](const Member &M) {
    return getBytes(*M.Source->I) == getBytes(*G.Members.front().Source->I) &&
           getBytes(*M.Source->I) * MaxInterleaved >= Struct;
  };
  if (Struct == 0 || Struct > MaxStructBytes || all_of(G.Members, IsInterleaved))
    return std::nullopt;

  SmallVector<Form, 8> Elements(Offsets);
  SmallVector<std::pair<int64_t, int64_t>, 8> Fields;
  for (auto [Element, M] : zip(Elements, G.Members)) {
    int64_t Start = mod(Element.Value.coefficient({}), Struct),
            End = Start + getBytes(*M.Source->I);
    if (End > Struct || any_of(Fields, [&](auto Other) {
          return Other != std::pair(Start, End) && Other.first < End && Start < Other.second;
        }))
      return std::nullopt;
    Fields.emplace_back(Start, End);
    Element.Value = Element.Value - Start;
  }
  std::optional<ArrayShape> Shape =
      delinearize(Elements, Struct, Atoms, Inputs.How, [&](AtomId Id) { return isBound(Id); });
  for (unsigned Number = 0; Shape && Number < Fields.size(); ++Number)
    Shape->Subscripts[Number].insert(Shape->Subscripts[Number].begin(), Fields[Number].first);
  return Shape;
}

std::optional<ArrayShape> ArrayBuilder::findShape(const Group &G, Array &Result) const {
  SmallVector<Form, 8> Offsets;
  for (const Member &M : G.Members) {
    const std::optional<Form> &Offset = M.Source->Offset;
    if (!Offset)
      return std::nullopt;
    Offsets.emplace_back(*Offset).Value =
        toSourceVariables(Offset->Value - M.Record.RowStart - G.Origin);
  }
  int64_t Bytes = getBytes(*G.Members.front().Source->I);
  std::optional<ArrayShape> Shape = findFields(Offsets, G);
  Result.HasFields = Shape.has_value();
  if (!Shape && Bytes > 0 &&
      all_of(G.Members, [&](const Member &M) { return getBytes(*M.Source->I) == Bytes; }))
    Shape = delinearize(Offsets, Bytes, Atoms, Inputs.How, [&](AtomId Id) { return isBound(Id); });
  if (!Shape)
    return std::nullopt;

  // The check tries each order of unrelated strides, on the spans of their subscripts.
  constexpr unsigned MaxUnordered = 4;
  auto IsAffine = [&](ArrayRef<Polynomial> Subscripts) {
    return all_of(Subscripts, [&](const Polynomial &P) { return Atoms.isAffine(P); });
  };
  if (Result.IsWritten && !Shape->IsNested &&
      (Shape->Strides.size() > MaxUnordered || !all_of(Shape->Subscripts, IsAffine)))
    return Result.HasFields = false, std::nullopt;
  Result.IsUnordered = !Shape->IsNested;
  Result.Strides.assign(Result.HasFields, 1);
  Result.Sizes.assign(Result.HasFields, 0);
  for (auto [Number, Stride] : enumerate(Shape->Strides)) {
    Result.Strides.push_back(Stride);
    Result.Sizes.push_back(Number > 0 && Shape->IsNested
                               ? Atoms.linearize(Shape->Strides[Number - 1].divide(Stride).first)
                               : 0);
  }
  return Shape;
}

/// A pointer of its own for each array, since the pointer is all that tells arrays apart in the IR.
Value *ArrayBuilder::createBase(const Group &G, const Polynomial &Origin) {
  IRBuilder<> Builder(Nest.F.getEntryBlock().getTerminator());
  if (isa<ConstantPointerNull>(G.Base)) {
    const Atom *Entry = nullptr;
    for (Polynomial Row = Atoms.getRowPointer(G.RowFunction); !Row.isZero();
         Row = Atoms.getRowPointer(Entry->Left))
      Entry = &Atoms[Row.terms().front().Atoms.front()];
    return Builder.Insert(new FreezeInst(G.Base), Entry ? Entry->Other->getName() : "");
  }
  if (Origin.isZero())
    return G.Base;
  declareValues(Nest, Origin);
  Value *Start =
      Builder.CreateFreeze(Builder.CreatePtrAdd(G.Base, IndexWriter(Nest).write(Origin, Builder)));
  Nest.Aliases.addDerivedBase(Start, G.Base);
  return Start;
}

/// Hides an address's indices, so that Polly cannot take their wrapping arithmetic for affine.
static Value *hideIndices(Value *Pointer, const Loop &Root, IRBuilderBase &Builder) {
  auto *Address = dyn_cast<GetElementPtrInst>(Pointer);
  if (!Address || !Root.contains(Address))
    return Pointer;
  auto *Hidden = cast<GetElementPtrInst>(Address->clone());
  Hidden->setOperand(0, hideIndices(Address->getPointerOperand(), Root, Builder));
  for (Use &Index : Hidden->indices())
    if (!isa<Constant>(Index))
      Index = Builder.CreateFreeze(Index);
  return Builder.Insert(Hidden);
}

/// The least or the greatest value of \p P over the ranges of its Data, if it is linear in those.
static std::optional<Polynomial> findExtreme(const Polynomial &P, bool IsGreatest,
                                             const AtomTable &Atoms) {
  Polynomial Result;
  for (const Polynomial::Term &T : P.terms()) {
    Polynomial Own(T.Atoms, T.Coefficient);
    const auto *Data = find_if(T.Atoms, [&](AtomId Id) { return Atoms[Id].Kind == Atom::Data; });
    // The check sees to it that the parameters of a stride are not negative.
    Polynomial Factor = Data == T.Atoms.end() ? Own : Own.divide(Polynomial::atom(*Data)).first;
    if (Atoms.contains(Factor, Atom::Data) || (Data != T.Atoms.end() && Atoms.getScope(Factor)))
      return std::nullopt;
    Result = Result + (Data == T.Atoms.end()
                           ? Own
                           : Factor * ((T.Coefficient > 0) == IsGreatest ? Atoms[*Data].Right
                                                                         : Atoms[*Data].Left));
  }
  return Result.isValid() ? std::optional(Result) : std::nullopt;
}

void ArrayBuilder::addOpaque(Instruction &I, ArrayAccess Record, const std::optional<Form> &Reach) {
  Obligations Needs;
  bool IsKnown = Reach.has_value();
  for (bool IsGreatest : {false, true}) {
    auto Extreme = [&](const Polynomial &P) {
      std::optional<Polynomial> Found = findExtreme(P, IsGreatest, Atoms);
      IsKnown &= Found.has_value();
      return Found.value_or(0);
    };
    if (!Reach)
      break;
    Record.Reach.push_back(Extreme(Reach->Value));
    for (Obligation Need : Reach->Needs) {
      Need.Value = Extreme(Need.Value);
      Needs.push_back(Need);
    }
    for (const Polynomial::Term &T : Reach->Value.terms())
      for (AtomId Id : T.Atoms)
        if (!Atoms[Id].Scope && Atoms.contains({T.Atoms, 1}, Atom::Data))
          Needs.push_back({Polynomial::atom(Id), 0, std::nullopt});
  }
  // What the reach rests on is worth testing only if the check needs it.
  if (IsKnown && any_of(Inputs.Accesses, [&](const Access &Other) {
        return Other.Base != Record.Pointer && (isa<StoreInst>(I) || isa<StoreInst>(Other.I)) &&
               Nest.Aliases.mayOverlap(I, *Other.I);
      }))
    require(Nest, I.getParent(), Needs);
  else
    Record.Reach.clear();

  IRBuilder<> Builder(&I);
  Use &Pointer = I.getOperandUse(isa<StoreInst>(I));
  Pointer = hideIndices(Pointer, *Nest.Root, Builder);
  Nest.Accesses[&I] = Record;
}

void ArrayBuilder::addAccess(Instruction &I, const ArrayAccess &Record, const Obligations &Needs) {
  describeAccess(Nest, I, Record);
  Polynomial Offset = Record.Offset.value_or(0);
  declareValues(Nest, Record.Subscripts.empty() ? Atoms.linearize(Offset) : Offset);
  const Array &Own = Nest.getArray(Record.Base);
  for (const Polynomial &P :
       concat<const Polynomial>(Record.Subscripts, Own.Sizes, Record.Coordinates))
    declareValues(Nest, P);
  require(Nest, I.getParent(), Needs);
  if (isa<StoreInst>(I))
    Nest.Stores.try_emplace(&I, SourceStore{I.getParent(), Record, getLoadStoreType(&I), Needs});
}

void ArrayBuilder::addArray(Group &G) {
  Array Result;
  Result.IsWritten = any_of(G.Members, [](const Member &M) { return isa<StoreInst>(M.Source->I); });
  Result.Coordinates = G.Members.front().Record.Coordinates.size();
  Result.RowFunction = G.RowFunction;
  Result.RowBase = G.Base;
  std::optional<ArrayShape> Shape = findShape(G, Result);
  Result.IsDoubtful = Shape && Shape->IsDoubtful;
  Nest.HasDoubtfulShape |= Result.IsDoubtful && Result.IsWritten;

  // An array row's own pointer has no origin to take up.
  Polynomial Origin = G.Origin + (Shape ? Shape->Origin : 0);
  if (Result.Coordinates > 0)
    Result.RowFunction = Result.RowFunction + std::exchange(Origin, 0);
  Value *Base = createBase(G, Origin);
  for (auto [Number, M] : enumerate(G.Members)) {
    M.Record.Base = Base;
    for (const Polynomial &Subscript :
         Shape ? ArrayRef(Shape->Subscripts[Number]) : ArrayRef<Polynomial>())
      M.Record.Subscripts.push_back(Atoms.linearize(toCounters(Subscript)));
    if (M.Record.Offset && !Origin.isZero()) {
      M.Record.Offset = *M.Record.Offset - Origin;
      M.Record.Pointer = Base;
    }
  }

  // The span of a subscript that is not affine is unknown, so each access must stay in its row.
  for (auto [Number, Size] : enumerate(Result.Sizes)) {
    if (!Result.IsWritten || Size.isZero() ||
        all_of(G.Members, [&, Number = Number](const Member &M) {
          return Atoms.isAffine(M.Record.Subscripts[Number]);
        }))
      continue;
    for (const Member &M : G.Members)
      for (const Polynomial &Room :
           {M.Record.Subscripts[Number], Size - 1 - M.Record.Subscripts[Number]})
        require(Nest, M.Source->I->getParent(), {{Room, 0, std::nullopt, Assumption::Shape}});
    Size = 0;
  }
  Nest.Arrays[Base] = Result;
  for (const Member &M : G.Members)
    if (const std::optional<Form> &Offset = M.Source->Offset)
      addAccess(*M.Source->I, M.Record, Offset->Needs);
    else
      addOpaque(*M.Source->I, M.Record, M.Source->Reach);
}

Error ArrayBuilder::run() {
  sortIntoGroups();
  // Rows that are picked by a subscript within them cannot be told apart.
  for (const Group &G : Groups)
    for (const Member &M : G.Members)
      if (isa<StoreInst>(M.Source->I) && isa<ConstantPointerNull>(G.Base) &&
          !(G.RowFunction == Atoms.getRowPointer(G.RowFunction)))
        return decline(Reason::VariantBase,
                       "a subscript in a table of rows depends on data; index one contiguous array",
                       M.Source->I->getDebugLoc());
  for (Group &G : Groups)
    addArray(G);
  return Error::success();
}

Error rebuildArrays(NormalNest &Nest, const ArrayInputs &Inputs) {
  return ArrayBuilder(Nest, Inputs).run();
}

} // namespace motzkin
