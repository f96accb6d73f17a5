# The Debian package that cpack makes.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Motzkin project")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE
  GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

# dpkg-shlibdeps finds the libraries. It cannot see that our headers include FLINT's and GMP's, or
# that the wrappers run clang.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libflint-dev, libgmp-dev")
set(CPACK_PACKAGE_DESCRIPTION
  "libfme and the fme command project polyhedra exactly, with no redundant rows.")

if(MOTZKIN_PLUGIN)
  set(CPACK_PACKAGE_NAME motzkin)
  set(CPACK_DEBIAN_PACKAGE_CONFLICTS motzkin-fme)
  set(CPACK_DEBIAN_PACKAGE_REPLACES motzkin-fme)
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", clang-22")
  string(APPEND CPACK_PACKAGE_DESCRIPTION
    "\nA plugin for clang 22 and opt 22 uses them to reshape affine loop nests.")
else()
  set(CPACK_PACKAGE_NAME motzkin-fme)
  set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Exact projection by Fourier-Motzkin elimination")
endif()

# CPack can write the shlibs file itself, but then warns that plugins have no soname.
file(WRITE ${PROJECT_BINARY_DIR}/package/shlibs
  "libfme ${PROJECT_VERSION_MAJOR} ${CPACK_PACKAGE_NAME} (>= ${PROJECT_VERSION})\n")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_BINARY_DIR}/package/shlibs)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

include(CPack)
