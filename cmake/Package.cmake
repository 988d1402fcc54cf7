# `cpack` in the build directory makes a tarball and a Debian package. The package goes to /opt, as
# the system's own SuiteSparse:GraphBLAS may have the same file names.

set(CPACK_GENERATOR TGZ DEB)
set(CPACK_PACKAGE_NAME tessera)
set(CPACK_PACKAGE_FILE_NAME tessera-${PROJECT_VERSION}-abi${TESSERA_ABI}-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "GraphBLAS library that drops in for SuiteSparse:GraphBLAS")
set(CPACK_PACKAGE_DESCRIPTION "The library, its headers and its commands, in /opt/tessera.")
set(CPACK_PACKAGE_CONTACT "The Tessera maintainers")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)

set(CPACK_DEBIAN_PACKAGE_SECTION libs)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
file(CONFIGURE OUTPUT CPackPrefix.cmake @ONLY CONTENT [[
if(CPACK_GENERATOR STREQUAL "DEB")
  set(CPACK_PACKAGING_INSTALL_PREFIX /opt/tessera)
endif()
]])
set(CPACK_PROJECT_CONFIG_FILE ${PROJECT_BINARY_DIR}/CPackPrefix.cmake)

include(CPack)
