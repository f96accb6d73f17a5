#include "RecipePragma.h"

#include "motzkin/recipe.h"

#include "clang/Lex/LiteralSupport.h"
#include "clang/Lex/Preprocessor.h"

using namespace clang;

namespace motzkin {

static constexpr llvm::StringLiteral PragmaName = "motzkin";

namespace {

/// The rest of a pragma's line with macros expanded, and where each of its bytes came from.
class PragmaText {
public:
  explicit PragmaText(Preprocessor &PP) {
    Token Tok;
    int Depth = 0;
    for (PP.Lex(Tok); Tok.isNot(tok::eod); PP.Lex(Tok)) {
      Depth += Tok.is(tok::l_paren);
      // Macros often parenthesise their value: #define BLOCK (32)
      if (Depth <= 1 || !Tok.isOneOf(tok::l_paren, tok::r_paren))
        append(spell(PP, Tok), Tok);
      Depth -= Tok.is(tok::r_paren);
    }
    Origins.push_back(Tok.getLocation());
  }

  const std::string &str() const { return Text; }
  SourceLocation origin(size_t Offset) const { return Origins[Offset]; }

private:
  /// Integers become plain decimals, so that 0x20 and 32u mean what they mean in C.
  static std::string spell(Preprocessor &PP, const Token &Tok) {
    std::string Spelling = PP.getSpelling(Tok);
    if (Tok.isNot(tok::numeric_constant))
      return Spelling;
    NumericLiteralParser Literal(Spelling, Tok.getLocation(), PP.getSourceManager(),
                                 PP.getLangOpts(), PP.getTargetInfo(), PP.getDiagnostics());
    llvm::APInt Value(64, 0);
    if (Literal.hadError || !Literal.isIntegerLiteral() || Literal.hasUDSuffix() ||
        Literal.GetIntegerValue(Value))
      return Spelling;
    return std::to_string(Value.getZExtValue());
  }

  void append(const std::string &Spelling, const Token &Tok) {
    if (!Text.empty() && Text.back() != '(' && Text.back() != ',' &&
        !Tok.isOneOf(tok::l_paren, tok::r_paren, tok::comma))
      Text += ' ';
    Text += Spelling;
    Origins.resize(Text.size(), Tok.getLocation());
  }

  std::string Text;
  std::vector<SourceLocation> Origins;
};

class RecipeReader : public PragmaHandler {
public:
  explicit RecipeReader(RecipeListener Listener) : Listener(std::move(Listener)) {}

  void HandlePragma(Preprocessor &PP, PragmaIntroducer, Token &Name) override {
    PragmaText Text(PP);
    mz_recipe Recipe;
    mz_recipe_error Error;
    if (mz_recipe_parse(&Recipe, &Error, Text.str().data(), Text.str().size()) == MZ_OK) {
      Listener(Name.getLocation(), print(Recipe));
      return;
    }
    unsigned Invalid =
        PP.getDiagnostics().getCustomDiagID(DiagnosticsEngine::Error, "in '#pragma motzkin': %0");
    PP.Diag(Text.origin(Error.offset), Invalid) << llvm::StringRef(Error.message);
  }

private:
  static std::string print(const mz_recipe &Recipe) {
    std::string Text(mz_recipe_print(nullptr, 0, &Recipe), '\0');
    mz_recipe_print(Text.data(), Text.size() + 1, &Recipe);
    return Text;
  }

  RecipeListener Listener;
};

} // namespace

/// Has the preprocessor handle `_Pragma("Text")` as if it stood at \p Location.
static void runPragma(Preprocessor &PP, SourceLocation Location, const std::string &Text) {
  const tok::TokenKind Kinds[] = {tok::identifier, tok::l_paren, tok::string_literal, tok::r_paren,
                                  tok::semi};
  auto Tokens = std::make_unique<Token[]>(std::size(Kinds));
  for (auto [Index, Kind] : llvm::enumerate(Kinds)) {
    Tokens[Index].startToken();
    Tokens[Index].setKind(Kind);
    Tokens[Index].setLocation(Location);
  }
  Tokens[0].setIdentifierInfo(PP.getIdentifierInfo("_Pragma"));
  PP.CreateString('"' + Lexer::Stringify(Text) + '"', Tokens[2], Location, Location);
  PP.EnterTokenStream(std::move(Tokens), std::size(Kinds), /*DisableMacroExpansion=*/false,
                      /*IsReinject=*/false);
  // The pragma runs on the way to the semicolon, which is there only to be dropped.
  Token Semicolon;
  PP.Lex(Semicolon);
}

RecipePragma::RecipePragma() : PragmaNamespace(PragmaName) {}

void RecipePragma::HandlePragma(Preprocessor &PP, PragmaIntroducer Introducer, Token &Name) {
  if (PragmaHandler *Reader = FindHandler(""))
    return Reader->HandlePragma(PP, Introducer, Name);
  std::string Expanded = PragmaName.str() + " " + PragmaText(PP).str();
  // -E prints the pragmas that nobody handles.
  PP.RemovePragmaHandler(this);
  runPragma(PP, Introducer.Loc, Expanded);
  PP.AddPragmaHandler(this);
}

void listenForRecipes(Preprocessor &PP, RecipeListener Listener) {
  PP.AddPragmaHandler(PragmaName, new RecipeReader(std::move(Listener)));
}

} // namespace motzkin
