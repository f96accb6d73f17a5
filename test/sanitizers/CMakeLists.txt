# Each test here builds the C libraries again, instrumented and without LLVM, and runs their tests.
find_program(SANITIZER_CC clang-22)
find_program(SANITIZER_CXX clang++-22)
if(SANITIZER_CC)
  execute_process(COMMAND ${SANITIZER_CC} -print-resource-dir
    OUTPUT_VARIABLE resources OUTPUT_STRIP_TRAILING_WHITESPACE)
  file(GLOB fuzzer_runtime ${resources}/lib/*/libclang_rt.fuzzer*.a)
endif()
motzkin_test_needs(HAVE_RUNTIMES "clang-22 and libclang-rt-22-dev" SANITIZER_CXX fuzzer_runtime)
if(NOT HAVE_RUNTIMES)
  return()
endif()

# sanitized_build(name targets test-pattern option...)
function(sanitized_build name targets tests)
  list(TRANSFORM targets PREPEND "--build-target;")
  add_test(NAME sanitize_${name} COMMAND ${CMAKE_CTEST_COMMAND}
    --build-and-test ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_BINARY_DIR}/${name}
    --build-generator ${CMAKE_GENERATOR} --build-noclean ${targets}
    --build-options -DCMAKE_C_COMPILER=${SANITIZER_CC} -DCMAKE_CXX_COMPILER=${SANITIZER_CXX}
      -DCMAKE_BUILD_TYPE=None -DCMAKE_C_FLAGS=-O1 -DMOTZKIN_PLUGIN=OFF
      -DMOTZKIN_TESTS=${MOTZKIN_TESTS} ${ARGN}
    --test-command ${CMAKE_CTEST_COMMAND} -R ${tests} --output-on-failure --no-tests=error)
  # They are the longest tests, so they start first.
  set_tests_properties(sanitize_${name} PROPERTIES COST 1000)
endfunction()

sanitized_build(address all . -DMOTZKIN_SANITIZE=address,undefined -DMOTZKIN_FUZZ=ON)
sanitized_build(thread "threads;fme_fast_paths" "threads|fme_fast_paths" -DMOTZKIN_SANITIZE=thread)
