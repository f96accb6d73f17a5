// The preprocessor's side of #pragma motzkin: from its tokens to a checked recipe.
#ifndef MOTZKIN_CLANG_RECIPEPRAGMA_H
#define MOTZKIN_CLANG_RECIPEPRAGMA_H

#include "clang/Lex/Pragma.h"

#include <functional>
#include <string>

namespace motzkin {

/// Clang makes one for each preprocessor, also when it only preprocesses. It is a namespace so that
/// a compilation can put its own handler inside, with `listenForRecipes`. Without one it writes
/// the pragma back with its macros expanded, since their definitions do not outlive -E.
class RecipePragma : public clang::PragmaNamespace {
public:
  RecipePragma();
  void HandlePragma(clang::Preprocessor &PP, clang::PragmaIntroducer Introducer,
                    clang::Token &Name) override;
};

using RecipeListener = std::function<void(clang::SourceLocation Pragma, std::string Recipe)>;

/// Calls \p Listener with the recipe of each valid pragma, and diagnoses the others.
void listenForRecipes(clang::Preprocessor &PP, RecipeListener Listener);

} // namespace motzkin

#endif
