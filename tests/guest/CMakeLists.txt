# The library in a process that is not its own, and on input that is not to its liking.

file(GLOB sources CONFIGURE_DEPENDS *_test.cpp)
add_executable(tessera_guest_tests ${sources})
target_include_directories(tessera_guest_tests PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(tessera_guest_tests PRIVATE test_programs PkgConfig::hwloc GTest::gtest_main)
set(is_optimised $<CONFIG:Release>)
if(TESSERA_SANITIZE)
  set(is_optimised 0)
endif()
set_property(SOURCE small_stack_test.cpp PROPERTY COMPILE_DEFINITIONS
  TESSERA_IS_OPTIMISED=${is_optimised})
compile_as_tests(tessera_guest_tests)
gtest_discover_tests(tessera_guest_tests NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST
  DISCOVERY_TIMEOUT 60 PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive TIMEOUT 600)

add_executable(strided_products strided_products.c)
target_link_libraries(strided_products PRIVATE graphblas)
add_test(NAME Hashing.ProductsTakeAsManyInstructionsForAnyStride
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/strides.sh $<TARGET_FILE:strided_products>)
set_tests_properties(Hashing.ProductsTakeAsManyInstructionsForAnyStride PROPERTIES
  SKIP_RETURN_CODE 77)

# Valgrind cannot run instrumented code.
if(TESSERA_SANITIZE)
  set_tests_properties(Hashing.ProductsTakeAsManyInstructionsForAnyStride PROPERTIES DISABLED TRUE)
endif()

add_executable(daemon daemon.cpp)
target_include_directories(daemon PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(daemon PRIVATE OpenMP::OpenMP_CXX ${CMAKE_DL_LIBS})
add_dependencies(daemon graphblas)

function(add_daemon_test name)
  add_test(NAME Fork.${name} COMMAND daemon $<TARGET_FILE:graphblas> ${ARGN})
  set_tests_properties(Fork.${name} PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive)
endfunction()

add_daemon_test(ADaemonHasAllItsThreads load fork sum)
add_daemon_test(SoHasAChildOfAHostThatUsedOpenMP load openmp fork sum sum)
add_daemon_test(SoHasAChildThatIsFirstToLoadTheLibrary openmp fork sum)
add_daemon_test(SoHasEachGenerationAfterParallelWork sum fork sum fork sum)

add_executable(outside_main outside_main.cpp)
target_link_libraries(outside_main PRIVATE graphblas_static)
add_test(NAME StaticLibrary.WorksBeforeMainAndAfterIt COMMAND outside_main)
set_tests_properties(StaticLibrary.WorksBeforeMainAndAfterIt PROPERTIES
  ENVIRONMENT OMP_WAIT_POLICY=passive)
