# Instruments everything that is built, tests included, for MOTZKIN_SANITIZE and MOTZKIN_FUZZ.
if(MOTZKIN_PLUGIN AND (MOTZKIN_SANITIZE OR MOTZKIN_FUZZ))
  message(FATAL_ERROR "An uninstrumented clang cannot load instrumented plugins: MOTZKIN_SANITIZE \
and MOTZKIN_FUZZ need -DMOTZKIN_PLUGIN=OFF.")
endif()

if(MOTZKIN_FUZZ AND NOT CMAKE_C_COMPILER_ID MATCHES "Clang")
  message(FATAL_ERROR "libFuzzer comes with clang: configure with CC=clang-22 CXX=clang++-22.")
endif()

# These variables reach link lines too, and the tests that compile programs of their own.
foreach(flags CMAKE_C_FLAGS CMAKE_CXX_FLAGS)
  if(MOTZKIN_SANITIZE)
    string(APPEND ${flags}
      " -fsanitize=${MOTZKIN_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer -g1")
  endif()
  if(MOTZKIN_FUZZ)
    string(APPEND ${flags} " -fsanitize=fuzzer-no-link")
  endif()
endforeach()
