#pragma once

// Products of many shapes, all made from one graph, as programs come by them.

#include <optional>
#include <string_view>

#include "matrix.hpp"

namespace bench {

struct ProductShape {
  GrB_Type type;
  GrB_Semiring semiring;
  GrB_Index nrows;
  GrB_Index ncols;

  Matrix left;
  Matrix right;
  Matrix mask = nullptr;
  GrB_Descriptor descriptor = nullptr;
};

// None for a name that product_shapes.cpp does not list.
std::optional<ProductShape> product_shape(std::string_view name, const Edges& edges);

}  // namespace bench
