motzkin_unit_test(test_recipe SOURCES test_recipe.c LIBRARIES motzkin_recipe)
foreach(name test_plan test_check)
  motzkin_unit_test(${name} SOURCES ${name}.c fixture.c LIBRARIES motzkin_plan scan_test_support)
endforeach()
