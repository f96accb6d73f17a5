# Without MOTZKIN_FUZZ the targets are only compiled, which keeps them in step with the readers.
add_library(fuzz_support OBJECT support.c)
target_link_libraries(fuzz_support PUBLIC motzkin_format motzkin_recipe)

# fuzz_target(name source [DEFINITION...]) builds fuzz_NAME, with its seeds in corpus/NAME.
function(fuzz_target name source)
  if(MOTZKIN_FUZZ)
    add_executable(fuzz_${name} ${source})
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    add_test(NAME fuzz_${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run.sh $<TARGET_FILE:fuzz_${name}>
      -seed=1 -runs=20000)
  else()
    add_library(fuzz_${name} OBJECT ${source})
  endif()
  target_compile_definitions(fuzz_${name} PRIVATE ${ARGN})
  target_link_libraries(fuzz_${name} PRIVATE fuzz_support)
endfunction()

fuzz_target(ine system.c FORMAT=MZ_FORMAT_INE)
fuzz_target(polylib system.c FORMAT=MZ_FORMAT_POLYLIB)
fuzz_target(porta system.c FORMAT=MZ_FORMAT_PORTA)
fuzz_target(any system.c FORMAT=MZ_FORMAT_DETECT)
fuzz_target(typed system.c FORMAT=MZ_FORMAT_TYPED)
fuzz_target(cloog cloog.c)
fuzz_target(certificate certificate.c)
fuzz_target(recipe recipe.c)
