add_library(bench_ranks STATIC ranks.cpp)
target_link_libraries(bench_ranks PUBLIC bench_shared MPI::MPI_C)
target_compile_definitions(bench_ranks PUBLIC OMPI_SKIP_MPICXX=1 MPICH_SKIP_MPICXX=1)

add_executable(bench_mpi main.cpp cases.cpp objects.cpp)
target_link_libraries(bench_mpi PRIVATE bench_ranks graphblas_mpi)

# Its templates are slow to compile, so it is built only when asked for. They are tuned for this CPU, as
# Tessera's kernels are.
find_library(COMBBLAS_LIBRARY CombBLAS)
if(COMBBLAS_LIBRARY)
  add_executable(bench_combblas EXCLUDE_FROM_ALL combblas.cpp)
  target_link_libraries(bench_combblas PRIVATE bench_ranks ${COMBBLAS_LIBRARY} OpenMP::OpenMP_CXX)
  target_compile_definitions(bench_combblas PRIVATE THREADED)
  target_compile_options(bench_combblas PRIVATE -march=native)

  # It is about code in the headers of CombBLAS.
  target_compile_options(bench_combblas PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
  set_target_properties(bench_combblas PROPERTIES CXX_STANDARD 17)
endif()
