#include "pass/support/LoopHints.h"
#include "llvm/IR/CFG.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/DebugInfoMetadata.h"

using namespace llvm;

namespace motzkin {

static constexpr StringLiteral RecipeProperty = "motzkin.recipe";
static constexpr StringLiteral RewrittenProperty = "motzkin.rewritten";
static constexpr StringLiteral NoUnrollProperty = "llvm.loop.unroll.disable";

const MDNode *getAnyLoopID(const Loop &L) {
  for (BasicBlock *Predecessor : predecessors(L.getHeader()))
    if (L.contains(Predecessor))
      if (MDNode *ID = Predecessor->getTerminator()->getMetadata(LLVMContext::MD_loop))
        if (ID->getNumOperands() > 0)
          return ID;
  return nullptr;
}

static ArrayRef<MDOperand> getProperties(const Loop &L) {
  const MDNode *ID = getAnyLoopID(L);
  return ID ? ID->operands().drop_front() : ArrayRef<MDOperand>();
}

static StringRef getName(const Metadata *Property) {
  const auto *Tuple = dyn_cast_or_null<MDTuple>(Property);
  if (!Tuple || Tuple->getNumOperands() == 0)
    return {};
  const auto *Name = dyn_cast_or_null<MDString>(Tuple->getOperand(0));
  return Name ? Name->getString() : StringRef();
}

static const MDNode *findProperty(const Loop &L, StringRef Name) {
  for (const MDOperand &Property : getProperties(L))
    if (getName(Property) == Name)
      return cast<MDNode>(Property);
  return nullptr;
}

std::optional<StringRef> getRecipeText(const Loop &L) {
  const MDNode *Property = findProperty(L, RecipeProperty);
  if (!Property)
    return std::nullopt;
  const auto *Text = Property->getNumOperands() == 2
                         ? dyn_cast_or_null<MDString>(Property->getOperand(1))
                         : nullptr;
  return Text ? Text->getString() : StringRef();
}

bool isRewritten(const Loop &L) { return findProperty(L, RewrittenProperty); }

void markRewritten(Loop &L) {
  SmallVector<Metadata *, 4> Kept;
  for (const MDOperand &Property : getProperties(L))
    if (getName(Property) != RecipeProperty)
      Kept.push_back(Property);
  L.setLoopID(makeLoopID(L.getHeader()->getContext(), Kept));
}

static bool isDirective(const MDOperand &Property) {
  StringRef Name = getName(Property);
  // Clang puts unroll.disable on every loop at -O1, so it is inherited and never an obstacle.
  return Name.starts_with("llvm.loop.") && Name != "llvm.loop.mustprogress" &&
         Name != NoUnrollProperty && Name != "llvm.loop.estimated_trip_count" &&
         Name != "llvm.loop.peeled.count";
}

bool hasDirective(const Loop &L) { return any_of(getProperties(L), isDirective); }

static std::optional<uint64_t> getNumber(const MDNode *Property) {
  const auto *Number = Property && Property->getNumOperands() == 2
                           ? mdconst::dyn_extract_or_null<ConstantInt>(Property->getOperand(1))
                           : nullptr;
  return Number ? std::optional(Number->getZExtValue()) : std::nullopt;
}

/// Anything that is not known to be a hint counts as a prohibition.
static bool isHint(const MDOperand &Property) {
  StringRef Name = getName(Property).drop_front(strlen("llvm.loop."));
  uint64_t Number = getNumber(cast<MDNode>(Property)).value_or(2);
  if (is_contained<StringRef>({"vectorize.enable", "distribute.enable"}, Name))
    return Number != 0;
  if (is_contained<StringRef>(
          {"vectorize.width", "interleave.count", "unroll.count", "unroll_and_jam.count"}, Name))
    return Number > 1;
  return is_contained<StringRef>({"parallel_accesses", "vectorize.scalable.enable",
                                  "vectorize.predicate.enable", "vectorize.followup_all",
                                  "unroll.enable", "unroll.full", "unroll_and_jam.enable"},
                                 Name);
}

bool forbidsChange(const Loop &L) {
  return any_of(getProperties(L), [](const MDOperand &Property) {
    return isDirective(Property) && !isHint(Property);
  });
}

bool allowsReordering(const Loop &L) {
  return getNumber(findProperty(L, "llvm.loop.vectorize.enable")).value_or(0) != 0;
}

bool forbidsUnrolling(const Loop &L) { return findProperty(L, NoUnrollProperty); }

SmallVector<Metadata *, 4> getInheritedProperties(const Loop &L, bool WithDirectives) {
  SmallVector<Metadata *, 4> Inherited;
  for (const MDOperand &Property : getProperties(L)) {
    StringRef Name = getName(Property);
    // A claim of parallelism is about the old order of iterations.
    if (isa_and_nonnull<DILocation>(Property) ||
        (Name.starts_with("llvm.loop.") && Name != "llvm.loop.parallel_accesses" &&
         (WithDirectives || !isDirective(Property))))
      Inherited.push_back(Property);
  }
  return Inherited;
}

MDNode *makeProperty(LLVMContext &Context, StringRef Name, Metadata *Operand) {
  SmallVector<Metadata *, 2> Operands{MDString::get(Context, Name)};
  if (Operand)
    Operands.push_back(Operand);
  return MDNode::get(Context, Operands);
}

static Metadata *getOne(LLVMContext &Context) {
  return ConstantAsMetadata::get(ConstantInt::get(Type::getInt32Ty(Context), 1));
}

std::array<Metadata *, 2> getRemainderProperties(LLVMContext &Context) {
  return {makeProperty(Context, NoUnrollProperty),
          makeProperty(Context, "llvm.loop.isvectorized", getOne(Context))};
}

Metadata *getNoInterleavingProperty(LLVMContext &Context) {
  return makeProperty(Context, "llvm.loop.interleave.count", getOne(Context));
}

MDNode *makeLoopID(LLVMContext &Context, ArrayRef<Metadata *> Properties) {
  SmallVector<Metadata *, 8> Operands{nullptr};
  append_range(Operands, Properties);
  Operands.push_back(makeProperty(Context, RewrittenProperty));
  MDNode *ID = MDNode::getDistinct(Context, Operands);
  ID->replaceOperandWith(0, ID);
  return ID;
}

} // namespace motzkin
