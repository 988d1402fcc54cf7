find_package(GTest REQUIRED)
include(GoogleTest)

file(GLOB support_sources CONFIGURE_DEPENDS model/*.cpp support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC graphblas GTest::gtest)
target_link_libraries(test_support PRIVATE PkgConfig::lz4 PkgConfig::zstd)
target_compile_definitions(test_support PRIVATE TESSERA_COMMAND="$<TARGET_FILE:tessera>")
target_compile_options(test_support PRIVATE -O1)
target_precompile_headers(test_support PRIVATE ${TESSERA_TEST_HEADERS})

# The random programs spend most of their time in the model. GCC 12's vectoriser drops the rounding
# of a pair of doubles to single precision and back.
file(GLOB model_sources CONFIGURE_DEPENDS model/*.cpp)
set_source_files_properties(${model_sources}
  PROPERTIES COMPILE_OPTIONS "-O2;-fno-tree-vectorize" SKIP_PRECOMPILE_HEADERS ON)

# The tests spend their time in the model and the library, and compile much faster unoptimised.
# Their programs share the precompiled headers of an empty one.
file(CONFIGURE OUTPUT test_headers.cpp CONTENT "")
add_executable(test_headers ${CMAKE_CURRENT_BINARY_DIR}/test_headers.cpp)
target_link_libraries(test_headers PRIVATE GTest::gtest_main)
target_compile_options(test_headers PRIVATE -O0)
target_precompile_headers(test_headers PRIVATE ${TESSERA_TEST_HEADERS})

function(compile_as_tests target)
  target_compile_options(${target} PRIVATE -O0)
  target_precompile_headers(${target} REUSE_FROM test_headers)
endfunction()

# These folders mirror those of src/.
set(mirrored algebra api cli compiled io object ops plan priority queue runtime storage)
list(TRANSFORM mirrored APPEND /*_test.cpp)
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS ${mirrored})
add_executable(tessera_tests ${test_sources} object/changing_graph.cpp)
target_link_libraries(tessera_tests PRIVATE test_support GTest::gtest_main)
target_compile_definitions(tessera_tests PRIVATE
  TESSERA_DEFAULT_DATA="${PROJECT_SOURCE_DIR}/../shared/data")
set_source_files_properties(io/blob_test.cpp plan/profile_test.cpp PROPERTIES
  COMPILE_DEFINITIONS TESSERA_FIXTURES="${CMAKE_CURRENT_SOURCE_DIR}/fixtures")
compile_as_tests(tessera_tests)
add_dependencies(tessera_tests tessera)

# Just those that force each kernel, for a build that is run by an emulator.
if(CMAKE_CROSSCOMPILING)
  file(GLOB kernel_test_sources CONFIGURE_DEPENDS
    ops/multiply/product_edges_test.cpp ops/multiply/semirings_test.cpp ops/multiply/*/*_test.cpp)
  list(FILTER kernel_test_sources EXCLUDE REGEX masked_graphs)
  add_executable(tessera_kernel_tests ${kernel_test_sources})
  target_link_libraries(tessera_kernel_tests PRIVATE test_support GTest::gtest_main)
  compile_as_tests(tessera_kernel_tests)
endif()

# Tests run side by side, with more threads than cores, so an idle thread must not spin.
gtest_discover_tests(tessera_tests NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
  PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive TIMEOUT 600)

file(GLOB polymorphic_sources CONFIGURE_DEPENDS polymorphic/*.c)
add_executable(polymorphic_test ${polymorphic_sources})
target_link_libraries(polymorphic_test PRIVATE graphblas)
target_compile_options(polymorphic_test PRIVATE -pedantic)
add_test(NAME Polymorphic.MacrosPickTheRightFunctions COMMAND polymorphic_test)

foreach(abi IN LISTS TESSERA_OTHER_ABIS)
  add_executable(version_${abi}_test versions/older.c)
  target_include_directories(version_${abi}_test PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(version_${abi}_test PRIVATE graphblas_${abi})
  add_test(NAME Versions.HaveTheirOwnBehaviour/${abi} COMMAND version_${abi}_test)
endforeach()

add_subdirectory(cli)
add_subdirectory(threads)
add_subdirectory(guest)
add_subdirectory(programs)
add_subdirectory(memory)
add_subdirectory(structure)
if(TESSERA_BUILD_MPI)
  add_subdirectory(mpi)
endif()
if(TESSERA_BUILD_OPENCL)
  add_subdirectory(opencl)
endif()
