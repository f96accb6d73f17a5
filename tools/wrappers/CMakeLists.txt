function(motzkin_wrapper target name driver_mode)
  add_executable(${target} main.c arguments.c clang.c response_file.c support.c)
  motzkin_product_target(${target})
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name})
  target_compile_definitions(${target} PRIVATE _GNU_SOURCE
    WRAPPER_NAME="${name}" DRIVER_MODE="${driver_mode}" LLVM_BINDIR="${MOTZKIN_LLVM_BINDIR}")
  add_dependencies(${target} Motzkin MotzkinClang)
endfunction()

motzkin_wrapper(motzkin-cc motzkin-cc gcc)
motzkin_wrapper(motzkin-cxx motzkin-c++ g++)
