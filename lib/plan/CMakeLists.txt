# A library of its own, so that the pragma can parse recipes without loading FLINT.
add_library(motzkin_recipe STATIC recipe.c)
motzkin_product_target(motzkin_recipe)
