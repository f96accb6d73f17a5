# A library of its own, so that the pragma can parse recipes without loading FLINT.
add_library(motzkin_recipe STATIC recipe.c)
motzkin_product_target(motzkin_recipe)

add_library(motzkin_plan STATIC
  accesses.c arrange.c auto.c borders.c cells.c check.c check_buffers.c check_registers.c components.c
  dependences.c describe.c diagnosis.c distance.c draft.c embed.c export.c follow.c
  group.c jam.c original.c propose.c prospects.c query.c register_tiles.c sizes.c steps.c time_tile.c)
motzkin_product_target(motzkin_plan)
target_link_libraries(motzkin_plan PUBLIC motzkin_recipe motzkin_scan PRIVATE fme_static)
