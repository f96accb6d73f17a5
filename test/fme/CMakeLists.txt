add_library(fme_test_support STATIC support.c)
target_include_directories(fme_test_support PUBLIC .)
target_link_libraries(fme_test_support PUBLIC fme_static ${CMOCKA_LIBRARY})

foreach(name certificates fast_paths output_sensitive parametric projection test_cones)
  motzkin_unit_test(fme_${name} SOURCES ${name}.c LIBRARIES fme_test_support)
  target_include_directories(fme_${name} PRIVATE ${PROJECT_SOURCE_DIR}/lib)
endforeach()

find_library(PPL_LIBRARY ppl)
find_library(GMPXX_LIBRARY gmpxx)
motzkin_test_needs(HAVE_PPL libppl-dev PPL_LIBRARY GMPXX_LIBRARY)
if(HAVE_PPL)
  motzkin_unit_test(fme_against_ppl SOURCES against_ppl.cpp
    LIBRARIES fme_test_support ${PPL_LIBRARY} ${GMPXX_LIBRARY})
endif()

# fme_script_test(name NAME=VALUE ...) runs test_<name>.py with these variables set.
function(fme_script_test name)
  add_test(NAME fme_${name} COMMAND ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/test_${name}.py)
  set_property(TEST fme_${name} PROPERTY ENVIRONMENT FME=$<TARGET_FILE:fme> ${ARGN})
endfunction()

fme_script_test(command)
fme_script_test(generators)
fme_script_test(manual LIBFME=$<TARGET_FILE:fme_shared> NM=${CMAKE_NM}
  "COMPILE=${CMAKE_C_COMPILER} ${CMAKE_C_FLAGS} -idirafter ${FLINT_INCLUDE_DIR}"
  "LINK=${FLINT_LIBRARY} ${GMP_LIBRARY}")

find_program(LRS_PROGRAM lrs)
find_program(REDUND_PROGRAM redund)
find_program(CDDEXEC_PROGRAM cddexec_gmp)
motzkin_test_needs(HAVE_LRS lrslib LRS_PROGRAM REDUND_PROGRAM)
motzkin_test_needs(HAVE_CDD_TOOLS libcdd-tools CDDEXEC_PROGRAM)
if(HAVE_LRS AND HAVE_CDD_TOOLS)
  fme_script_test(peers LRS=${LRS_PROGRAM} REDUND=${REDUND_PROGRAM} CDDEXEC=${CDDEXEC_PROGRAM})
endif()

if(MOTZKIN_TEST_DATA)
  fme_script_test(levels_files POLYHEDRA=${MOTZKIN_TEST_DATA}/polyhedra)
endif()

if(MOTZKIN_BENCHMARKS)
  add_test(NAME fme_benchmark COMMAND fme-bench --only "*-3x*")
  add_test(NAME fme_benchmark_tasks COMMAND fme-bench --table tasks --only "*-14x40")
  set_tests_properties(fme_benchmark fme_benchmark_tasks PROPERTIES FAIL_REGULAR_EXPRESSION "note: on")
endif()
