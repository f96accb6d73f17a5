function(robustness_test name)
  add_test(NAME robustness_${name}
    COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.py)
  set_property(TEST robustness_${name} PROPERTY ENVIRONMENT
    FME=$<TARGET_FILE:fme> PYTHONPATH=${PROJECT_SOURCE_DIR}/test/fme)
endfunction()

robustness_test(writes)
robustness_test(names)
# Sanitizers reserve far more address space than the caps allow.
if(NOT MOTZKIN_SANITIZE AND NOT MOTZKIN_FUZZ)
  robustness_test(oversized)
endif()
