# add_example(NAME LINE...): builds NAME.c, and tests that it prints just these lines.
function(add_example name)
  add_executable(example_${name} ${name}.c)
  target_link_libraries(example_${name} PRIVATE graphblas)

  list(JOIN ARGN "\n" output)
  string(REPLACE "." "[.]" output "${output}")
  add_test(NAME example_${name} COMMAND example_${name})
  set_tests_properties(example_${name} PROPERTIES PASS_REGULAR_EXPRESSION "^${output}\n$")
endfunction()

add_example(triangles "5 triangles")
add_example(user_type "2 routes of length 5")

add_example(bfs
  "vertex 0: level 0"
  "vertex 1: level 1"
  "vertex 2: level 1"
  "vertex 3: level 2"
  "vertex 4: level 3")

add_example(shortest_paths
  "vertex 0: distance 0"
  "vertex 1: distance 3"
  "vertex 2: distance 5"
  "vertex 3: distance 5.5"
  "vertex 4: distance 6.5")

add_example(pagerank
  "vertex 0: rank 0.3725"
  "vertex 1: rank 0.1958"
  "vertex 2: rank 0.3941"
  "vertex 3: rank 0.0375")

# Its output is compared with NumPy's, by the system's Python.
add_executable(example_graph_convolution graph_convolution.c)
target_link_libraries(example_graph_convolution PRIVATE graphblas)
add_test(NAME example_graph_convolution COMMAND /usr/bin/python3
  ${PROJECT_SOURCE_DIR}/tests/check_graph_convolution.py $<TARGET_FILE:example_graph_convolution>)

# tests/mpi/install.sh runs it.
if(TESSERA_BUILD_MPI)
  add_executable(example_distributed_bfs distributed_bfs.c)
  target_link_libraries(example_distributed_bfs PRIVATE graphblas_mpi)
endif()
