#include "LoopFinder.h"

#include "RecipePragma.h"

#include "clang/Lex/Preprocessor.h"

using namespace clang;

namespace motzkin {
namespace {

class LoopFinder {
public:
  LoopFinder(DiagnosticsEngine &Diags, LoopListener Listener)
      : Diags(Diags), Listener(std::move(Listener)) {}

  void seePragma(SourceLocation Location, std::string Text) {
    if (Pragma.isValid()) {
      Diags.Report(Location, Diags.getCustomDiagID(DiagnosticsEngine::Error,
                                                   "a loop takes one '#pragma motzkin'; write all "
                                                   "of its steps on one line"));
      return;
    }
    Pragma = Location;
    Recipe = std::move(Text);
    Depth = 0;
    Previous = tok::unknown;
  }

  void seeToken(const Token &Tok) {
    if (Pragma.isInvalid() || skipDecoration(Tok))
      return;
    if (Tok.isOneOf(tok::kw_for, tok::kw_while, tok::kw_do))
      Listener(Tok.getLocation(), Recipe);
    else
      Diags.Report(Pragma, Diags.getCustomDiagID(DiagnosticsEngine::Error,
                                                 "expected a for, while or do loop to follow "
                                                 "'#pragma motzkin'"));
    Pragma = SourceLocation();
  }

private:
  /// Whether \p Tok is part of an attribute or of another loop directive.
  bool skipDecoration(const Token &Tok) {
    bool InParentheses = Depth > 0 || Previous == tok::kw___attribute;
    Previous = Tok.getKind();
    if (Tok.isOneOf(tok::l_square, tok::annot_pragma_openmp, tok::annot_pragma_openacc) ||
        (Tok.is(tok::l_paren) && InParentheses)) {
      ++Depth;
      return true;
    }
    if (Depth == 0 || Tok.is(tok::eof))
      return Tok.isOneOf(tok::annot_pragma_loop_hint, tok::kw___attribute);
    Depth -= Tok.isOneOf(tok::r_square, tok::r_paren, tok::annot_pragma_openmp_end,
                         tok::annot_pragma_openacc_end);
    return true;
  }

  DiagnosticsEngine &Diags;
  LoopListener Listener;
  SourceLocation Pragma; ///< Valid while a pragma waits for its loop.
  std::string Recipe;
  int Depth = 0;
  tok::TokenKind Previous = tok::unknown;
};

} // namespace

void listenForLoops(Preprocessor &PP, LoopListener Listener) {
  auto Finder = std::make_shared<LoopFinder>(PP.getDiagnostics(), std::move(Listener));
  listenForRecipes(PP, [&PP, Finder](SourceLocation Pragma, std::string Recipe) {
    Finder->seePragma(Pragma, std::move(Recipe));
    // Set only now, so that a file without the pragma pays nothing for each token.
    PP.setTokenWatcher([Finder](const Token &Tok) { Finder->seeToken(Tok); });
  });
}

} // namespace motzkin
