# Install rules. No installed file names the prefix, so the tree can be moved.
include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/Motzkin)
set(generated ${PROJECT_BINARY_DIR}/package)

# FLINT may be in a folder that the loader does not search.
set_target_properties(${MOTZKIN_PUBLIC_TARGETS} PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS ${MOTZKIN_PUBLIC_TARGETS} EXPORT MotzkinExports
  LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR} INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/ TYPE INCLUDE)

install(DIRECTORY docs/ DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/motzkin PATTERN man EXCLUDE)
install(FILES docs/man/fme.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES docs/man/libfme.3 DESTINATION ${CMAKE_INSTALL_MANDIR}/man3)
if(MOTZKIN_PLUGIN)
  foreach(wrapper motzkin-cc motzkin-c++)
    install(FILES docs/man/motzkin-cc.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 RENAME ${wrapper}.1)
  endforeach()
endif()

install(EXPORT MotzkinExports NAMESPACE Motzkin:: DESTINATION ${package_dir})
# Before version 1, a minor release may change the interface.
write_basic_package_version_file(${generated}/MotzkinConfigVersion.cmake
  COMPATIBILITY SameMinorVersion)
install(FILES tools/cmake/MotzkinConfig.cmake ${generated}/MotzkinConfigVersion.cmake
  tools/cmake/MotzkinEnable.cmake tools/cmake/FindFLINT.cmake DESTINATION ${package_dir})

function(motzkin_write_pkg_config file)
  set(here ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig)
  file(RELATIVE_PATH to_prefix ${here} ${CMAKE_INSTALL_PREFIX})
  string(REGEX REPLACE "/$" "" to_prefix ${to_prefix})
  file(RELATIVE_PATH libdir ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_LIBDIR})
  file(RELATIVE_PATH includedir ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  cmake_path(GET FLINT_LIBRARY PARENT_PATH flint_libdir)
  if(NOT flint_libdir IN_LIST CMAKE_C_IMPLICIT_LINK_DIRECTORIES)
    set(flint_libs " -L${flint_libdir}")
  endif()
  if(NOT FLINT_INCLUDE_DIR IN_LIST CMAKE_C_IMPLICIT_INCLUDE_DIRECTORIES)
    set(flint_cflags " -I${FLINT_INCLUDE_DIR}")
  endif()
  configure_file(tools/cmake/fme.pc.in ${file} @ONLY)
endfunction()

motzkin_write_pkg_config(${generated}/fme.pc)
install(FILES ${generated}/fme.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
