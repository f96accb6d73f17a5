set(run ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/run.py
  --motzkin-cc $<TARGET_FILE:motzkin-cc> --clang ${MOTZKIN_LLVM_BINDIR}/clang
  --failures ${PROJECT_BINARY_DIR}/differential-failures --allow-speculation)
set(run_spelled ${run} --generators spelled)
list(APPEND run --generators affine c c++)

add_test(NAME differential_shipped COMMAND ${run} --count 600 --configurations shipped)
add_test(NAME differential_switches COMMAND ${run} --count 500 --configurations
  small-tiles ignore-sizes any-size contract-on contract-fast fast-math)
add_test(NAME differential_recipes
  COMMAND ${run} --count 400 --configurations keep recipe --min-keep 90)
add_test(NAME differential_spellings
  COMMAND ${run_spelled} --count 450 --configurations shipped any-size shipped any-size fast-math keep)

# The runner must notice a compiler that gets a loop wrong, and one that rewrites nothing.
add_test(NAME differential_sees_faults COMMAND ${run} --count 50 --configurations keep
  --flag=-Dcontinue=break --failures provoked)
set_tests_properties(differential_sees_faults PROPERTIES PASS_REGULAR_EXPRESSION "FAULT: wrong result")
add_test(NAME differential_sees_no_plans COMMAND ${run} --count 100 --configurations any-size
  --generators c --flag=-Os)
set_tests_properties(differential_sees_no_plans PROPERTIES
  PASS_REGULAR_EXPRESSION "TOO FEW: 'interchanged loops' ran in 0")

find_program(MOTZKIN_LLD ld.lld HINTS ${MOTZKIN_LLVM_BINDIR})
find_program(MOTZKIN_QEMU_AARCH64 qemu-aarch64)
find_program(MOTZKIN_QEMU_I386 qemu-i386)
motzkin_test_needs(HAVE_LLD lld-22 MOTZKIN_LLD)
motzkin_test_needs(HAVE_QEMU qemu-user MOTZKIN_QEMU_AARCH64 MOTZKIN_QEMU_I386)
if(HAVE_LLD AND HAVE_QEMU)
  add_test(NAME differential_emulated
    COMMAND ${run} --count 200 --configurations aarch64 i386 --lld ${MOTZKIN_LLD})
endif()

file(GLOB asan_runtime ${MOTZKIN_LLVM_LIBDIR}/clang/*/lib/*/libclang_rt.asan*.a)
motzkin_test_needs(HAVE_SANITIZERS libclang-rt-22-dev asan_runtime)
if(HAVE_SANITIZERS)
  add_test(NAME differential_generators
    COMMAND ${run} --count 250 --sanitize --configurations any-size contract-on)
  add_test(NAME differential_spelled_generator
    COMMAND ${run_spelled} --count 150 --sanitize --configurations any-size)
endif()
