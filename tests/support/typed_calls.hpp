// The functions that exist once for each C type, picked by the type of a model value.

#pragma once

#include <optional>

#include "GraphBLAS.h"
#include "model/matrix.hpp"

namespace support {

// A matrix or a vector. A vector is one column, so its functions do without j.
struct Collection {
  Collection(GrB_Matrix A) : matrix(A) {}
  Collection(GrB_Vector v) : vector(v) {}

  GrB_Matrix matrix = nullptr;
  GrB_Vector vector = nullptr;
};

GrB_Index nvals(Collection A);

// The tuples' values are passed as `type`.
GrB_Info build(Collection C, model::Type type, const model::Entries& tuples, GrB_BinaryOp dup);

// Row by row, with the values read as `type`.
model::Entries extract_tuples(Collection A, model::Type type);

void set_element(GrB_Scalar s, const model::Value& x);
void set_element(Collection C, const model::Value& x, model::Position at);
void remove_element(Collection C, model::Position at);

std::optional<model::Value> extract_element(GrB_Scalar s, model::Type type);
std::optional<model::Value> extract_element(Collection A, model::Type type, model::Position at);

// Gives accum(c, sum), in the type of c.
model::Value reduce(const model::Value& c, GrB_BinaryOp accum, GrB_Monoid monoid, Collection A);

GrB_Info select(Collection C, Collection M, GrB_BinaryOp accum, GrB_IndexUnaryOp op, Collection A,
                const model::Value& y, GrB_Descriptor desc);

}  // namespace support
