find_package(Threads REQUIRED)
motzkin_unit_test(threads SOURCES threads.c systems.c loops.c
  LIBRARIES scan_test_support motzkin_plan Threads::Threads)
target_include_directories(threads PRIVATE ../scan)
