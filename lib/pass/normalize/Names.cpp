#include "pass/normalize/Names.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Demangle/Demangle.h"
#include "llvm/IR/DebugInfo.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/DebugProgramInstruction.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/LineIterator.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace motzkin {

static bool isIdentifierChar(char C) { return isAlnum(C) || C == '_'; }

/// LLVM names the values of a variable `sum.0`, `sum.addr.1` and so on.
static std::string getValueName(Value *V) {
  if (!V)
    return {};
  if (isa<GlobalValue>(V))
    return demangle(V->getName());
  SmallVector<DbgVariableRecord *, 2> Records;
  if (!isa<Constant>(V))
    findDbgUsers(V, Records);
  if (!Records.empty())
    return Records.front()->getVariable()->getName().str();
  StringRef Name = V->getName().take_while(isIdentifierChar);
  return Name.empty() || isDigit(Name.front()) ? "" : Name.str();
}

std::string getDefaultIndexName(const Loop &L) {
  unsigned Depth = L.getLoopDepth();
  return Depth <= 4 ? std::string(1, "ijkl"[Depth - 1]) : "i" + std::to_string(Depth);
}

std::string getIndexName(const PHINode &Phi, const Loop &L) {
  std::string Name = getValueName(const_cast<PHINode *>(&Phi));
  return Name.empty() || Name == "indvars" ? getDefaultIndexName(L) : Name;
}

std::string getParameterName(const NormalNest &Nest, AtomId Parameter) {
  const Atom &A = Nest.Atoms[Parameter];
  if (A.Kind != Atom::Signed && A.Kind != Atom::Unsigned)
    return {};
  Value *Original = Nest.Source.getOriginal(A.Source);
  std::string Name = getValueName(Original ? Original : A.Source);
  return all_of(Name, isIdentifierChar) ? Name : "";
}

/// Clang discards the names of local values, but a subscript's location is where its name starts.
static std::string readSubscriptedName(const DILocation *Where) {
  if (!Where || Where->getColumn() == 0)
    return {};
  SmallString<128> Path(Where->getFilename());
  if (sys::path::is_relative(Path))
    sys::path::append(Path = Where->getDirectory(), Where->getFilename());
  if (!sys::fs::is_regular_file(Path))
    return {};
  ErrorOr<std::unique_ptr<MemoryBuffer>> File = MemoryBuffer::getFile(Path);
  if (!File)
    return {};
  line_iterator Line(**File, /*SkipBlanks=*/false);
  while (!Line.is_at_end() && Line.line_number() < Where->getLine())
    ++Line;
  StringRef Text = Line.is_at_end() ? "" : Line->substr(Where->getColumn() - 1);
  StringRef Name =
      Text.take_while([](char C) { return isIdentifierChar(C) || StringRef("->.").contains(C); });
  return Text.substr(Name.size()).ltrim().starts_with("[") ? Name.str() : "";
}

static Value *getOriginalArray(const NormalNest &Nest, Value *Base) {
  return Nest.Source.getOriginal(Nest.Aliases.getUnderlyingBase(Base));
}

static std::string findName(const NormalNest &Nest, Value *Base) {
  if (isa<AllocaInst>(Base))
    return getValueName(Base);
  Value *Original = getOriginalArray(Nest, Base);
  std::string Name = isa_and_nonnull<Argument, GlobalValue>(Original) ? getValueName(Original) : "";
  for (const ArrayAccess &Access : make_second_range(Nest.Accesses))
    if (Access.Base == Base && Name.empty())
      Name = readSubscriptedName(Access.Where.get());
  return Name.empty() ? getValueName(Original) : Name;
}

std::string getArrayName(const NormalNest &Nest, Value *Base) {
  if (std::string Name = findName(Nest, Base); !Name.empty())
    return Name;
  SmallSetVector<Value *, 8> Bases;
  for (const ArrayAccess &Access : make_second_range(Nest.Accesses))
    Bases.insert(Access.Base);
  for (const Variable &Scalar : Nest.Variables)
    Bases.insert(Scalar.Slot);
  return (isa<AllocaInst>(Base) ? "scalar" : "array") +
         std::to_string(find(Bases, Base) - Bases.begin() + 1);
}

std::string describeArray(const NormalNest &Nest, Value *Base) {
  if (Base == Nest.Errno)
    return "errno, which its maths calls set unless -fno-math-errno is given";
  std::string Name = findName(Nest, Base);
  if (isa<AllocaInst>(Base))
    return Name.empty() ? "a scalar variable" : "the variable '" + Name + "'";
  if (StringRef(Name).starts_with("__llvm_gcov_ctr") || StringRef(Name).starts_with("__profc_"))
    return "the counters of coverage or profiling";
  if (!Name.empty())
    return "array '" + Name + "'";
  if (auto *Parameter = dyn_cast_or_null<Argument>(getOriginalArray(Nest, Base)))
    return "the array in argument " + std::to_string(Parameter->getArgNo() + 1);
  DebugLoc Where;
  for (const ArrayAccess &Access : make_second_range(Nest.Accesses))
    if (Access.Base == Base)
      Where = Access.Where;
  while (Where && Where.getInlinedAt())
    Where = Where.getInlinedAt();
  return Where ? "the array on line " + std::to_string(Where.getLine()) : "an unnamed array";
}

} // namespace motzkin
