# A program of its own with only the support that it needs, so that a ThreadSanitizer build is quick.

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(tessera_thread_tests ${sources}
  ../support/library.cpp ../support/plain.cpp ../support/catalogue.cpp ../support/operands.cpp
  ../support/heap.cpp)
target_include_directories(tessera_thread_tests PRIVATE ..)
target_link_libraries(tessera_thread_tests PRIVATE graphblas GTest::gtest_main)

# ThreadSanitizer must see how the tests' own threads wait for each other.
if(TESSERA_SANITIZE MATCHES thread)
  target_compile_options(tessera_thread_tests PRIVATE -O0 -fsanitize=thread -g1)
  target_precompile_headers(tessera_thread_tests PRIVATE ${TESSERA_TEST_HEADERS})
else()
  compile_as_tests(tessera_thread_tests)
endif()

gtest_discover_tests(tessera_thread_tests NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST
  DISCOVERY_TIMEOUT 60 PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive TIMEOUT 600)
