add_library(fme_objects OBJECT
  base/context.c
  base/echelon.c
  base/leading.c
  base/parallel.c
  base/race.c
  base/rows.c
  base/system.c
  base/vector.c
  simplex/guess_empty.c
  simplex/simplex.c
  simplex/simplex_prune.c
  simplex/simplex_query.c
  simplex/tableau.c
  lp/basis.c
  lp/clarkson.c
  lp/enclosure.c
  lp/farkas.c
  lp/guide.c
  lp/interior.c
  lp/nnls.c
  lp/program.c
  lp/scaled.c
  cone/adjacency.c
  cone/cone.c
  cone/dd_run.c
  cone/double_description.c
  cone/facets.c
  cone/generators.c
  cone/hull_search.c
  cone/incidence.c
  cone/insertion_order.c
  cone/minors.c
  cone/overlap.c
  cone/pruned_run.c
  cone/ray_search.c
  cone/slices.c
  cone/test_cone.c
  projection/balas.c
  projection/challenger.c
  projection/elimination.c
  projection/group.c
  projection/history.c
  projection/lp_eliminate.c
  projection/lp_minimize.c
  projection/minimal_generators.c
  projection/order.c
  projection/project.c
  projection/pruned_steps.c
  projection/record.c
  projection/shadow.c
  projection/strategy.c
  parametric/by_projection.c
  parametric/cells.c
  parametric/plain.c
  parametric/solve.c
  parametric/walk.c
  parametric/walk_pieces.c
  certificates/certify.c
  certificates/multipliers.c
  certificates/verify.c
  certificates/witnesses.c)
motzkin_product_target(fme_objects)
target_include_directories(fme_objects PRIVATE ${PROJECT_SOURCE_DIR}/lib)
target_compile_definitions(fme_objects PRIVATE FME_VERSION="${PROJECT_VERSION}")
# Fused operations would change the guesses of floating point, and with them the counted work.
target_compile_options(fme_objects PRIVATE -ffp-contract=off)
target_link_libraries(fme_objects PUBLIC FLINT::FLINT)
set_target_properties(fme_objects PROPERTIES C_VISIBILITY_PRESET hidden)

find_package(Threads REQUIRED)
add_library(fme_static STATIC $<TARGET_OBJECTS:fme_objects>)
add_library(fme_shared SHARED $<TARGET_OBJECTS:fme_objects>)
foreach(target fme_static fme_shared)
  motzkin_product_target(${target})
  target_link_libraries(${target} PUBLIC FLINT::FLINT PRIVATE Threads::Threads)
  set_target_properties(${target} PROPERTIES OUTPUT_NAME fme)
endforeach()
set_target_properties(fme_shared PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
