file(GLOB_RECURSE sources CONFIGURE_DEPENDS
  runtime/*.cpp algebra/*.cpp storage/*.cpp plan/*.cpp ops/*.cpp queue/*.cpp io/*.cpp api/*.cpp)

# The default machine profile is compiled in, as a string.
file(READ plan/default_profile.json default_profile)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS plan/default_profile.json)
file(CONFIGURE OUTPUT generated/default_profile.inc CONTENT "R\"json(@default_profile@)json\"\n" @ONLY)

add_library(graphblas SHARED ${sources} ${TESSERA_KERNEL_OBJECTS})
target_include_directories(graphblas
  PUBLIC ${PROJECT_SOURCE_DIR}/include
  PRIVATE ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_BINARY_DIR}/generated)
target_link_libraries(graphblas PRIVATE
  OpenMP::OpenMP_CXX PkgConfig::hwloc PkgConfig::cjson PkgConfig::lz4 PkgConfig::zstd
  ZLIB::ZLIB FastFloat::fast_float)

set(exports ${PROJECT_SOURCE_DIR}/cmake/exports.map)
target_link_options(graphblas PRIVATE LINKER:--version-script=${exports} LINKER:-Bsymbolic-functions)
set_target_properties(graphblas PROPERTIES
  VERSION ${TESSERA_ABI_VERSION}
  SOVERSION ${TESSERA_ABI_MAJOR}
  LINK_DEPENDS ${exports})
