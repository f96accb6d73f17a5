find_package(Git)
find_package(PkgConfig)
find_program(GROFF groff)
find_program(DPKG_SHLIBDEPS dpkg-shlibdeps)
find_program(FILE_COMMAND file)

# install_test(name) runs name_test.py, in a temporary folder outside the checkout.
function(install_test name)
  add_test(NAME install_${name}
    COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.py)
  set(environment CMAKE=${CMAKE_COMMAND} CPACK=${CMAKE_CPACK_COMMAND} BUILD=${PROJECT_BINARY_DIR}
    CC=${CMAKE_C_COMPILER} CMAKE_GENERATOR=${CMAKE_GENERATOR} LIBDIR=${CMAKE_INSTALL_LIBDIR}
    LLVM_BINDIR=$<$<BOOL:${MOTZKIN_PLUGIN}>:${MOTZKIN_LLVM_BINDIR}>)
  set_tests_properties(install_${name} PROPERTIES ENVIRONMENT "${environment}")
endfunction()

install_test(messages)

motzkin_test_needs(HAVE_GIT git GIT_EXECUTABLE)
if(HAVE_GIT)
  install_test(fetch)
endif()

motzkin_test_needs(HAVE_TREE_TOOLS "pkgconf and groff-base" PKG_CONFIG_EXECUTABLE GROFF)
if(HAVE_TREE_TOOLS)
  install_test(tree)
endif()

motzkin_test_needs(HAVE_DPKG "dpkg-dev and file" DPKG_SHLIBDEPS FILE_COMMAND)
if(HAVE_DPKG)
  install_test(deb)
endif()
