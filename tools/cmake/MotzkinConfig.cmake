# What find_package(Motzkin) reads. Its components are fme, the C libraries, and plugin.
include(${CMAKE_CURRENT_LIST_DIR}/MotzkinEnable.cmake)

# A project that only wants its loops optimised needs no FLINT headers.
if(NOT Motzkin_FIND_COMPONENTS STREQUAL "plugin")
  include(CMakeFindDependencyMacro)
  find_dependency(Threads)
  list(PREPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR})
  find_package(FLINT QUIET)
  list(POP_FRONT CMAKE_MODULE_PATH)
  if(NOT FLINT_FOUND)
    set(Motzkin_FOUND FALSE)
    set(Motzkin_NOT_FOUND_MESSAGE
      "libfme needs FLINT and GMP. On Debian: apt-get install libflint-dev libgmp-dev")
    return()
  endif()
  set(Motzkin_fme_FOUND TRUE)
endif()

include(${CMAKE_CURRENT_LIST_DIR}/MotzkinExports.cmake)
if(TARGET Motzkin::pass)
  set(Motzkin_plugin_FOUND TRUE)
endif()

foreach(_motzkin_component IN LISTS Motzkin_FIND_COMPONENTS)
  if(Motzkin_FIND_REQUIRED_${_motzkin_component} AND NOT Motzkin_${_motzkin_component}_FOUND)
    set(Motzkin_FOUND FALSE)
    set(Motzkin_NOT_FOUND_MESSAGE "This Motzkin has no component '${_motzkin_component}'. There \
are fme and, unless it was built with MOTZKIN_PLUGIN=OFF, plugin.")
  endif()
endforeach()
