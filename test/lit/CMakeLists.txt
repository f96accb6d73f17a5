foreach(tool lit FileCheck opt clang)
  string(TOUPPER ${tool} name)
  find_program(MOTZKIN_${name} ${tool} PATHS ${MOTZKIN_LLVM_BINDIR} NO_DEFAULT_PATH)
endforeach()
motzkin_test_needs(HAVE_LIT "llvm-22-tools and clang-22"
  MOTZKIN_LIT MOTZKIN_FILECHECK MOTZKIN_OPT MOTZKIN_CLANG)
if(NOT HAVE_LIT)
  return()
endif()

# The features that a file may name after REQUIRES. Only this list makes lit skip a file.
set(features)
find_program(MOTZKIN_LLD ld.lld PATHS ${MOTZKIN_LLVM_BINDIR} NO_DEFAULT_PATH)
find_program(MOTZKIN_QEMU_AARCH64 qemu-aarch64)
find_program(MOTZKIN_QEMU_I386 qemu-i386)
file(GLOB openmp_runtime ${MOTZKIN_LLVM_BINDIR}/../lib/libomp.so)
file(GLOB asan_runtime ${MOTZKIN_LLVM_BINDIR}/../lib/clang/*/lib/*/libclang_rt.asan*.a)
macro(add_feature feature package)
  motzkin_test_needs(is_installed ${package} ${ARGN})
  if(is_installed)
    list(APPEND features ${feature})
  endif()
endmacro()
add_feature(lld lld-22 MOTZKIN_LLD)
add_feature(openmp libomp-22-dev openmp_runtime)
add_feature(sanitizers libclang-rt-22-dev asan_runtime)
add_feature(qemu qemu-user MOTZKIN_QEMU_AARCH64 MOTZKIN_QEMU_I386)

# No package provides these two, so their absence is no error.
if(MOTZKIN_TEST_DATA)
  list(APPEND features test-data)
else()
  message(NOTICE "Skipping the tests on third-party inputs: MOTZKIN_TEST_DATA is not set")
endif()
file(REAL_PATH ${FLINT_LIBRARY} flint_file)
if(flint_file MATCHES "/libflint\\.so\\.17[^/]*$")
  list(APPEND features flint-2.9)
else()
  message(NOTICE "Skipping the test of loading FLINT on demand, which only version 2.9 is")
endif()

configure_file(lit.site.cfg.py.in lit.site.cfg.py @ONLY)

# Each folder is one ctest test. To run a single file: lit build/test/lit/FOLDER/FILE
file(GLOB entries CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
foreach(folder ${entries})
  if(IS_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/${folder} AND NOT folder MATCHES "^(Inputs|__pycache__)$")
    add_test(NAME lit_${folder}
      COMMAND ${MOTZKIN_LIT} --succinct --verbose --show-unsupported
        ${CMAKE_CURRENT_BINARY_DIR}/${folder})
  endif()
endforeach()
