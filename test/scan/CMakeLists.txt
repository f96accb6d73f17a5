add_library(scan_test_support STATIC oracle.c problem.c run.c)
target_link_libraries(scan_test_support PUBLIC motzkin_scan motzkin_format)

foreach(name edge random set shape)
  motzkin_unit_test(scan_${name}_test SOURCES ${name}_test.c LIBRARIES scan_test_support)
endforeach()

# scan_script_test(name script VARIABLE=value...)
function(scan_script_test name script)
  add_test(NAME ${name} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${script})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "FME=$<TARGET_FILE:fme>;CC=${CMAKE_C_COMPILER};${ARGN}")
endfunction()

scan_script_test(scan_command command_test.py)

find_library(ISL_LIBRARY isl)
motzkin_test_needs(HAVE_ISL libisl-dev ISL_LIBRARY)
if(HAVE_ISL)
  scan_script_test(scan_cloog cloog_test.py
    ISL=${ISL_LIBRARY} CLOOG_FILES=${CMAKE_CURRENT_SOURCE_DIR}/data)
  if(MOTZKIN_TEST_DATA)
    scan_script_test(scan_cloog_suite cloog_test.py
      ISL=${ISL_LIBRARY} CLOOG_FILES=${MOTZKIN_TEST_DATA}/cloog)
  endif()
endif()
