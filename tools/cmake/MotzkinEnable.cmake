# motzkin_enable(target [RECIPE recipe] [REMARKS])
#
# Compiles the C and C++ sources of `target` with the pass and the pragma loaded. RECIPE applies to
# every nest, in place of `auto`. REMARKS prints what was done to each nest, or why nothing was.
function(motzkin_enable target)
  cmake_parse_arguments(PARSE_ARGV 1 arg REMARKS RECIPE "")
  if(arg_UNPARSED_ARGUMENTS OR arg_KEYWORDS_MISSING_VALUES)
    message(FATAL_ERROR "Usage: motzkin_enable(target [RECIPE \"recipe\"] [REMARKS])")
  endif()
  if(NOT TARGET Motzkin::pass)
    message(FATAL_ERROR "This Motzkin has no plugin: build it with -DMOTZKIN_PLUGIN=ON.")
  endif()
  _motzkin_require_clang(${target})

  set(options -fplugin=$<TARGET_FILE:Motzkin::pragma> -fpass-plugin=$<TARGET_FILE:Motzkin::pass>)
  if(DEFINED arg_RECIPE)
    list(APPEND options "-mllvm=-motzkin-transform=${arg_RECIPE}")
  endif()
  if(arg_REMARKS)
    list(APPEND options -Rpass=motzkin -Rpass-missed=motzkin)
  endif()
  # The assembler cannot load the plugins, and would reject their options.
  foreach(option IN LISTS options)
    target_compile_options(${target} PRIVATE "$<$<COMPILE_LANGUAGE:C,CXX>:${option}>")
  endforeach()
  # Ninja starts compiling before the libraries that a target depends on are linked, but it waits
  # for a custom target.
  if(NOT TARGET motzkin_plugins)
    add_custom_target(motzkin_plugins)
    add_dependencies(motzkin_plugins Motzkin::pass Motzkin::pragma)
  endif()
  add_dependencies(${target} motzkin_plugins)
endfunction()

# Only the languages of the target's sources count, as far as their names tell them: a project in C
# often has C++ enabled and leaves it to the system's compiler.
function(_motzkin_require_clang target)
  get_target_property(sources ${target} SOURCES)
  foreach(language C CXX)
    list(JOIN CMAKE_${language}_SOURCE_FILE_EXTENSIONS "|" extensions)
    string(REPLACE "+" "\\+" extensions "${extensions}")
    set(id "${CMAKE_${language}_COMPILER_ID} ${CMAKE_${language}_COMPILER_VERSION}")
    if(extensions AND "${sources};" MATCHES "\\.(${extensions})[;>]" AND NOT id MATCHES "^Clang 22\\.")
      message(FATAL_ERROR "Motzkin needs clang 22, but the ${language} compiler of ${target} is \
${id}. Install it (on Debian: apt-get install clang-22), and configure a new build folder with \
CC=clang-22 CXX=clang++-22.")
    endif()
  endforeach()
endfunction()
