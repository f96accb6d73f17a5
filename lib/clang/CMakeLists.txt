if(NOT EXISTS ${MOTZKIN_LLVM_INCLUDEDIR}/clang/Frontend/FrontendPluginRegistry.h)
  message(FATAL_ERROR "clang's headers are not in ${MOTZKIN_LLVM_INCLUDEDIR}. \
On Debian: apt-get install libclang-22-dev")
endif()

# clang's symbols come from the process that loads the module.
add_library(MotzkinClang MODULE
  LoopFinder.cpp LoopMarker.cpp Marker.cpp MarkerLowering.cpp Plugin.cpp RecipePragma.cpp)
motzkin_product_target(MotzkinClang)
target_link_libraries(MotzkinClang PRIVATE motzkin_recipe Motzkin::LLVMHeaders)
