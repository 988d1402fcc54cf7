add_compile_options(${TESSERA_SANITIZE_OPTIONS})

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS
  runtime/*.cpp algebra/*.cpp compiled/*.cpp storage/*.cpp plan/*.cpp ops/*.cpp priority/*.cpp device/*.cpp
  queue/*.cpp object/*.cpp io/*.cpp)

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
  PkgConfig::deflate ${TESSERA_ICONV_LIBRARY} ${CMAKE_DL_LIBS})

# add_objects(TARGET SOURCE...)
function(add_objects target)
  add_library(${target} OBJECT ${ARGN})
  target_include_directories(${target} PRIVATE
    ${PROJECT_SOURCE_DIR}/include ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR})
  target_compile_options(${target} PRIVATE ${TESSERA_FRAME_OPTIONS})
  target_link_libraries(${target} PRIVATE ${dependencies} FastFloat::fast_float)

  # It saves small calls a jump for each malloc. On POWER it would bypass the linker's stub for
  # __tls_get_addr, which the loader counts on, and a thread-local variable would have a wrong address.
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    target_compile_options(${target} PRIVATE -fno-plt)
  endif()

  # A compiler cache shares the plain build between the tests, the packages and the benchmark.
  if(TESSERA_SANITIZE OR CMAKE_CROSSCOMPILING OR CMAKE_BUILD_TYPE MATCHES "^(Coverage|None)$")
    target_precompile_headers(${target} PRIVATE ${TESSERA_COMMON_HEADERS})
  endif()

  if(TESSERA_BUILD_FUZZERS)
    target_compile_options(${target} PRIVATE -fsanitize=fuzzer-no-link)
  endif()
endfunction()

# Only the front end depends on the version.
add_objects(tessera_core ${core_sources})
foreach(abi ${TESSERA_ABI} ${TESSERA_OTHER_ABIS})
  file(GLOB api_sources CONFIGURE_DEPENDS api/*.cpp api/fields/*.cpp api/v${abi}/*.cpp)
  add_objects(tessera_api_${abi} ${api_sources})
  target_compile_definitions(tessera_api_${abi} PRIVATE TESSERA_ABI=${abi})
endforeach()

# add_graphblas(TARGET SHARED|STATIC ABI)
function(add_graphblas target kind abi)
  add_library(${target} ${kind}
    $<TARGET_OBJECTS:tessera_core> $<TARGET_OBJECTS:tessera_api_${abi}> ${TESSERA_KERNEL_OBJECTS})
  target_include_directories(${target} PUBLIC ${PROJECT_SOURCE_DIR}/include)
  target_compile_definitions(${target} PUBLIC TESSERA_ABI=${abi})
  target_link_libraries(${target} PRIVATE ${dependencies})
  set_target_properties(${target} PROPERTIES OUTPUT_NAME graphblas LINKER_LANGUAGE CXX)
  if(kind STREQUAL STATIC)
    return()
  endif()

  set(exports ${PROJECT_SOURCE_DIR}/cmake/exports.map)
  target_link_options(${target} PRIVATE LINKER:--version-script=${exports} LINKER:-Bsymbolic-functions)

  # Binding a function at its first call would take 3 KiB of stack, wherever that call is made.
  target_link_options(${target} PRIVATE LINKER:-z,now)
  set_target_properties(${target} PROPERTIES
    VERSION ${TESSERA_VERSION_OF_${abi}}
    SOVERSION ${abi}
    LINK_DEPENDS ${exports})
endfunction()

add_graphblas(graphblas SHARED ${TESSERA_ABI})
add_graphblas(graphblas_static STATIC ${TESSERA_ABI})
add_library(SuiteSparse::GraphBLAS ALIAS graphblas)
add_library(SuiteSparse::GraphBLAS_static ALIAS graphblas_static)

# A C program links with the C compiler.
target_link_libraries(graphblas_static INTERFACE stdc++ m)

# Each of these would make its own link libgraphblas.so, so each has a folder.
foreach(abi IN LISTS TESSERA_OTHER_ABIS)
  add_graphblas(graphblas_${abi} SHARED ${abi})
  set_target_properties(graphblas_${abi} PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY ${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/${abi})
endforeach()
