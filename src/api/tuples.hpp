#pragma once

#include "api/handles.hpp"

namespace tessera {

// The index arrays of a build. A vector has no columns.
struct TuplePlaces {
  const Index* rows;
  std::optional<const Index*> columns;
  Index count;
};

// These check all but the output, and that `values` can be cast to its type.
void build_with_values(Collection& C, const TuplePlaces& places, const void* values,
                       const Type* type, GrB_BinaryOp dup);
void build_with_scalar(Collection& C, const TuplePlaces& places, GrB_Scalar scalar);

}  // namespace tessera
