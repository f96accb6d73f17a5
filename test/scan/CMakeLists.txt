add_library(scan_test_support STATIC oracle.c problem.c run.c)
target_link_libraries(scan_test_support PUBLIC motzkin_scan motzkin_format)

foreach(name random)
  motzkin_unit_test(scan_${name}_test SOURCES ${name}_test.c LIBRARIES scan_test_support)
endforeach()
