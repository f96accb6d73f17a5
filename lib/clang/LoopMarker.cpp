#include "LoopMarker.h"

#include "LoopFinder.h"
#include "Marker.h"

#include "clang/AST/ASTConsumer.h"
#include "clang/AST/ASTContext.h"
#include "clang/AST/Attr.h"
#include "clang/AST/DynamicRecursiveASTVisitor.h"
#include "clang/AST/StmtOpenMP.h"
#include "clang/Lex/Preprocessor.h"
#include "llvm/ADT/MapVector.h"

using namespace clang;

namespace motzkin {
namespace {

struct LoopRecipe {
  std::string Text;
  bool Found = false;
};

/// Keyed by the location of the loop's keyword, which a template shares with its instantiations.
using RecipeTable = llvm::MapVector<SourceLocation, LoopRecipe>;

bool isLoop(const Stmt *S) {
  return isa_and_present<ForStmt, WhileStmt, DoStmt, CXXForRangeStmt>(S);
}

ArrayRef<const Attr *> attributesOf(const Stmt *S) {
  const auto *Attributed = dyn_cast<AttributedStmt>(S);
  return Attributed ? Attributed->getAttrs() : ArrayRef<const Attr *>();
}

Stmt *withoutAttributes(Stmt *S) {
  auto *Attributed = dyn_cast_if_present<AttributedStmt>(S);
  return Attributed ? Attributed->getSubStmt() : S;
}

unsigned alignmentOf(const Stmt *S) {
  for (const Attr *A : attributesOf(S))
    if (const auto *Align = dyn_cast<CodeAlignAttr>(A))
      return cast<ConstantExpr>(Align->getAlignment())->getResultAsAPSInt().getZExtValue();
  return 0;
}

/// Whether clang may rebuild the loops inside \p S without their attributes.
bool isDirective(const Stmt *S) {
  return isa<OMPExecutableDirective>(S) || llvm::any_of(attributesOf(S), [](const Attr *A) {
           const auto *Hint = dyn_cast<LoopHintAttr>(A);
           return Hint && (Hint->getOption() == LoopHintAttr::UnrollAndJam ||
                           Hint->getOption() == LoopHintAttr::UnrollAndJamCount);
         });
}

class MarkingVisitor : public DynamicRecursiveASTVisitor {
public:
  MarkingVisitor(ASTContext &Context, RecipeTable &Recipes) : Context(Context), Recipes(Recipes) {
    // A lambda's call operator is implicit code.
    ShouldVisitImplicitCode = ShouldVisitTemplateInstantiations = true;
  }

  bool TraverseDecl(Decl *D) override {
    auto *Function = dyn_cast_if_present<FunctionDecl>(D);
    if (Function)
      Functions.push_back(Function);
    DynamicRecursiveASTVisitor::TraverseDecl(D);
    if (Function)
      Functions.pop_back();
    return true;
  }

  bool dataTraverseStmtPre(Stmt *S) override {
    Directives += isDirective(S);
    return true;
  }

  bool dataTraverseStmtPost(Stmt *S) override {
    Directives -= isDirective(S);
    return true;
  }

  bool VisitStmt(Stmt *Parent) override {
    for (Stmt *&Child : Parent->children()) {
      // A loop with attributes is replaced together with them, one level up.
      if (isa<AttributedStmt>(Parent) && isLoop(Child))
        continue;
      Stmt *Marked = mark(Child);
      if (!isa<OMPCanonicalLoop>(Parent))
        Child = Marked;
    }
    return true;
  }

  bool VisitCapturedStmt(CapturedStmt *Region) override {
    // The body has no setter; it is stored right after the captures, which are the children.
    Stmt *&Body = *Region->children().end();
    if (Body == Region->getCapturedStmt()) {
      Body = mark(Body);
      Region->getCapturedDecl()->setBody(Body);
    }
    return true;
  }

private:
  /// Returns what should stand in the place of \p S.
  Stmt *mark(Stmt *S) {
    Stmt *Loop = withoutAttributes(S);
    if (!isLoop(Loop) || Functions.empty())
      return S;
    SourceLocation Keyword = Loop->getBeginLoc();
    auto *Entry = Recipes.find(Keyword);
    if (Entry == Recipes.end())
      return S;
    Entry->second.Found = true;
    Marker M = describe(Keyword, Entry->second.Text);
    if (Functions.back()->isDependentContext()) {
      // Instantiation would reject an id. This record outlives us in a precompiled header.
      for (FunctionDecl *Function : Functions)
        annotate(Function, M, Keyword);
      return S;
    }
    M.Alignment = alignmentOf(S);
    if (Marker::isId(M.Alignment))
      return S;
    M.UnderDirective = Directives > 0;
    annotate(Functions.back(), M, Keyword);
    return withId(S, M.id());
  }

  Marker describe(SourceLocation Keyword, const std::string &Recipe) const {
    PresumedLoc Place = Context.getSourceManager().getPresumedLoc(Keyword);
    return {Recipe, Place.getFilename(), Place.getLine(), Place.getColumn()};
  }

  void annotate(FunctionDecl *Function, const Marker &M, SourceLocation Keyword) const {
    Function->addAttr(AnnotateAttr::CreateImplicit(Context, M.encode(), nullptr, 0, Keyword));
  }

  Stmt *withId(Stmt *S, uint32_t Id) const {
    SourceLocation Location = S->getBeginLoc();
    llvm::APSInt Value = Context.MakeIntValue(Id, Context.LongLongTy);
    Expr *Literal = IntegerLiteral::Create(Context, Value, Context.LongLongTy, Location);
    Expr *Constant = ConstantExpr::Create(Context, Literal, APValue(Value));
    SmallVector<const Attr *> Attributes(attributesOf(S));
    llvm::erase_if(Attributes, llvm::IsaPred<CodeAlignAttr>);
    Attributes.push_back(CodeAlignAttr::CreateImplicit(Context, Constant, Location));
    return AttributedStmt::Create(Context, Location, Attributes, withoutAttributes(S));
  }

  ASTContext &Context;
  RecipeTable &Recipes;
  SmallVector<FunctionDecl *> Functions; ///< Around the current statement, outermost first.
  int Directives = 0;                    ///< Around the current statement.
};

class LoopMarker : public ASTConsumer {
public:
  explicit LoopMarker(Preprocessor &PP) {
    listenForLoops(PP, [Recipes = Recipes](SourceLocation Keyword, std::string Recipe) {
      (*Recipes)[Keyword].Text = std::move(Recipe);
    });
  }

  bool HandleTopLevelDecl(DeclGroupRef Group) override {
    for (Decl *D : Group)
      markLoopsIn(D);
    return true;
  }

  void HandleInlineFunctionDefinition(FunctionDecl *D) override { markLoopsIn(D); }
  void HandleCXXStaticMemberVarInstantiation(VarDecl *D) override { markLoopsIn(D); }

  void HandleTranslationUnit(ASTContext &Context) override {
    DiagnosticsEngine &Diags = Context.getDiagnostics();
    // In both cases some loops never become statements.
    if (Diags.hasErrorOccurred() || Context.getLangOpts().DelayedTemplateParsing)
      return;
    for (const auto &[Keyword, Recipe] : *Recipes)
      if (!Recipe.Found)
        Diags.Report(Keyword, Diags.getCustomDiagID(DiagnosticsEngine::Warning,
                                                    "'#pragma motzkin' is ignored: this does not "
                                                    "start a loop in a C or C++ function"));
  }

private:
  void markLoopsIn(Decl *D) {
    if (const auto *Function = dyn_cast<FunctionDecl>(D))
      importRecipes(Function->getTemplateInstantiationPattern());
    ASTContext &Context = D->getASTContext();
    if (!Recipes->empty() && !Context.getDiagnostics().hasUncompilableErrorOccurred())
      MarkingVisitor(Context, *Recipes).TraverseDecl(D);
  }

  /// Recovers the pragmas of a template that was parsed for a precompiled header or a module.
  void importRecipes(const FunctionDecl *Pattern) {
    if (!Pattern || !Pattern->isFromASTFile())
      return;
    for (const auto *Record : Pattern->specific_attrs<AnnotateAttr>())
      if (std::optional<Marker> M = Marker::decode(Record->getAnnotation()))
        (*Recipes)[Record->getLocation()] = {M->Recipe, /*Found=*/true};
  }

  /// Shared with the preprocessor, which may outlive this consumer.
  std::shared_ptr<RecipeTable> Recipes = std::make_shared<RecipeTable>();
};

} // namespace

std::unique_ptr<ASTConsumer> createLoopMarker(Preprocessor &PP) {
  return std::make_unique<LoopMarker>(PP);
}

} // namespace motzkin
