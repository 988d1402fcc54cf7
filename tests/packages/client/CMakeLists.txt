# A project of a user's, which counts triangles on Tessera as it is installed, or as it is fetched.

cmake_minimum_required(VERSION 3.21)
project(Client C)

if(REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(tessera GIT_REPOSITORY ${REPOSITORY} GIT_TAG main)
  FetchContent_MakeAvailable(tessera)
else()
  find_package(GraphBLAS ${MAJOR} CONFIG REQUIRED)
  if(NOT GRAPHBLAS_VERSION_MAJOR EQUAL MAJOR OR NOT EXISTS ${GRAPHBLAS_INCLUDE_DIR}/GraphBLAS.h)
    message(FATAL_ERROR "found version ${GRAPHBLAS_VERSION} in ${GRAPHBLAS_INCLUDE_DIR}")
  endif()
endif()

add_executable(shared ${EXAMPLE})
target_link_libraries(shared PRIVATE SuiteSparse::GraphBLAS)

add_executable(static ${EXAMPLE})
target_link_libraries(static PRIVATE SuiteSparse::GraphBLAS_static)
