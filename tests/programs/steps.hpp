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
void free(Writer& writer);

}  // namespace programs::steps
