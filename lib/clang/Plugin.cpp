// The entry point of libMotzkinClang.so, which clang loads with -fplugin.
#include "LoopMarker.h"
#include "MarkerLowering.h"
#include "RecipePragma.h"

#include "clang/AST/ASTConsumer.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendPluginRegistry.h"
#include "clang/Lex/Preprocessor.h"
#include "llvm/Passes/PassBuilder.h"

using namespace clang;

namespace motzkin {
namespace {

/// A pass would not do: -save-temps and -disable-llvm-passes write the IR out with no pipeline.
void lowerBeforeFirstPass(llvm::PassBuilder &Builder, bool Optimizing) {
  Builder.getPassInstrumentationCallbacks()->registerBeforeNonSkippedPassCallback(
      [Optimizing, Done = false](StringRef, const llvm::Any &Unit) mutable {
        const auto *M = Done ? nullptr : llvm::any_cast<const llvm::Module *>(&Unit);
        if (!M)
          return;
        Done = true;
        lowerMarkers(const_cast<llvm::Module &>(**M), Optimizing);
      });
}

class PragmaAction : public PluginASTAction {
  std::unique_ptr<ASTConsumer> CreateASTConsumer(CompilerInstance &Compiler, StringRef) override {
    CodeGenOptions &Options = Compiler.getCodeGenOpts();
    Options.PassBuilderCallbacks.emplace_back(
        [Optimizing = Options.OptimizationLevel > 0](llvm::PassBuilder &Builder) {
          lowerBeforeFirstPass(Builder, Optimizing);
        });
    // The verifier makes sure that there is a first pass.
    if (Options.DisableLLVMPasses)
      Options.VerifyModule = true;
    return createLoopMarker(Compiler.getPreprocessor());
  }

  bool ParseArgs(const CompilerInstance &, const std::vector<std::string> &) override {
    return true;
  }

  ActionType getActionType() override { return AddBeforeMainAction; }
};

// NOLINTBEGIN(bugprone-throwing-static-initialization): clang's registries work this way.
const PragmaHandlerRegistry::Add<RecipePragma> Pragma("motzkin", "#pragma motzkin RECIPE");
const FrontendPluginRegistry::Add<PragmaAction> Action("motzkin", "Passes loop recipes to the IR");
// NOLINTEND(bugprone-throwing-static-initialization)

} // namespace
} // namespace motzkin
