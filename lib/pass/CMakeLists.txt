add_library(Motzkin MODULE Dump.cpp Inlining.cpp MotzkinPass.cpp Plugin.cpp Remarks.cpp Report.cpp
  Rewrite.cpp)
motzkin_folder(Motzkin support CLibraries.cpp Decline.cpp Heap.cpp LoopHints.cpp Markers.cpp
  MathCalls.cpp)
motzkin_folder(Motzkin index Atoms.cpp Delinearize.cpp IndexRequirements.cpp IndexSubscripts.cpp
  IndexTests.cpp IndexValues.cpp Polynomial.cpp)
motzkin_folder(Motzkin isolate FailingPaths.cpp LoopForm.cpp Neighbours.cpp NestAliases.cpp
  NestCopy.cpp Screen.cpp Simplifier.cpp)
motzkin_folder(Motzkin recover Choices.cpp Collapse.cpp DataGuards.cpp EqualLengths.cpp
  LocalArrays.cpp LoopSurgery.cpp MemoryCalls.cpp Periods.cpp RealBounds.cpp Recover.cpp Strides.cpp
  Survey.cpp Tiles.cpp)
motzkin_folder(Motzkin normalize AffineSelects.cpp DataChecks.cpp DemoteScalars.cpp
  HoistInvariants.cpp IndexWriter.cpp MapScalars.cpp MergedLoads.cpp Names.cpp NormalNest.cpp
  Notation.cpp Parameters.cpp RebuildArrays.cpp RebuildIndices.cpp Reductions.cpp RowFunctions.cpp)
motzkin_folder(Motzkin model AccessTable.cpp Dependences.cpp IndexSets.cpp Interiors.cpp
  IslMatrices.cpp NarrowProduct.cpp NestModel.cpp Permutability.cpp PollyModel.cpp PollyOptions.cpp
  StatementCosts.cpp WorkArrays.cpp)
motzkin_folder(Motzkin assume CheckText.cpp Inspections.cpp LoadGuards.cpp Overlaps.cpp
  Preconditions.cpp Ranges.cpp Shapes.cpp Violations.cpp)
motzkin_folder(Motzkin schedule Planning.cpp Profitability.cpp Scanning.cpp Summary.cpp Target.cpp
  Temporaries.cpp TreeQueries.cpp)
motzkin_folder(Motzkin control ControlWriter.cpp Scratch.cpp)
motzkin_folder(Motzkin buffers WorkCopies.cpp)
motzkin_folder(Motzkin codegen AliasScopes.cpp BoundRanges.cpp CheckInspections.cpp CheckLoads.cpp
  CheckValues.cpp CodeGeneration.cpp DotEmitter.cpp LaneEmitter.cpp LoopEmitter.cpp PackedTiles.cpp
  PollyBuilder.cpp RuntimeCheck.cpp SortedRanges.cpp StatementEmitter.cpp StepEmitter.cpp
  TileEmitter.cpp TransposedRows.cpp VectorLoops.cpp)
motzkin_folder(Motzkin splice Dispatch.cpp IdleLanes.cpp Lifetimes.cpp LinkOutlined.cpp Outline.cpp
  OutlineRegion.cpp OutlinedAttributes.cpp Profile.cpp Splice.cpp Versions.cpp)
motzkin_product_target(Motzkin)
motzkin_unite_folders(Motzkin)
target_include_directories(Motzkin PRIVATE ${PROJECT_SOURCE_DIR}/lib)
target_link_libraries(Motzkin PRIVATE motzkin_plan motzkin_format Motzkin::LLVM)
# NDEBUG must match Debian's LLVM: Polly's headers abort on isl's quota errors without it.
target_compile_definitions(Motzkin PRIVATE NDEBUG MOTZKIN_VERSION="${PROJECT_VERSION}"
  MOTZKIN_ASSERTIONS=$<OR:$<BOOL:${MOTZKIN_ASSERTIONS}>,$<CONFIG:Debug>>)
set_target_properties(Motzkin PROPERTIES CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_link_options(Motzkin PRIVATE LINKER:--exclude-libs,ALL LINKER:--no-undefined)
# Parsing LLVM's and Polly's headers is most of the build.
target_precompile_headers(Motzkin PRIVATE <polly/ScopInfo.h> <polly/CodeGen/IslNodeBuilder.h>
  <llvm/IR/IRBuilder.h> <llvm/IR/PatternMatch.h> <llvm/Analysis/ValueTracking.h>
  <llvm/Transforms/Utils/BasicBlockUtils.h>)

add_library(motzkin_lazy_flint OBJECT support/LazyFlint.c)
motzkin_product_target(motzkin_lazy_flint)
target_include_directories(motzkin_lazy_flint PRIVATE ${PROJECT_SOURCE_DIR}/lib)
set_target_properties(motzkin_lazy_flint PROPERTIES C_VISIBILITY_PRESET hidden)
target_link_libraries(motzkin_lazy_flint PRIVATE FLINT::FLINT ${CMAKE_DL_LIBS})
execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${FLINT_LIBRARY} OUTPUT_VARIABLE headers ERROR_QUIET)
if(headers MATCHES "SONAME +([^\n]+)")
  target_compile_definitions(motzkin_lazy_flint PRIVATE FLINT_SONAME="${CMAKE_MATCH_1}")
endif()
target_link_libraries(Motzkin PRIVATE motzkin_lazy_flint)
target_link_options(Motzkin PRIVATE LINKER:--as-needed)
