// Tells later passes that the generated code's arrays are distinct, as the check has shown.
#ifndef MOTZKIN_PASS_CODEGEN_ALIASSCOPES_H
#define MOTZKIN_PASS_CODEGEN_ALIASSCOPES_H

#include "pass/model/NestModel.h"
#include "llvm/IR/IRBuilder.h"

namespace motzkin {

class AliasScopes {
public:
  /// Declares the scopes at the builder: they hold for one run of the nest, not across runs.
  AliasScopes(const NormalNest &Nest, const NestModel &Model, llvm::IRBuilderBase &Builder);

  /// Marks a generated load or store of the array at \p Base, or with null the load of a Lookup.
  void annotate(llvm::Instruction &Access, const llvm::Value *Base) const;

private:
  struct Lists {
    llvm::MDNode *Own, *Others;
  };
  llvm::DenseMap<const llvm::Value *, Lists> ByBase;
};

} // namespace motzkin

#endif
