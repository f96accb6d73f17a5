cmake_minimum_required(VERSION 3.20)
project(Motzkin VERSION 0.1.0 LANGUAGES C CXX
  DESCRIPTION "Loop nests regenerated from minimal Fourier-Motzkin projections")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES AND PROJECT_SOURCE_DIR STREQUAL CMAKE_SOURCE_DIR)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

option(MOTZKIN_PLUGIN "Build the LLVM and clang plugins, not only libfme and fme" ON)
option(MOTZKIN_WERROR "Treat warnings in the product's source as errors" OFF)
option(MOTZKIN_BENCHMARKS "Build the benchmarks, which need PPL, isl and cddlib" OFF)
set(MOTZKIN_TESTS AUTO CACHE STRING "Build the tests: ON, OFF, or AUTO for those whose tools are installed")
set(MOTZKIN_TEST_DATA "" CACHE PATH "Optional folder of third-party test data: polyhedra/, cloog/, loops/")

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/tools/cmake)
include(MotzkinTargets)
find_package(FLINT REQUIRED)
if(MOTZKIN_PLUGIN)
  include(MotzkinLLVM)
endif()

add_subdirectory(lib)
add_subdirectory(tools)

if(MOTZKIN_TESTS AND PROJECT_SOURCE_DIR STREQUAL CMAKE_SOURCE_DIR)
  enable_testing()
  add_subdirectory(test)
endif()
