add_compile_options(${TESSERA_SANITIZE_OPTIONS})

# What tessera and tessera-mpi share.
set(common_sources command_line.cpp graph.cpp library.cpp output.cpp results.cpp ../algorithms/matrix.cpp)
add_library(tessera_cli_common OBJECT ${common_sources})
target_include_directories(tessera_cli_common PUBLIC ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(tessera_cli_common PUBLIC graphblas PRIVATE CLI11::CLI11)

# It only parses the command line, and optimising CLI11 takes half a minute.
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS "-O0;-fno-sanitize=all")

file(GLOB sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS
  *.cpp tune/*.cpp ../algorithms/*.cpp)
list(REMOVE_ITEM sources ${common_sources})
add_executable(tessera ${sources})
target_link_libraries(tessera PRIVATE tessera_cli_common Threads::Threads)

if(TESSERA_BUILD_MPI)
  file(GLOB mpi_sources CONFIGURE_DEPENDS mpi/*.cpp)
  add_executable(tessera-mpi ${mpi_sources})
  target_link_libraries(tessera-mpi PRIVATE tessera_cli_common graphblas_mpi)
endif()
