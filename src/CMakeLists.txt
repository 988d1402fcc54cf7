add_compile_options(${TESSERA_SANITIZE_OPTIONS})

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS
  runtime/*.cpp algebra/*.cpp compiled/*.cpp storage/*.cpp plan/*.cpp ops/*.cpp priority/*.cpp device/*.cpp
  queue/*.cpp object/*.cpp io/*.cpp)
file(GLOB_RECURSE api_sources CONFIGURE_DEPENDS api/*.cpp)
if(TESSERA_ABI LESS 10)
  list(FILTER api_sources EXCLUDE REGEX "/api/v10/")
endif()

# The default machine profile and the trained models are compiled in, as strings.
foreach(path model/default_profile spmv/format_model spmv/format_model_avx512 spmm/block_model)
  get_filename_component(name ${path} NAME)
  file(READ plan/${path}.json json)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS plan/${path}.json)
  file(CONFIGURE OUTPUT generated/${name}.inc CONTENT "R\"json(@json@)json\"\n" @ONLY)
endforeach()

# So is the text of the loops that the compiled tier builds.
foreach(path ../kernels/block/direct_types.h ../kernels/block/direct_loops.inc compiled/prelude.inc
    compiled/work.inc)
  get_filename_component(name ${path} NAME_WE)
  file(READ ${path} text)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  file(CONFIGURE OUTPUT generated/${name}_text.inc CONTENT "R\"text(@text@)text\"\n" @ONLY)
endforeach()
set_source_files_properties(plan/model/profile.cpp plan/spmv/format_plan.cpp plan/spmm/block_plan.cpp
  compiled/source.cpp
  PROPERTIES INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR}/generated)

set(dependencies
  OpenMP::OpenMP_CXX PkgConfig::hwloc PkgConfig::cjson PkgConfig::lz4 PkgConfig::zstd
  PkgConfig::deflate ${CMAKE_DL_LIBS})

add_library(tessera_objects OBJECT ${core_sources} ${api_sources})
target_include_directories(tessera_objects PRIVATE
  ${PROJECT_SOURCE_DIR}/include ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR})
target_compile_options(tessera_objects PRIVATE ${TESSERA_FRAME_OPTIONS})
target_link_libraries(tessera_objects PRIVATE ${dependencies} FastFloat::fast_float)

# It saves small calls a jump for each malloc. On POWER it would bypass the linker's stub for
# __tls_get_addr, which the loader counts on, and a thread-local variable would have a wrong address.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  target_compile_options(tessera_objects PRIVATE -fno-plt)
endif()

# Only the front end depends on the version, so a compiler cache shares the rest between the two.
set_property(SOURCE ${api_sources} APPEND PROPERTY COMPILE_DEFINITIONS TESSERA_ABI=${TESSERA_ABI})

# A compiler cache shares the plain build between the tests, the packages and the benchmark.
if(TESSERA_SANITIZE OR CMAKE_CROSSCOMPILING OR CMAKE_BUILD_TYPE MATCHES "^(Coverage|None)$")
  target_precompile_headers(tessera_objects PRIVATE ${TESSERA_COMMON_HEADERS})
endif()

if(TESSERA_BUILD_FUZZERS)
  target_compile_options(tessera_objects PRIVATE -fsanitize=fuzzer-no-link)
endif()

add_library(graphblas SHARED $<TARGET_OBJECTS:tessera_objects> ${TESSERA_KERNEL_OBJECTS})
add_library(graphblas_static STATIC $<TARGET_OBJECTS:tessera_objects> ${TESSERA_KERNEL_OBJECTS})
add_library(SuiteSparse::GraphBLAS ALIAS graphblas)
add_library(SuiteSparse::GraphBLAS_static ALIAS graphblas_static)

foreach(library graphblas graphblas_static)
  target_include_directories(${library} PUBLIC ${PROJECT_SOURCE_DIR}/include)
  target_compile_definitions(${library} PUBLIC TESSERA_ABI=${TESSERA_ABI})
  target_link_libraries(${library} PRIVATE ${dependencies})
  set_target_properties(${library} PROPERTIES OUTPUT_NAME graphblas LINKER_LANGUAGE CXX)
endforeach()

# A C program links with the C compiler.
target_link_libraries(graphblas_static INTERFACE stdc++ m)

set(exports ${PROJECT_SOURCE_DIR}/cmake/exports.map)
target_link_options(graphblas PRIVATE LINKER:--version-script=${exports} LINKER:-Bsymbolic-functions)

# Binding a function at its first call would take 3 KiB of stack, wherever that call is made.
target_link_options(graphblas PRIVATE LINKER:-z,now)
set_target_properties(graphblas PROPERTIES
  VERSION ${TESSERA_ABI_VERSION}
  SOVERSION ${TESSERA_ABI}
  LINK_DEPENDS ${exports})
