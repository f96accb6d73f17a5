# clang's symbols come from the process that loads the module.
add_library(MotzkinClang MODULE
  LoopFinder.cpp LoopMarker.cpp Marker.cpp MarkerLowering.cpp Plugin.cpp RecipePragma.cpp)
motzkin_product_target(MotzkinClang)
target_link_libraries(MotzkinClang PRIVATE motzkin_recipe Motzkin::LLVMHeaders)
set_target_properties(MotzkinClang PROPERTIES CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_link_options(MotzkinClang PRIVATE LINKER:--exclude-libs,ALL)
# Parsing clang's headers is most of the build.
target_precompile_headers(MotzkinClang PRIVATE <clang/AST/ASTContext.h> <clang/AST/Attr.h>
  <clang/Lex/Preprocessor.h> <llvm/IR/Module.h>)
