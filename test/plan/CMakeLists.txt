motzkin_unit_test(test_recipe SOURCES test_recipe.c LIBRARIES motzkin_recipe)
motzkin_unit_test(test_plan SOURCES test_plan.c LIBRARIES motzkin_plan scan_test_support)
