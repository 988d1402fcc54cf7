# Checks on the source tree, the binaries and the installation. Each is a script.

function(add_structure_test name script)
  add_test(NAME Structure.${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${script} ${ARGN}
    COMMAND_EXPAND_LISTS)
  set_tests_properties(Structure.${name} PROPERTIES ENVIRONMENT "CC=${CMAKE_C_COMPILER}")
endfunction()

# Instrumented code has symbols of its own, and a plain C program cannot link with it.
function(add_uninstrumented_test name)
  add_structure_test(${name} ${ARGN})
  if(TESSERA_SANITIZE)
    set_tests_properties(Structure.${name} PROPERTIES DISABLED TRUE)
  endif()
endfunction()

add_structure_test(IncludesOnlyPointDownwards includes.sh ${PROJECT_SOURCE_DIR})
add_structure_test(ExportsAreWhatTheHeadersDeclare exports.sh
  ${PROJECT_SOURCE_DIR}/include $<TARGET_FILE:graphblas>)

add_structure_test(ImportsAreStableInterfaces imports.sh $<TARGET_FILE:graphblas>
  ${zstd_CFLAGS} ${lz4_CFLAGS} ${deflate_CFLAGS} ${hwloc_CFLAGS} ${cjson_CFLAGS})

add_structure_test(TheHeaderFollowsTheProgramsMacros header_macros.sh ${PROJECT_SOURCE_DIR})

foreach(abi 10 ${TESSERA_OTHER_ABIS})
  string(REPLACE _10 "" library graphblas_${abi})
  add_structure_test(SymbolsAndConstantsMatchTheDropInTables/${abi} drop_in.sh
    ${PROJECT_SOURCE_DIR}/include $<TARGET_FILE:${library}> ${PROJECT_SOURCE_DIR}/../shared/drop-in ${abi})
  set_tests_properties(Structure.SymbolsAndConstantsMatchTheDropInTables/${abi} PROPERTIES
    SKIP_RETURN_CODE 77)
endforeach()

foreach(isa IN LISTS TESSERA_KERNEL_SETS)
  add_uninstrumented_test(KernelsStayInTheirNamespace/${isa} kernel_symbols.sh
    ${isa} $<TARGET_OBJECTS:kernels_${isa}>)
endforeach()

add_uninstrumented_test(NothingDependsOnTheOrderOfStaticObjects initialisers.sh
  $<TARGET_FILE:graphblas_static>)

add_uninstrumented_test(AMovedInstallationBuildsAndRunsPrograms install.sh
  ${CMAKE_COMMAND} ${PROJECT_BINARY_DIR} ${CMAKE_INSTALL_LIBDIR}
  ${PROJECT_SOURCE_DIR}/examples/triangles.c)
