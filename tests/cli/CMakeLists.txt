# The command's answers against NetworkX and SciPy, on the system's Python.

function(add_command_test name script)
  add_test(NAME ${name} COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/${script} --verbose)
  set_tests_properties(${name} PROPERTIES TIMEOUT 900 SKIP_REGULAR_EXPRESSION "OK .skipped="
    ENVIRONMENT "TESSERA_COMMAND=$<TARGET_FILE:tessera>;OMP_WAIT_POLICY=passive")
endfunction()

add_command_test(Answers.MatchNetworkX random_graphs.py)

if(NOT TESSERA_SANITIZE)
  add_command_test(Answers.MatchSciPyOnRealMatrices real_graphs.py)
endif()
