add_library(motzkin_scan STATIC
  base/arena.c
  base/scanner.c
  base/set.c
  sets/affine.c
  sets/constraint.c
  sets/context.c
  sets/disjoint.c
  sets/eliminate.c
  sets/import.c
  sets/locals.c
  sets/project.c
  generation/block.c
  generation/expr.c
  generation/hull.c
  generation/level.c
  generation/loop.c
  generation/order.c
  generation/piece.c
  generation/split.c
  generation/stride.c
  generation/strip_mine.c
  generation/tile.c
  is_empty.c
  project_levels.c
  scan.c)
motzkin_product_target(motzkin_scan)
target_include_directories(motzkin_scan PRIVATE ${PROJECT_SOURCE_DIR}/lib)
target_link_libraries(motzkin_scan PRIVATE fme_static)
