# The devices' tests run programs too.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "_test.cpp$")
add_library(test_programs OBJECT ${sources})
target_link_libraries(test_programs PUBLIC test_support ${CMAKE_DL_LIBS})

add_executable(program_tests peer_test.cpp programs_test.cpp soak_test.cpp)
target_link_libraries(program_tests PRIVATE test_programs GTest::gtest_main)
compile_as_tests(program_tests)

# Most files compile much faster unoptimised. The few below handle every entry of every run.
target_compile_options(test_programs PRIVATE -O0)
target_precompile_headers(test_programs PRIVATE ${TESSERA_TEST_HEADERS})
set_source_files_properties(c_values.cpp data.cpp filling.cpp graph_products.cpp iterators.cpp
  packing.cpp patterns.cpp repetition.cpp runner.cpp watchful_allocator.cpp writer.cpp
  PROPERTIES COMPILE_OPTIONS -O1 SKIP_PRECOMPILE_HEADERS ON)

gtest_discover_tests(program_tests NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
  PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive TIMEOUT 600)
