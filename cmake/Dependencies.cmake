# The libraries that Tessera is built with, and the oldest versions of them that will do.

set(least_of_hwloc 2.4)
set(least_of_libcjson 1.7.14)
set(least_of_liblz4 1.9.1)
set(least_of_libzstd 1.4.4)
set(least_of_libdeflate 1.10)
set(least_of_FastFloat 3.4)
set(least_of_CLI11 2.1)

find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)

# Leaves a line in `lacking` for each that is missing or too old.
macro(find_libraries)
  set(lacking "")
  foreach(module hwloc libcjson liblz4 libzstd libdeflate)
    string(REGEX REPLACE "^lib" "" name ${module})
    pkg_check_modules(${name} QUIET IMPORTED_TARGET ${module}>=${least_of_${module}})
    if(NOT ${name}_FOUND)
      string(APPEND lacking "  ${name} ${least_of_${module}} or later\n")
    endif()
  endforeach()

  set(packages FastFloat)
  if(TESSERA_BUILD_COMMAND)
    list(APPEND packages CLI11)
  endif()

  # Asked for a version, these would refuse a later major one.
  foreach(name IN LISTS packages)
    find_package(${name} QUIET CONFIG)
    if(NOT ${name}_FOUND OR ${name}_VERSION VERSION_LESS least_of_${name})
      string(APPEND lacking "  ${name} ${least_of_${name}} or later\n")
    endif()
  endforeach()
endmacro()

find_libraries()

# pip must not install system packages. So it gets private copies, which the wheel then carries.
find_program(APT_GET apt-get)
if(SKBUILD AND APT_GET AND (lacking OR TESSERA_UNPACK_LIBRARIES))
  include(${CMAKE_CURRENT_LIST_DIR}/Unpack.cmake)
  find_libraries()
endif()

if(lacking)
  message(FATAL_ERROR "Tessera needs these libraries, which are missing or too old:\n${lacking}"
    "On Debian and Ubuntu, scripts/setup installs them.")
endif()

# Conda keeps GNU's iconv.h beside those libraries' headers. It hides the C library's, and needs its own.
include(CheckCXXSymbolExists)
include(CMakePushCheckState)
cmake_push_check_state(RESET)
foreach(name hwloc cjson lz4 zstd deflate)
  list(APPEND CMAKE_REQUIRED_INCLUDES ${${name}_INCLUDE_DIRS})
endforeach()
check_cxx_symbol_exists(_LIBICONV_VERSION iconv.h TESSERA_HAS_GNU_ICONV)
cmake_pop_check_state()
if(TESSERA_HAS_GNU_ICONV)
  find_library(TESSERA_ICONV_LIBRARY iconv HINTS ${hwloc_LIBRARY_DIRS} REQUIRED)
endif()

if(TESSERA_BUILD_MPI)
  find_package(MPI REQUIRED COMPONENTS C)
  find_package(ZLIB REQUIRED)
endif()
