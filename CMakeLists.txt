cmake_minimum_required(VERSION 3.21)
project(Tessera VERSION 0.1.0 LANGUAGES C CXX)

# The library's file name follows the version of the binary interface that it drops in for.
set(TESSERA_ABI_MAJOR 10)
set(TESSERA_ABI_VERSION ${TESSERA_ABI_MAJOR}.4.0)

option(TESSERA_BUILD_TESTS "Build the tests and the examples" OFF)
option(TESSERA_BUILD_BENCH "Build the benchmark programs" OFF)
option(TESSERA_BUILD_FUZZERS "Build the fuzzers, and instrument the library for them" OFF)
option(TESSERA_WERROR "Treat compiler warnings as errors" OFF)
set(TESSERA_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

include(GNUInstallDirs)
include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)

add_subdirectory(kernels)
add_subdirectory(src)
add_subdirectory(src/cli)
include(cmake/Install.cmake)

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
