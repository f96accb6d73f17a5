add_library(motzkin_scan STATIC
  affine.c
  arena.c
  block.c
  constraint.c
  context.c
  disjoint.c
  eliminate.c
  expr.c
  hull.c
  import.c
  is_empty.c
  level.c
  locals.c
  loop.c
  order.c
  piece.c
  project.c
  project_levels.c
  scan.c
  scanner.c
  set.c
  split.c
  stride.c
  strip_mine.c
  tile.c)
motzkin_product_target(motzkin_scan)
target_link_libraries(motzkin_scan PRIVATE fme_static)
