# The workers load the library that they measure at run time, so they take only the headers from ours.
find_package(Threads REQUIRED)
set(shared_sources worker/case.cpp worker/edges.cpp worker/library.cpp worker/matrix.cpp worker/vector.cpp)
add_library(bench_shared STATIC ${shared_sources})
target_include_directories(bench_shared PUBLIC ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(bench_shared PUBLIC ${CMAKE_DL_LIBS} Threads::Threads)

file(GLOB worker_sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS worker/*.cpp)
list(REMOVE_ITEM worker_sources ${shared_sources})
add_executable(bench_worker ${worker_sources})
target_link_libraries(bench_worker PRIVATE bench_shared)

file(GLOB cliff_sources CONFIGURE_DEPENDS cliffs/*.cpp)
add_executable(bench_cliffs ${cliff_sources})
target_link_libraries(bench_cliffs PRIVATE bench_shared)

add_executable(bench_input make_input.cpp)
target_link_libraries(bench_input PRIVATE graphblas bench_shared)

if(TESSERA_BUILD_MPI)
  add_subdirectory(mpi)
endif()
