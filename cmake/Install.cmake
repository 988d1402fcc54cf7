include(CMakePackageConfigHelpers)

install(TARGETS graphblas graphblas_static)
foreach(abi IN LISTS TESSERA_OTHER_ABIS)
  install(TARGETS graphblas_${abi} LIBRARY NAMELINK_SKIP)
endforeach()

install(PROGRAMS src/cli/tessera-python TYPE BIN)
install(FILES LICENSE README.md ChangeLog DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/tessera)

if(TESSERA_BUILD_COMMAND)
  file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  set_target_properties(tessera PROPERTIES INSTALL_RPATH "$ORIGIN/${bin_to_lib}")
  install(TARGETS tessera)
endif()

if(TESSERA_BUILD_OPENCL)
  install(TARGETS tessera_opencl LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
endif()

if(TESSERA_BUILD_MPI)
  install(TARGETS graphblas_mpi)
  if(TESSERA_BUILD_COMMAND)
    set_target_properties(tessera-mpi PROPERTIES INSTALL_RPATH "$ORIGIN/${bin_to_lib}")
    install(TARGETS tessera-mpi)
  endif()
endif()

# Clients look for GraphBLAS.h where SuiteSparse installs it. It must know its version without flags.
set(header_dir ${CMAKE_INSTALL_INCLUDEDIR}/suitesparse)
file(READ include/tessera/abi.h abi_header)
string(REPLACE "TESSERA_ABI 10" "TESSERA_ABI ${TESSERA_ABI}" abi_header "${abi_header}")
file(CONFIGURE OUTPUT abi.h CONTENT "${abi_header}" @ONLY)

install(DIRECTORY include/ DESTINATION ${header_dir} PATTERN abi.h EXCLUDE
  PATTERN tessera_mpi.h EXCLUDE)
install(FILES ${PROJECT_BINARY_DIR}/abi.h DESTINATION ${header_dir}/tessera)

# What the static library needs when a C compiler links it.
set(static_libraries
  ${hwloc_LIBRARIES} ${cjson_LIBRARIES} ${lz4_LIBRARIES} ${zstd_LIBRARIES} ${deflate_LIBRARIES}
  stdc++ m)
list(TRANSFORM static_libraries PREPEND -l)
list(APPEND static_libraries ${TESSERA_ICONV_LIBRARY})
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  list(APPEND static_libraries -lgomp)
else()
  list(APPEND static_libraries ${OpenMP_CXX_LIBRARIES})
endif()
list(JOIN static_libraries " " static_flags)

file(STRINGS include/tessera/extension_constants.h date REGEX "define GxB_IMPLEMENTATION_DATE")
string(REGEX MATCH "\".*\"" date "${date}")

# The pkg-config file and the CMake package find everything from their own place, so an installed
# tree can be moved.
file(RELATIVE_PATH lib_to_include ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(pkgconfig/GraphBLAS.pc.in GraphBLAS.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/GraphBLAS.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(TESSERA_BUILD_MPI)
  list(TRANSFORM MPI_C_INCLUDE_DIRS PREPEND -I OUTPUT_VARIABLE mpi_includes)
  list(JOIN mpi_includes " " mpi_compile_flags)
  list(JOIN MPI_C_LIBRARIES " " mpi_link_flags)
  configure_file(pkgconfig/GraphBLAS_mpi.pc.in GraphBLAS_mpi.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/GraphBLAS_mpi.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
  install(FILES include/tessera_mpi.h DESTINATION ${header_dir})
endif()

configure_file(cmake/GraphBLASConfig.cmake.in package/GraphBLASConfig.cmake @ONLY)
write_basic_package_version_file(package/GraphBLASConfigVersion.cmake
  VERSION ${TESSERA_ABI_VERSION} COMPATIBILITY SameMajorVersion)
install(DIRECTORY ${PROJECT_BINARY_DIR}/package/ DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/GraphBLAS)
