add_compile_options(${TESSERA_SANITIZE_OPTIONS})

find_package(CLI11 REQUIRED)
find_package(Threads REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp tune/*.cpp ../algorithms/*.cpp)
add_executable(tessera ${sources})
target_include_directories(tessera PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(tessera PRIVATE graphblas CLI11::CLI11 Threads::Threads)

# It only parses the command line, and optimising CLI11 takes half a minute.
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS "-O0;-fno-sanitize=all")
