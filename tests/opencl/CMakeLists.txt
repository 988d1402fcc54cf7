file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(device_tests ${sources})
target_link_libraries(device_tests PRIVATE test_programs GTest::gtest_main)
compile_as_tests(device_tests)

# Building kernels takes most of the time, so the runs share them, and PoCL does not tune them.
set(environment OMP_WAIT_POLICY=passive LSAN_OPTIONS=detect_leaks=0
  TESSERA_KERNEL_CACHE=${CMAKE_CURRENT_BINARY_DIR}/kernels POCL_CACHE_DIR=${CMAKE_CURRENT_BINARY_DIR}/pocl
  POCL_WORK_GROUP_METHOD=loops POCL_WORK_GROUP_SPECIALIZATION=0)

function(add_device_test name devices style)
  add_test(NAME Devices.${name} COMMAND ${ARGN})
  set_tests_properties(Devices.${name} PROPERTIES TIMEOUT 900 COST 100 ENVIRONMENT
    "${environment};POCL_DEVICES=${devices};TESSERA_DEVICE_STYLE=${style};TESSERA_COMMAND=$<TARGET_FILE:tessera>")
endfunction()

add_device_test(One pthread cpu device_tests --gtest_filter=-*Two*)
add_device_test(Two "pthread pthread" gpu device_tests --gtest_filter=*FewOperators*:*Two*)
add_device_test(TheCommandGivesTheCpusAnswers pthread cpu
  /usr/bin/python3 -B ${PROJECT_SOURCE_DIR}/tests/cli/on_device.py --verbose)
