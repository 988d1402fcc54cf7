# The worker loads the library it measures at run time, so it takes only the headers from ours.
find_package(Threads REQUIRED)
file(GLOB worker_sources CONFIGURE_DEPENDS worker/*.cpp)
add_executable(bench_worker ${worker_sources})
target_include_directories(bench_worker PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(bench_worker PRIVATE ${CMAKE_DL_LIBS} Threads::Threads)

add_executable(bench_input make_input.cpp worker/edges.cpp)
target_link_libraries(bench_input PRIVATE graphblas)

file(GLOB cliff_sources CONFIGURE_DEPENDS cliffs/*.cpp)
add_executable(bench_cliffs ${cliff_sources}
  worker/case.cpp worker/edges.cpp worker/library.cpp worker/matrix.cpp worker/vector.cpp)
target_include_directories(bench_cliffs PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(bench_cliffs PRIVATE ${CMAKE_DL_LIBS})
