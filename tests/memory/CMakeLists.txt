file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(memory_tests ${sources})
target_link_libraries(memory_tests PRIVATE test_programs GTest::gtest_main)
compile_as_tests(memory_tests)

# The sanitizers have an allocator of their own, which treats pages differently.
if(TESSERA_SANITIZE)
  target_compile_definitions(memory_tests PRIVATE TESSERA_SANITIZED)
endif()

gtest_discover_tests(memory_tests NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
  PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive TIMEOUT 600)
