file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(tessera_mpi_tests ${sources})
target_link_libraries(tessera_mpi_tests PRIVATE test_support graphblas_mpi)
compile_as_tests(tessera_mpi_tests)

# For Open MPI: more ranks than cores, which therefore must not spin, and nothing beyond this machine.
# It never frees some of its memory, so the tests count the library's own blocks instead.
set(environment
  OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
  OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_pml=ob1
  OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_btl_tcp_if_include=lo OMPI_MCA_btl=self,vader
  OMP_WAIT_POLICY=passive LSAN_OPTIONS=detect_leaks=0)

# A rank that yields its core to another test waits long for it, so these run alone.
function(add_mpi_test name)
  add_test(NAME Mpi.${name} COMMAND ${ARGN})
  set_tests_properties(Mpi.${name} PROPERTIES ENVIRONMENT "${environment}" RUN_SERIAL TRUE TIMEOUT 600)
endfunction()

function(add_ranks_test name ranks filter)
  add_mpi_test(${name} ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks}
    $<TARGET_FILE:tessera_mpi_tests> --gtest_filter=${filter})
endfunction()

if(TESSERA_SANITIZE)
  add_ranks_test(Ranks/2 2 -Large*)
  add_ranks_test(Ranks/4 4 -Large*:*Memory*)
  return()
endif()

foreach(ranks 1 2 3 4 6)
  add_ranks_test(Ranks/${ranks} ${ranks} -Large*)
endforeach()

# The others share memory.
set_property(TEST Mpi.Ranks/2 APPEND PROPERTY ENVIRONMENT OMPI_MCA_btl=self,tcp)

add_ranks_test(UnderOpenMPsBinding 1 Cores.*)
set_property(TEST Mpi.UnderOpenMPsBinding APPEND PROPERTY ENVIRONMENT OMP_PROC_BIND=true)

add_ranks_test(MessagesOver2GiB 2 Large*)

add_mpi_test(TheCommandPrintsWhatTesseraPrints /usr/bin/python3 -B
  ${PROJECT_SOURCE_DIR}/tests/cli/on_ranks.py --verbose)
set_property(TEST Mpi.TheCommandPrintsWhatTesseraPrints APPEND PROPERTY ENVIRONMENT
  TESSERA_COMMAND=$<TARGET_FILE:tessera> TESSERA_MPI_COMMAND=$<TARGET_FILE:tessera-mpi>
  MPIEXEC=${MPIEXEC_EXECUTABLE})

add_mpi_test(AnInstallationBuildsAndRunsPrograms ${CMAKE_CURRENT_SOURCE_DIR}/install.sh
  ${CMAKE_COMMAND} ${PROJECT_BINARY_DIR} ${CMAKE_INSTALL_LIBDIR} ${MPIEXEC_EXECUTABLE}
  ${PROJECT_SOURCE_DIR}/examples/distributed_bfs.c)
