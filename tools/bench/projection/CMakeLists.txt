set(peers "")
foreach(library ppl gmpxx isl cddgmp)
  string(TOUPPER ${library}_LIBRARY variable)
  find_library(${variable} ${library})
  if(NOT ${variable})
    message(FATAL_ERROR "The projection benchmark needs libppl-dev, libisl-dev and libcdd-dev.")
  endif()
  list(APPEND peers ${${variable}})
endforeach()

foreach(program lrs redund)
  string(TOUPPER ${program}_PROGRAM variable)
  find_program(${variable} ${program})
  if(NOT ${variable})
    message(FATAL_ERROR "The projection benchmark needs lrslib.")
  endif()
endforeach()

add_executable(fme-bench
  families.c kinds.c main.c measure.c ours.c peer_cdd.c peer_isl.c peer_lrs.c peer_ppl.cpp
  row_counts.c)
motzkin_product_target(fme-bench)
target_compile_definitions(fme-bench PRIVATE
  LRS_PROGRAM="${LRS_PROGRAM}" REDUND_PROGRAM="${REDUND_PROGRAM}")
target_link_libraries(fme-bench PRIVATE motzkin_format ${peers} m)
