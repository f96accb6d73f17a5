foreach(tool lit FileCheck opt clang)
  string(TOUPPER ${tool} name)
  find_program(MOTZKIN_${name} ${tool} PATHS ${MOTZKIN_LLVM_BINDIR} NO_DEFAULT_PATH)
endforeach()
motzkin_test_needs(HAVE_LIT "llvm-22-tools and clang-22"
  MOTZKIN_LIT MOTZKIN_FILECHECK MOTZKIN_OPT MOTZKIN_CLANG)
if(NOT HAVE_LIT)
  return()
endif()

configure_file(lit.site.cfg.py.in lit.site.cfg.py @ONLY)

# Each folder is one ctest test. To run a single file: lit build/test/lit/FOLDER/FILE
file(GLOB entries CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
foreach(folder ${entries})
  if(IS_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/${folder} AND NOT folder MATCHES "^(Inputs|__pycache__)$")
    add_test(NAME lit_${folder}
      COMMAND ${MOTZKIN_LIT} --succinct --verbose ${CMAKE_CURRENT_BINARY_DIR}/${folder})
  endif()
endforeach()
