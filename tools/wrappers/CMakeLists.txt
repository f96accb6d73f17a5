# The way from an installed wrapper to the plugins, starting at the folder that holds its own.
cmake_path(GET CMAKE_INSTALL_FULL_BINDIR PARENT_PATH above_bindir)
file(RELATIVE_PATH installed_libdir ${above_bindir} ${CMAKE_INSTALL_FULL_LIBDIR})

function(motzkin_wrapper target name driver_mode)
  add_executable(${target} main.c arguments.c clang.c response_file.c support.c)
  motzkin_product_target(${target})
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name})
  target_compile_definitions(${target} PRIVATE _GNU_SOURCE
    WRAPPER_NAME="${name}" DRIVER_MODE="${driver_mode}" LLVM_BINDIR="${MOTZKIN_LLVM_BINDIR}"
    INSTALLED_LIBDIR="${installed_libdir}")
  add_dependencies(${target} Motzkin MotzkinClang)
endfunction()

motzkin_wrapper(motzkin-cc motzkin-cc gcc)
motzkin_wrapper(motzkin-cxx motzkin-c++ g++)
