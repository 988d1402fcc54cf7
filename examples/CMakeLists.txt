add_executable(example_triangles triangles.c)
target_link_libraries(example_triangles PRIVATE graphblas)

add_test(NAME example_triangles COMMAND example_triangles)
set_tests_properties(example_triangles PROPERTIES PASS_REGULAR_EXPRESSION "^5 triangles\n$")
