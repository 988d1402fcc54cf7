# Downloads the distribution's packages of the libraries into the build directory, and has the build
# look for them there. TESSERA_CARRIED_FOLDERS then lists the folders with their shared libraries.

set(root ${PROJECT_BINARY_DIR}/unpacked)
set(triplet ${CMAKE_LIBRARY_ARCHITECTURE})

message(STATUS "Downloading the libraries that Tessera needs")
execute_process(COMMAND dpkg --print-architecture
  OUTPUT_VARIABLE architecture OUTPUT_STRIP_TRAILING_WHITESPACE)
execute_process(COMMAND bash ${PROJECT_SOURCE_DIR}/scripts/unpack ${root} ${architecture}
  RESULT_VARIABLE failed)
if(failed)
  return()
endif()

set(ENV{PKG_CONFIG_PATH} "")
set(ENV{PKG_CONFIG_LIBDIR} ${root}/usr/lib/${triplet}/pkgconfig)
set(ENV{PKG_CONFIG_SYSROOT_DIR} ${root})
set(PKG_CONFIG_USE_CMAKE_PREFIX_PATH OFF)
list(PREPEND CMAKE_PREFIX_PATH ${root}/usr)
include_directories(SYSTEM ${root}/usr/include ${root}/usr/include/${triplet})
set(TESSERA_CARRIED_FOLDERS ${root}/usr/lib/${triplet} ${root}/lib/${triplet})

# The system's own may have been found already.
get_cmake_property(cached CACHE_VARIABLES)
list(FILTER cached INCLUDE REGEX "^(pkgcfg_lib_|__pkg_config_checked_)")
foreach(variable IN LISTS cached)
  unset(${variable} CACHE)
endforeach()
