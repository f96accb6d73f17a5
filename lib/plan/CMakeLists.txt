# A library of its own, so that the pragma can parse recipes without loading FLINT.
add_library(motzkin_recipe STATIC recipes/recipe.c)
motzkin_product_target(motzkin_recipe)

add_library(motzkin_plan STATIC)
motzkin_folder(motzkin_plan analysis accesses.c bottlenecks.c dependences.c marks.c original.c)
motzkin_folder(motzkin_plan check buffers.c check.c lifetimes.c packings.c query.c registers.c)
motzkin_folder(motzkin_plan drafts cells.c components.c distance.c draft.c embed.c export.c group.c
  legality.c plan.c)
motzkin_folder(motzkin_plan costs axes.c estimate.c extents.c issue.c kernel.c register_tile.c
  samples.c traffic.c traits.c)
motzkin_folder(motzkin_plan recipes follow.c steps.c)
motzkin_folder(motzkin_plan search arrange.c auto.c borders.c delays.c describe.c full_tiles.c
  fuse.c guards.c jam.c least_extents.c orders.c packing.c planner.c profitability.c propose.c
  ranking.c register_tiles.c size_test.c split.c time_tile.c)
motzkin_product_target(motzkin_plan)
target_include_directories(motzkin_plan PRIVATE ${PROJECT_SOURCE_DIR}/lib)
target_link_libraries(motzkin_plan PUBLIC motzkin_recipe motzkin_scan PRIVATE fme_static)
