# What the wheel has beside its Python package: the libraries, the command and the import hook.

if(NOT TESSERA_OTHER_ABIS STREQUAL "9;7" OR NOT TESSERA_BUILD_COMMAND)
  message(FATAL_ERROR "The wheel needs TESSERA_ABI=10, all versions and the command")
endif()

# A library with nothing in it, whose name _switch.py fills in.
string(REPEAT "?" 200 blank_name)
file(CONFIGURE OUTPUT alias.c CONTENT "")
add_library(tessera_alias MODULE ${CMAKE_CURRENT_BINARY_DIR}/alias.c)
target_link_libraries(tessera_alias PRIVATE graphblas)
target_link_options(tessera_alias PRIVATE LINKER:--no-as-needed LINKER:-soname,${blank_name})

# A wheel cannot hold links, so each library has just the name that it is loaded by.
set_target_properties(graphblas PROPERTIES VERSION 10)
set_target_properties(graphblas_9 PROPERTIES VERSION 9)
set_target_properties(graphblas_7 PROPERTIES VERSION 7)

set(targets graphblas graphblas_9 graphblas_7 tessera_alias tessera)
if(TESSERA_BUILD_OPENCL)
  list(APPEND targets tessera_opencl)
endif()
add_custom_target(tessera_wheel DEPENDS ${targets})

set_target_properties(${targets} PROPERTIES INSTALL_RPATH "$ORIGIN/../lib")
install(TARGETS ${targets}
  RUNTIME DESTINATION tessera_graphblas/bin
  LIBRARY DESTINATION tessera_graphblas/lib NAMELINK_SKIP)
install(FILES tessera_graphblas.pth _tessera_graphblas_hook.py DESTINATION .)

foreach(folder IN LISTS TESSERA_CARRIED_FOLDERS)
  file(GLOB names RELATIVE ${folder} ${folder}/lib*.so.*)
  list(FILTER names INCLUDE REGEX "^lib(hwloc|cjson|deflate|lz4|zstd)\\.so\\.[0-9]+$")
  foreach(name IN LISTS names)
    file(REAL_PATH ${folder}/${name} file)
    install(PROGRAMS ${file} DESTINATION tessera_graphblas/lib RENAME ${name})
  endforeach()
endforeach()
