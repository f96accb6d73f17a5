set(run ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/run.py
  --motzkin-cc $<TARGET_FILE:motzkin-cc> --clang ${MOTZKIN_LLVM_BINDIR}/clang
  --failures ${PROJECT_BINARY_DIR}/differential-failures)

add_test(NAME differential COMMAND ${run} --count 200 --min-keep 90
  --flag=-mllvm --flag=-motzkin-ignore-sizes)
add_test(NAME differential_dense COMMAND ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/dense.py
  --motzkin-cc $<TARGET_FILE:motzkin-cc> --clang ${MOTZKIN_LLVM_BINDIR}/clang)

# The runner must notice a compiler that gets a loop wrong.
add_test(NAME differential_sees_faults
  COMMAND ${run} --count 100 --words keep --recipes 0 --flag=-Dcontinue=break --failures provoked)
set_tests_properties(differential_sees_faults PROPERTIES PASS_REGULAR_EXPRESSION "FAULT: wrong result")

file(GLOB asan_runtime ${MOTZKIN_LLVM_LIBDIR}/clang/*/lib/*/libclang_rt.asan*.a)
motzkin_test_needs(HAVE_SANITIZERS libclang-rt-22-dev asan_runtime)
if(HAVE_SANITIZERS)
  add_test(NAME differential_generator COMMAND ${run} --count 100 --sanitize)
endif()
