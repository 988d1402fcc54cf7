if(NOT CMAKE_CXX_COMPILER_ID MATCHES Clang)
  message(FATAL_ERROR "TESSERA_BUILD_FUZZERS needs Clang, for libFuzzer")
endif()

# The parsers never reach the operations, which would take most of the time to build.
set(unreached -O0 -g0 -fno-sanitize=all)
foreach(set IN LISTS TESSERA_KERNEL_SETS)
  target_compile_options(kernels_${set} PRIVATE ${unreached})
endforeach()

file(GLOB_RECURSE operations CONFIGURE_DEPENDS
  ${PROJECT_SOURCE_DIR}/src/ops/*.cpp ${PROJECT_SOURCE_DIR}/src/plan/*.cpp
  ${PROJECT_SOURCE_DIR}/src/priority/*.cpp)
set_property(SOURCE ${operations} TARGET_DIRECTORY tessera_core APPEND PROPERTY COMPILE_OPTIONS ${unreached})
set_property(SOURCE ${operations} TARGET_DIRECTORY tessera_core PROPERTY SKIP_PRECOMPILE_HEADERS ON)

add_compile_options(${TESSERA_SANITIZE_OPTIONS} -fsanitize=fuzzer-no-link)

add_library(fuzz_harness OBJECT harness.cpp)
target_include_directories(fuzz_harness PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(fuzz_harness PUBLIC graphblas)
target_link_options(fuzz_harness PUBLIC -fsanitize=fuzzer)

add_executable(fuzz_import import.cpp)
target_link_libraries(fuzz_import PRIVATE fuzz_harness)

add_executable(fuzz_file file.cpp)
target_link_libraries(fuzz_file PRIVATE fuzz_harness)

add_executable(fuzz_blob blob.cpp ../support/blob_maker.cpp)
target_link_libraries(fuzz_blob PRIVATE fuzz_harness PkgConfig::lz4 PkgConfig::zstd)
