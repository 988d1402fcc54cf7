// The steps that programs are made of. Each writes one call, with whatever must be made for it, and
// works out its result in the model.

#pragma once

#include "programs/writer.hpp"

namespace programs::steps {

// operations.cpp
void mxm(Writer& writer);
void mxv(Writer& writer);
void vxm(Writer& writer);
void ewise(Writer& writer);
void ewise_union(Writer& writer);
void kronecker(Writer& writer);
void apply_unary(Writer& writer);
void apply_binary(Writer& writer);
void apply_indexed(Writer& writer);
void select(Writer& writer);
void transpose(Writer& writer);
void reduce_to_vector(Writer& writer);
void reduce_to_scalar(Writer& writer);
void reduce_to_value(Writer& writer);

// indexing.cpp
void extract(Writer& writer);
void extract_column(Writer& writer);
void assign(Writer& writer);
void assign_line(Writer& writer);
void assign_scalar(Writer& writer);
void subassign(Writer& writer);
void subassign_line(Writer& writer);
void subassign_scalar(Writer& writer);

// shapes.cpp
void concat(Writer& writer);
void split(Writer& writer);
void reshape(Writer& writer);
void sort(Writer& writer);
void to_diagonal(Writer& writer);
void from_diagonal(Writer& writer);

// moves.cpp
void unpack_and_pack(Writer& writer);
void move_by_container(Writer& writer);
void unload_and_load(Writer& writer);

// graph_products.cpp
void create_graph(Writer& writer);
void graph_times_vector(Writer& writer);
void graph_times_frontier(Writer& writer);
void graph_times_panel(Writer& writer);
void graph_times_graph(Writer& writer);
void convolve(Writer& writer);
void close_triangles(Writer& writer);
void add_long_rows(Writer& writer);
void sample_and_multiply(Writer& writer);
void search(Writer& writer);

// full_inputs.cpp
void use_full_input(Writer& writer);

// methods.cpp
void set_elements(Writer& writer);
void change_many_elements(Writer& writer);
void change_and_add_probe(Writer& writer);
void remove_element(Writer& writer);
void extract_element(Writer& writer);
void build(Writer& writer);
void dup(Writer& writer);
void diag(Writer& writer);
void resize(Writer& writer);
void clear(Writer& writer);
void change_layout(Writer& writer);
void read(Writer& writer);
void iterate(Writer& writer);
void free(Writer& writer);

// Parts of those, for an object that has been chosen.
void set_elements_of(Writer& writer, const Object& C);
void remove_element_of(Writer& writer, const Object& C);
void count_entries(Writer& writer, const Object& A);

}  // namespace programs::steps
