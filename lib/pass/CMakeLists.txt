add_library(Motzkin MODULE
  # Driving
  Plugin.cpp MotzkinPass.cpp Rewrite.cpp Screen.cpp Inlining.cpp LoopHints.cpp Remarks.cpp Report.cpp Names.cpp
  NestCopy.cpp Dispatch.cpp Splice.cpp OutlinedAttributes.cpp Outline.cpp Lifetimes.cpp
  LinkOutlined.cpp IdleLanes.cpp
  # The normal form
  NormalNest.cpp Simplifier.cpp MemoryCalls.cpp MathCalls.cpp NestAliases.cpp HoistInvariants.cpp
  AffineSelects.cpp MergedLoads.cpp Polynomial.cpp Atoms.cpp IndexValues.cpp IndexTests.cpp ArrayShape.cpp
  IndexWriter.cpp RebuildIndices.cpp DemoteScalars.cpp MapScalars.cpp
  # The model
  IndexSets.cpp PollyOptions.cpp PollyModel.cpp Overlaps.cpp Violations.cpp LoadGuards.cpp
  Preconditions.cpp IslMatrices.cpp AccessTable.cpp NestModel.cpp Prospects.cpp StatementCosts.cpp Planning.cpp
  # Generated code
  CodeGeneration.cpp BoundRanges.cpp PollyBuilder.cpp RuntimeCheck.cpp AliasScopes.cpp
  StatementEmitter.cpp LaneEmitter.cpp TreeQueries.cpp LoopEmitter.cpp)
motzkin_product_target(Motzkin)
target_link_libraries(Motzkin PRIVATE motzkin_plan motzkin_format Motzkin::LLVM)
# NDEBUG must match Debian's LLVM: Polly's headers abort on isl's quota errors without it.
target_compile_definitions(Motzkin PRIVATE NDEBUG MOTZKIN_VERSION="${PROJECT_VERSION}")
set_target_properties(Motzkin PROPERTIES CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_link_options(Motzkin PRIVATE LINKER:--exclude-libs,ALL LINKER:--no-undefined)
# Parsing LLVM's and Polly's headers is most of the build.
target_precompile_headers(Motzkin PRIVATE <polly/ScopInfo.h> <polly/CodeGen/IslNodeBuilder.h>
  <llvm/IR/IRBuilder.h> <llvm/IR/PatternMatch.h> <llvm/Analysis/ValueTracking.h>
  <llvm/Transforms/Utils/BasicBlockUtils.h>)

add_library(motzkin_lazy_flint OBJECT LazyFlint.c)
motzkin_product_target(motzkin_lazy_flint)
set_target_properties(motzkin_lazy_flint PROPERTIES C_VISIBILITY_PRESET hidden)
target_link_libraries(motzkin_lazy_flint PRIVATE FLINT::FLINT ${CMAKE_DL_LIBS})
execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${FLINT_LIBRARY} OUTPUT_VARIABLE headers ERROR_QUIET)
if(headers MATCHES "SONAME +([^\n]+)")
  target_compile_definitions(motzkin_lazy_flint PRIVATE FLINT_SONAME="${CMAKE_MATCH_1}")
endif()
target_link_libraries(Motzkin PRIVATE motzkin_lazy_flint)
target_link_options(Motzkin PRIVATE LINKER:--as-needed)
