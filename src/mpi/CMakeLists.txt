add_compile_options(${TESSERA_SANITIZE_OPTIONS})

file(GLOB sources CONFIGURE_DEPENDS *.cpp api/*.cpp)
add_library(graphblas_mpi SHARED ${sources})
target_include_directories(graphblas_mpi PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(graphblas_mpi PUBLIC graphblas MPI::MPI_C PRIVATE ZLIB::ZLIB OpenMP::OpenMP_CXX)

# It only hands work on, so the quickest optimisation that keeps its loops tight will do.
if(NOT TESSERA_SANITIZE)
  target_compile_options(graphblas_mpi PRIVATE $<$<CONFIG:Release>:-O2>)
endif()
target_precompile_headers(graphblas_mpi PRIVATE ${TESSERA_COMMON_HEADERS})

set(exports ${PROJECT_SOURCE_DIR}/cmake/exports.map)
target_link_options(graphblas_mpi PRIVATE LINKER:--version-script=${exports})
set_target_properties(graphblas_mpi PROPERTIES
  VERSION ${PROJECT_VERSION}
  SOVERSION 0
  INSTALL_RPATH "$ORIGIN"
  LINK_DEPENDS ${exports})
