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

# This goes into the pass. Another clang refuses the pragma's module before any of its code runs.
add_library(motzkin_host_check OBJECT HostCheck.c)
motzkin_product_target(motzkin_host_check)
target_link_libraries(motzkin_host_check PRIVATE Motzkin::LLVMHeaders ${CMAKE_DL_LIBS})
target_link_libraries(Motzkin PRIVATE motzkin_host_check)
