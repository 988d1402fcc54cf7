file(GLOB program_sources CONFIGURE_DEPENDS *.cpp)
add_executable(program_tests ${program_sources})
target_link_libraries(program_tests PRIVATE test_support GTest::gtest_main ${CMAKE_DL_LIBS})

# Most files compile much faster unoptimised. These few handle every entry of every run.
target_compile_options(program_tests PRIVATE -O0)
target_precompile_headers(program_tests PRIVATE ${TESSERA_TEST_HEADERS})
set_source_files_properties(c_values.cpp runner.cpp watchful_allocator.cpp
  PROPERTIES COMPILE_OPTIONS -O1 SKIP_PRECOMPILE_HEADERS ON)

gtest_discover_tests(program_tests NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
  PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive TIMEOUT 600)
