# Settings that all of the product's targets share. Programs land in bin/.
function(motzkin_product_target target)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_compile_options(${target} PRIVATE -Wall -Wextra $<$<BOOL:${MOTZKIN_WERROR}>:-Werror>)
  if(MOTZKIN_ASSERTIONS)
    target_compile_options(${target} PRIVATE $<$<COMPILE_LANGUAGE:C>:-UNDEBUG>)
  endif()
  set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
endfunction()

# motzkin_folder(target folder source...) adds sources that lie in a subfolder.
function(motzkin_folder target folder)
  list(TRANSFORM ARGN PREPEND ${folder}/)
  target_sources(${target} PRIVATE ${ARGN})
endfunction()

# Instantiating LLVM's templates for each file would be most of the build, so a folder is one unit.
function(motzkin_unite_folders target)
  set_target_properties(${target} PROPERTIES
    UNITY_BUILD ${MOTZKIN_UNITY_BUILD} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()
