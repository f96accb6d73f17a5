find_library(ISL_LIBRARY isl REQUIRED)

# The text form of problems and the interpreter of trees are those of the tests.
set(support ${PROJECT_SOURCE_DIR}/test/scan)
add_executable(bench-scan families.c isl_peer.c isl_run.c main.c ${support}/problem.c ${support}/run.c)
motzkin_product_target(bench-scan)
target_include_directories(bench-scan PRIVATE ${support} ${PROJECT_SOURCE_DIR}/lib)
target_link_libraries(bench-scan PRIVATE motzkin_format ${ISL_LIBRARY} m)
