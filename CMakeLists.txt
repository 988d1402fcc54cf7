cmake_minimum_required(VERSION 3.21)
project(Tessera VERSION 0.1.0 LANGUAGES C CXX)

set(TESSERA_ABI 10 CACHE STRING "The major version of SuiteSparse:GraphBLAS to drop in for: 10 or 9")
option(TESSERA_BUILD_COMMAND "Build the tessera command" ${PROJECT_IS_TOP_LEVEL})
option(TESSERA_BUILD_TESTS "Build the tests and the examples" OFF)
option(TESSERA_BUILD_BENCH "Build the benchmark programs" OFF)
option(TESSERA_BUILD_FUZZERS "Build the fuzzers, and instrument the library for them" OFF)
option(TESSERA_WERROR "Treat compiler warnings as errors" OFF)
set(TESSERA_KERNEL_OPTIONS "" CACHE STRING "More compiler options, for the kernels alone")
set(TESSERA_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

# The library's file name follows the version of the binary interface.
if(TESSERA_ABI STREQUAL "10")
  set(TESSERA_ABI_VERSION 10.4.0)
elseif(TESSERA_ABI STREQUAL "9")
  set(TESSERA_ABI_VERSION 9.4.5)
else()
  message(FATAL_ERROR "TESSERA_ABI is ${TESSERA_ABI}, but must be 10 or 9")
endif()

if(TESSERA_BUILD_TESTS AND NOT (TESSERA_ABI STREQUAL "10" AND TESSERA_BUILD_COMMAND))
  message(FATAL_ERROR "The tests need TESSERA_ABI=10 and TESSERA_BUILD_COMMAND=ON")
endif()

include(GNUInstallDirs)
include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)

add_subdirectory(kernels)
add_subdirectory(src)
if(TESSERA_BUILD_COMMAND)
  add_subdirectory(src/cli)
endif()

include(cmake/Install.cmake)
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/Package.cmake)
endif()

if(TESSERA_BUILD_TESTS)
  enable_testing()
  add_subdirectory(examples)
  add_subdirectory(tests)
endif()

if(TESSERA_BUILD_FUZZERS)
  add_subdirectory(tests/fuzz)
endif()

if(TESSERA_BUILD_BENCH)
  add_subdirectory(bench)
endif()
