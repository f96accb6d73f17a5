add_library(fme_test_support STATIC support.c)
target_include_directories(fme_test_support PUBLIC .)
target_link_libraries(fme_test_support PUBLIC fme_static ${CMOCKA_LIBRARY})

foreach(name certificates fast_paths parametric projection test_cones)
  motzkin_unit_test(fme_${name} SOURCES ${name}.c LIBRARIES fme_test_support)
  target_include_directories(fme_${name} PRIVATE ${PROJECT_SOURCE_DIR}/lib/fme)
endforeach()

find_library(PPL_LIBRARY ppl)
find_library(GMPXX_LIBRARY gmpxx)
motzkin_test_needs(HAVE_PPL libppl-dev PPL_LIBRARY GMPXX_LIBRARY)
if(HAVE_PPL)
  motzkin_unit_test(fme_against_ppl SOURCES against_ppl.cpp
    LIBRARIES fme_test_support ${PPL_LIBRARY} ${GMPXX_LIBRARY})
endif()
