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
