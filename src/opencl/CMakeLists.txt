find_package(OpenCL REQUIRED)
add_compile_options(${TESSERA_SANITIZE_OPTIONS})

# The kernels' source is compiled in, as strings.
function(embed name)
  set(text "")
  foreach(part ${ARGN})
    file(READ kernels/${part}.cl part_text)
    string(APPEND text "${part_text}")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS kernels/${part}.cl)
  endforeach()
  file(CONFIGURE OUTPUT generated/${name}.inc CONTENT "R\"opencl(@text@)opencl\"\n" @ONLY)
endfunction()

embed(basic patterns sort cast)
embed(common common arithmetic)
foreach(name c_names combine fold)
  embed(${name} ${name})
endforeach()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(tessera_opencl MODULE ${sources} ../algebra/expressions.cpp
  ../runtime/os/kernel_cache.cpp)
target_include_directories(tessera_opencl PRIVATE
  ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src ${CMAKE_CURRENT_BINARY_DIR}/generated)
target_compile_definitions(tessera_opencl PRIVATE CL_TARGET_OPENCL_VERSION=120)
target_link_libraries(tessera_opencl PRIVATE OpenCL::OpenCL Threads::Threads)
target_precompile_headers(tessera_opencl PRIVATE ${TESSERA_COMMON_HEADERS} <future> <map> <sstream>)

# It only hands the devices work, so it is built for a short compile.
if(NOT TESSERA_SANITIZE)
  target_compile_options(tessera_opencl PRIVATE $<$<CONFIG:Release>:-O1>)
  target_link_options(tessera_opencl PRIVATE LINKER:--no-undefined)
endif()

# The number is interface_version, in device/interface.hpp.
set_target_properties(tessera_opencl PROPERTIES SUFFIX .so.1)
add_dependencies(graphblas tessera_opencl)
