# The targets that other projects may use, named alike after find_package and after FetchContent.
set(MOTZKIN_PUBLIC_TARGETS "")

function(motzkin_publish target name)
  get_target_property(type ${target} TYPE)
  if(type STREQUAL "EXECUTABLE")
    add_executable(Motzkin::${name} ALIAS ${target})
  else()
    add_library(Motzkin::${name} ALIAS ${target})
  endif()
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name})
  set(MOTZKIN_PUBLIC_TARGETS ${MOTZKIN_PUBLIC_TARGETS} ${target} PARENT_SCOPE)
endfunction()

motzkin_publish(fme_shared fme)
motzkin_publish(fme_static fme_static)
motzkin_publish(fme fme_command)
foreach(library scan plan recipe format)
  motzkin_publish(motzkin_${library} ${library})
endforeach()
# The private headers under lib are on the path in a build tree, and are not installed.
set_target_properties(motzkin_format PROPERTIES INTERFACE_INCLUDE_DIRECTORIES
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include;${PROJECT_SOURCE_DIR}/lib>")

if(MOTZKIN_PLUGIN)
  motzkin_publish(Motzkin pass)
  motzkin_publish(MotzkinClang pragma)
  motzkin_publish(motzkin-cc cc)
  motzkin_publish(motzkin-cxx cxx)
endif()

include(MotzkinEnable)
