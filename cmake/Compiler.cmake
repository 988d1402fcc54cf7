# Language standards, warnings and sanitizers, for every target.

set(least_GNU 11)
set(least_Clang 14)
if(CMAKE_CXX_COMPILER_VERSION VERSION_LESS "${least_${CMAKE_CXX_COMPILER_ID}}")
  message(FATAL_ERROR "Tessera needs GCC ${least_GNU} or Clang ${least_Clang}, or a later one, but "
    "${CMAKE_CXX_COMPILER} is version ${CMAKE_CXX_COMPILER_VERSION}. CC and CXX name others.")
endif()

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
elseif(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  # The build type is the enclosing project's to choose, but nobody wants these loops unoptimised.
  add_compile_options(-O3)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

add_compile_options(-Wall -Wextra)
if(TESSERA_WERROR)
  add_compile_options(-Werror)
endif()

# Only the library and the command are instrumented, by these options.
# GCC takes twice as long to compile them at -O1 as at -Og.
if(TESSERA_SANITIZE)
  set(TESSERA_SANITIZE_OPTIONS
    -fsanitize=${TESSERA_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer -Og -g1 -UNDEBUG)
  add_link_options(-fsanitize=${TESSERA_SANITIZE})
  if(TESSERA_SANITIZE MATCHES thread)
    list(APPEND TESSERA_SANITIZE_OPTIONS -DTESSERA_THREAD_SANITIZER)
  endif()
endif()

# Every call must work on a stack of 32 KiB, so larger locals go in an OffStack.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND NOT TESSERA_SANITIZE AND NOT CMAKE_CROSSCOMPILING)
  set(TESSERA_FRAME_OPTIONS $<$<CONFIG:Release>:-Wframe-larger-than=13312>)
endif()

# Reading these takes half of the time that a typical file does. Precompiling them defeats a compiler
# cache, so it is for targets that would gain little from one.
set(TESSERA_COMMON_HEADERS
  <algorithm> <array> <atomic> <bitset> <cmath> <complex> <cstring> <functional> <limits> <map>
  <memory> <mutex> <numeric> <optional> <span> <string> <variant> <vector>)
set(TESSERA_TEST_HEADERS ${TESSERA_COMMON_HEADERS} <gtest/gtest.h>)
