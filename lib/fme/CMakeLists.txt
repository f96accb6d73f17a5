add_library(fme_objects OBJECT
  adjacency.c
  balas.c
  certify.c
  cone.c
  context.c
  double_description.c
  echelon.c
  elimination.c
  generators.c
  group.c
  guess_empty.c
  history.c
  hull_search.c
  incidence.c
  lp_eliminate.c
  lp_minimize.c
  minors.c
  overlap.c
  parallel.c
  plp.c
  project.c
  ray_search.c
  rows.c
  simplex.c
  simplex_prune.c
  simplex_query.c
  strategy.c
  system.c
  tableau.c
  test_cone.c
  vector.c
  verify.c)
motzkin_product_target(fme_objects)
target_compile_definitions(fme_objects PRIVATE FME_VERSION="${PROJECT_VERSION}")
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
