# Finds LLVM 22 with Polly, and defines the targets Motzkin::LLVMHeaders and Motzkin::LLVM.
# llvm-config is used because LLVMConfig.cmake demands development packages that we never link.
set(advice "On Debian: apt-get install clang-22 llvm-22-dev libpolly-22-dev libclang-22-dev. \
To build only libfme and fme, pass -DMOTZKIN_PLUGIN=OFF.")

find_program(MOTZKIN_LLVM_CONFIG NAMES llvm-config-22 llvm-config DOC "llvm-config of LLVM 22")
if(NOT MOTZKIN_LLVM_CONFIG)
  message(FATAL_ERROR "LLVM 22 was not found. ${advice}")
endif()

foreach(query version bindir libdir includedir)
  string(TOUPPER ${query} name)
  execute_process(COMMAND ${MOTZKIN_LLVM_CONFIG} --${query}
    OUTPUT_VARIABLE MOTZKIN_LLVM_${name} OUTPUT_STRIP_TRAILING_WHITESPACE)
endforeach()

if(NOT MOTZKIN_LLVM_VERSION MATCHES "^22\\.")
  set(found "${MOTZKIN_LLVM_CONFIG} is LLVM ${MOTZKIN_LLVM_VERSION}")
  # Search again next time, when the right version may be installed.
  unset(MOTZKIN_LLVM_CONFIG CACHE)
  message(FATAL_ERROR "Motzkin needs LLVM 22, but ${found}. ${advice}")
endif()

function(motzkin_require_header owner header)
  if(NOT EXISTS ${MOTZKIN_LLVM_INCLUDEDIR}/${header})
    message(FATAL_ERROR "${owner}'s headers are not in ${MOTZKIN_LLVM_INCLUDEDIR}. ${advice}")
  endif()
endfunction()
motzkin_require_header(LLVM llvm/Plugins/PassPlugin.h)
motzkin_require_header(Polly polly/ScopInfo.h)
motzkin_require_header(clang clang/Frontend/FrontendPluginRegistry.h)

add_library(Motzkin::LLVMHeaders INTERFACE IMPORTED)
target_include_directories(Motzkin::LLVMHeaders INTERFACE ${MOTZKIN_LLVM_INCLUDEDIR})
# Polly's classes have no RTTI whatever llvm-config says, so a subclass with RTTI fails to load.
target_compile_options(Motzkin::LLVMHeaders INTERFACE
  $<$<COMPILE_LANGUAGE:CXX>:-fno-rtti -fno-exceptions>)
# LLVM's own build silences these too: GCC gives them for its idioms and its inlined containers.
target_compile_options(Motzkin::LLVMHeaders INTERFACE
  $<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-redundant-move -Wno-maybe-uninitialized>)

# Polly and its isl are inside libLLVM: never link libPolly.a or a second isl beside it.
find_library(MOTZKIN_LLVM_LIBRARY NAMES LLVM-22 LLVM PATHS ${MOTZKIN_LLVM_LIBDIR} NO_DEFAULT_PATH)
if(NOT MOTZKIN_LLVM_LIBRARY)
  message(FATAL_ERROR "LLVM's shared library is not in ${MOTZKIN_LLVM_LIBDIR}. ${advice}")
endif()
# Debian's is a link into the system's folder. By its real path the plugin needs no rpath, through
# which dpkg-shlibdeps would only sometimes find the package that owns it.
file(REAL_PATH ${MOTZKIN_LLVM_LIBRARY} llvm_library)
add_library(Motzkin::LLVM INTERFACE IMPORTED)
target_include_directories(Motzkin::LLVM INTERFACE ${MOTZKIN_LLVM_INCLUDEDIR}/polly)
target_link_libraries(Motzkin::LLVM INTERFACE Motzkin::LLVMHeaders ${llvm_library})
