#include "pass/isolate/NestAliases.h"
#include "pass/support/MathCalls.h"
#include "llvm/Analysis/ValueTracking.h"

using namespace llvm;

namespace motzkin {

NestAliases::NestAliases(const NestCopy &Nest, AAResults &Original, const TargetLibraryInfo &TLI)
    : Nest(Nest), Original(Original),
      Types(Nest.Root.getHeader()->getParent()->hasFnAttribute(Attribute::SanitizeType)),
      Results(TLI) {
  Results.addAAResult(Types);
  Results.addAAResult(Scopes);
  Results.addAAResult(*this);
}

Value *getArrayBase(const Value *Pointer) {
  SmallVector<const Value *, 2> Objects;
  getUnderlyingObjects(Pointer, Objects, nullptr, /*MaxLookup=*/0);
  return Objects.size() == 1 ? const_cast<Value *>(Objects.front()) : nullptr;
}

bool NestAliases::mayOverlap(const Instruction &A, const Instruction &B) {
  return !Results.isNoAlias(MemoryLocation::get(&A), MemoryLocation::get(&B));
}

bool NestAliases::mayShareStorage(const Instruction &A, const Instruction &B) {
  MemoryLocation One = MemoryLocation::get(&A);
  One.AATags.TBAA = nullptr;
  return !Results.isNoAlias(One, MemoryLocation::get(&B));
}

bool NestAliases::mayBeErrno(const Instruction &Access) {
  MemoryLocation Place = MemoryLocation::get(&Access);
  if (Place.Size.getValue() > ErrnoBytes ||
      Types.aliasErrno(Place, Access.getModule()) == AliasResult::NoAlias)
    return false;
  Value *Base = getArrayBase(Place.Ptr);
  if (isa_and_nonnull<AllocaInst>(Base))
    return false;
  Value *Pointer = Base ? Nest.getOriginal(getUnderlyingBase(Base)) : nullptr;
  const Value *Object = Pointer ? getUnderlyingObject(Pointer) : nullptr;
  return !Object || !isIdentifiedObject(Object) ||
         (isa<GlobalValue>(Object) && Object->getName() == "errno");
}

AliasResult NestAliases::alias(const MemoryLocation &A, const MemoryLocation &B, AAQueryInfo &,
                               const Instruction *) {
  Value *BaseA = getArrayBase(A.Ptr), *BaseB = getArrayBase(B.Ptr);
  if (!BaseA || !BaseB || BaseA == BaseB)
    return AliasResult::MayAlias;
  // The copy's own variables hold scalars, and their addresses go nowhere.
  if (isa<AllocaInst>(BaseA) || isa<AllocaInst>(BaseB))
    return AliasResult::NoAlias;
  Value *OriginalA = Nest.getOriginal(getUnderlyingBase(BaseA));
  Value *OriginalB = Nest.getOriginal(getUnderlyingBase(BaseB));
  return OriginalA && OriginalB && Original.isNoAlias(OriginalA, OriginalB) ? AliasResult::NoAlias
                                                                            : AliasResult::MayAlias;
}

} // namespace motzkin
