# Clients look for GraphBLAS.h where SuiteSparse installs it.
set(header_dir ${CMAKE_INSTALL_INCLUDEDIR}/suitesparse)

file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(tessera PROPERTIES INSTALL_RPATH "$ORIGIN/${bin_to_lib}")

install(TARGETS graphblas tessera)
install(DIRECTORY include/ DESTINATION ${header_dir})
install(FILES LICENSE README.md ChangeLog DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/tessera)

# The .pc file finds everything from its own place, so an installed tree can be moved.
file(RELATIVE_PATH lib_to_include ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(pkgconfig/GraphBLAS.pc.in GraphBLAS.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/GraphBLAS.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
