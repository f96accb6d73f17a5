#include "MarkerLowering.h"

#include "Marker.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/DIBuilder.h"
#include "llvm/IR/DiagnosticInfo.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace motzkin {
namespace {

constexpr StringLiteral AlignProperty = "llvm.loop.align";

StringRef propertyName(const Metadata *Property) {
  const auto *Tuple = dyn_cast_if_present<MDTuple>(Property);
  if (!Tuple || Tuple->getNumOperands() == 0)
    return "";
  const auto *Name = dyn_cast_if_present<MDString>(Tuple->getOperand(0));
  return Name ? Name->getString() : "";
}

/// Returns 0 for a property that is not a marker's id.
uint32_t markerId(const Metadata *Property) {
  if (propertyName(Property) != AlignProperty)
    return 0;
  uint64_t Value =
      mdconst::extract<ConstantInt>(cast<MDTuple>(Property)->getOperand(1))->getZExtValue();
  return Marker::isId(Value) ? Value : 0;
}

uint32_t findMarkerId(const MDNode &LoopID) {
  for (const Metadata *Property : LoopID.operands())
    if (uint32_t Id = markerId(Property))
      return Id;
  return 0;
}

/// Puts the loop's own alignment back, also in the properties that clang copies into follow-ups.
SmallVector<Metadata *> withoutId(const MDNode &Properties, unsigned Alignment) {
  LLVMContext &Context = Properties.getContext();
  SmallVector<Metadata *> Result;
  for (Metadata *Property : Properties.operands()) {
    if (propertyName(Property).contains(".followup_")) {
      Result.push_back(MDNode::get(Context, withoutId(*cast<MDNode>(Property), Alignment)));
    } else if (!markerId(Property)) {
      Result.push_back(Property);
    } else if (Alignment != 0) {
      Constant *Value = ConstantInt::get(Type::getInt32Ty(Context), Alignment);
      Result.push_back(MDNode::get(
          Context, {MDString::get(Context, AlignProperty), ConstantAsMetadata::get(Value)}));
    }
  }
  return Result;
}

void replaceArray(GlobalVariable &Array, ArrayRef<Constant *> Elements) {
  if (Elements.empty()) {
    Array.eraseFromParent();
    return;
  }
  auto *Type = ArrayType::get(Elements[0]->getType(), Elements.size());
  Array.replaceInitializer(ConstantArray::get(Type, Elements));
}

void eraseIfUnused(GlobalVariable &Text) {
  Text.removeDeadConstantUsers();
  if (Text.use_empty())
    Text.eraseFromParent();
}

class Lowering {
public:
  Lowering(Module &M, bool Optimizing) : M(M), Optimizing(Optimizing) {}

  void run() {
    takeAnnotations();
    for (Function &F : M)
      for (BasicBlock &Block : F)
        if (Instruction *Branch = Block.getTerminator())
          lowerLoop(*Branch);
    for (auto &[Id, Pragma] : Pragmas)
      if (!Pragma.Seen && Pragma.Mark.UnderDirective)
        warn(*Pragma.Owner, Pragma.Mark, "an OpenMP or unroll_and_jam directive takes this loop");
  }

private:
  struct PragmaState {
    Marker Mark;
    Function *Owner = nullptr;
    bool Seen = false;
  };

  /// An entry of llvm.global.annotations is {function, text, file, line, arguments}.
  void takeAnnotations() {
    GlobalVariable *Annotations = M.getNamedGlobal("llvm.global.annotations");
    if (!Annotations || !Annotations->hasInitializer())
      return;
    SmallVector<Constant *> Others;
    SetVector<GlobalVariable *> Texts;
    for (Value *Operand : Annotations->getInitializer()->operands()) {
      auto *Entry = cast<Constant>(Operand);
      if (!record(*Entry)) {
        Others.push_back(Entry);
        continue;
      }
      for (unsigned Field : {1, 2})
        Texts.insert(cast<GlobalVariable>(Entry->getOperand(Field)->stripPointerCasts()));
    }
    replaceArray(*Annotations, Others);
    for (GlobalVariable *Text : Texts)
      eraseIfUnused(*Text);
  }

  bool record(const Constant &Entry) {
    StringRef Text;
    getConstantStringInfo(Entry.getOperand(1), Text);
    std::optional<Marker> Mark = Marker::decode(Text);
    if (!Mark)
      return false;
    auto *Owner = dyn_cast<Function>(Entry.getOperand(0)->stripPointerCastsAndAliases());
    if (Owner && !Owner->isDeclaration())
      Pragmas.insert({Mark->id(), {*Mark, Owner}});
    return true;
  }

  void lowerLoop(Instruction &Branch) {
    MDNode *LoopID = Branch.getMetadata(LLVMContext::MD_loop);
    if (!LoopID || !findMarkerId(*LoopID))
      return;
    // The back edges of one loop must keep sharing their ID.
    MDNode *&Lowered = LoweredIDs[LoopID];
    if (!Lowered)
      Lowered = lowerLoopID(*Branch.getFunction(), *LoopID);
    Branch.setMetadata(LLVMContext::MD_loop, Lowered);
  }

  MDNode *lowerLoopID(Function &F, const MDNode &LoopID) {
    auto *Entry = Pragmas.find(findMarkerId(LoopID));
    // When clang compiles an offloaded region for its device, the annotated function is absent.
    bool Known = Entry != Pragmas.end();
    SmallVector<Metadata *> Properties =
        withoutId(LoopID, Known ? Entry->second.Mark.Alignment : 0);
    if (Known)
      addRecipe(Properties, F, Entry->second);
    MDNode *Result = MDNode::getDistinct(M.getContext(), Properties);
    Result->replaceOperandWith(0, Result);
    return Result;
  }

  void addRecipe(SmallVectorImpl<Metadata *> &Properties, Function &F, PragmaState &Pragma) {
    LLVMContext &Context = M.getContext();
    if (none_of(Properties, IsaPred<DILocation>))
      Properties.insert(Properties.begin() + 1, locate(F, Pragma.Mark));
    Properties.push_back(MDNode::get(Context, {MDString::get(Context, "motzkin.recipe"),
                                               MDString::get(Context, Pragma.Mark.Recipe)}));
    if (!Pragma.Seen && !Optimizing)
      warn(F, Pragma.Mark, "loops are transformed only at -O1 and above");
    else if (!Pragma.Seen && F.hasOptNone())
      warn(F, Pragma.Mark, "optimization is off for this function");
    Pragma.Seen = true;
  }

  void warn(Function &F, const Marker &Mark, StringRef Reason) {
    if (Mark.Recipe != "off")
      M.getContext().diagnose(DiagnosticInfoOptimizationFailure(
          F, DebugLoc(locate(F, Mark)),
          "'#pragma motzkin " + Mark.Recipe + "' is not honoured: " + Reason));
  }

  /// A location that diagnostics can print without -g. Its unit adds nothing to the object file.
  DILocation *locate(Function &F, const Marker &Mark) {
    DIBuilder Builder(M, /*AllowUnresolved=*/false, Unit);
    DIFile *File = Builder.createFile(Mark.File, "");
    if (!Unit)
      createUnit(Builder, File);
    DISubprogram *Scope =
        Builder.createFunction(File, F.getName(), "", File, Mark.Line,
                               Builder.createSubroutineType(Builder.getOrCreateTypeArray({})),
                               Mark.Line, DINode::FlagArtificial, DISubprogram::SPFlagDefinition);
    Builder.finalize();
    return DILocation::get(M.getContext(), Mark.Line, Mark.Column, Scope);
  }

  void createUnit(DIBuilder &Builder, DIFile *File) {
    Unit = Builder.createCompileUnit(DISourceLanguageName(dwarf::DW_LANG_C), File, "motzkin",
                                     Optimizing, "", 0, "", DICompileUnit::NoDebug);
    // Without the version, whoever reads this module back drops the locations and warns.
    if (!M.getModuleFlag("Debug Info Version"))
      M.addModuleFlag(Module::Warning, "Debug Info Version", DEBUG_METADATA_VERSION);
  }

  Module &M;
  bool Optimizing;
  MapVector<uint32_t, PragmaState> Pragmas;
  DenseMap<const MDNode *, MDNode *> LoweredIDs;
  DICompileUnit *Unit = nullptr;
};

} // namespace

void lowerMarkers(Module &M, bool Optimizing) { Lowering(M, Optimizing).run(); }

} // namespace motzkin
