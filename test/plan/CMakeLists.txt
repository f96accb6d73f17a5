motzkin_unit_test(test_recipe SOURCES test_recipe.c LIBRARIES motzkin_recipe)
