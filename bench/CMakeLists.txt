# The worker loads the library it measures at run time, so it takes only the headers from ours.
add_executable(bench_worker
  worker/edges.cpp worker/library.cpp worker/main.cpp worker/masked.cpp worker/matrix.cpp
  worker/memory.cpp)
target_include_directories(bench_worker PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(bench_worker PRIVATE ${CMAKE_DL_LIBS})

add_executable(bench_input make_input.cpp worker/edges.cpp)
target_link_libraries(bench_input PRIVATE graphblas)
