#include "pass/codegen/AliasScopes.h"
#include "llvm/IR/MDBuilder.h"

using namespace llvm;

namespace motzkin {

AliasScopes::AliasScopes(const NormalNest &Nest, const NestModel &Model, IRBuilderBase &Builder) {
  SmallPtrSet<Value *, 8> Written;
  for (const auto &[I, Access] : Nest.Accesses)
    if (isa<StoreInst>(I))
      Written.insert(Access.Base);
  SmallVector<Value *, 8> Arrays;
  copy_if(Model.getBases(), std::back_inserter(Arrays),
          [](Value *V) { return !isa<AllocaInst>(V); });
  if (any_of(make_second_range(Nest.Accesses), [&](const ArrayAccess &Access) {
        return Nest.Atoms.contains(Access.Offset.value_or(0), Atom::Lookup);
      }))
    Arrays.push_back(nullptr);
  if (Written.empty() || Arrays.size() < 2)
    return;

  // Arrays that are only read may overlap each other, so they share one scope.
  LLVMContext &Context = Builder.getContext();
  MDBuilder Metadata(Context);
  MDNode *Domain = Metadata.createAnonymousAliasScopeDomain("motzkin");
  MapVector<Value *, llvm::Metadata *> Scopes;
  auto GetKey = [&](Value *Base) { return Written.contains(Base) ? Base : nullptr; };
  for (Value *Base : Arrays)
    if (!Scopes.contains(GetKey(Base))) {
      MDNode *Scope = Metadata.createAnonymousAliasScope(Domain);
      Scopes[GetKey(Base)] = Scope;
      Builder.CreateNoAliasScopeDeclaration(MDNode::get(Context, Scope));
    }
  for (Value *Base : Arrays) {
    SmallVector<llvm::Metadata *, 8> Others;
    for (auto [Key, Scope] : Scopes)
      if (Key != GetKey(Base))
        Others.push_back(Scope);
    ByBase[Base] = {MDNode::get(Context, Scopes[GetKey(Base)]), MDNode::get(Context, Others)};
  }
}

void AliasScopes::annotate(Instruction &Access, const Value *Base) const {
  auto Found = ByBase.find(Base);
  if (Found == ByBase.end())
    return;
  Access.setMetadata(LLVMContext::MD_alias_scope, Found->second.Own);
  Access.setMetadata(LLVMContext::MD_noalias, Found->second.Others);
}

} // namespace motzkin
