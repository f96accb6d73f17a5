# layers_test(name) runs name_test.py.
function(layers_test name)
  add_test(NAME layers_${name}
    COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.py)
  set_property(TEST layers_${name} PROPERTY ENVIRONMENT
    BUILD=${PROJECT_BINARY_DIR} CC=${CMAKE_C_COMPILER} NM=${CMAKE_NM})
endfunction()

layers_test(project)
layers_test(rules)
