# Instruments everything that is built, tests included, for MOTZKIN_SANITIZE and MOTZKIN_FUZZ.
if(MOTZKIN_PLUGIN AND (MOTZKIN_SANITIZE OR MOTZKIN_FUZZ))
  message(FATAL_ERROR "An uninstrumented clang cannot load instrumented plugins: MOTZKIN_SANITIZE \
and MOTZKIN_FUZZ need -DMOTZKIN_PLUGIN=OFF.")
endif()

if(MOTZKIN_SANITIZE)
  add_compile_options(-fsanitize=${MOTZKIN_SANITIZE} -fno-sanitize-recover=all
    -fno-omit-frame-pointer -g1)
  add_link_options(-fsanitize=${MOTZKIN_SANITIZE})
endif()

if(MOTZKIN_FUZZ)
  if(NOT CMAKE_C_COMPILER_ID MATCHES "Clang")
    message(FATAL_ERROR "libFuzzer comes with clang: configure with CC=clang-22 CXX=clang++-22.")
  endif()
  add_compile_options(-fsanitize=fuzzer-no-link)
  add_link_options(-fsanitize=fuzzer-no-link)
endif()
