# A library of its own, so that the pragma can parse recipes without loading FLINT.
add_library(motzkin_recipe STATIC recipe.c)
motzkin_product_target(motzkin_recipe)

add_library(motzkin_plan STATIC
  cells.c check.c components.c distance.c draft.c embed.c export.c follow.c group.c steps.c)
motzkin_product_target(motzkin_plan)
target_link_libraries(motzkin_plan PUBLIC motzkin_recipe motzkin_scan PRIVATE fme_static)
