#pragma once

// The product that a task describes.

#include "ops/multiply/operands/product.hpp"
#include "ops/task.hpp"

namespace tessera {

bool is_product(const Argument& argument);
Product product_of(const Task& task);

// One value at every place, which is how an apply holds its scalar.
bool is_bound_scalar(const Matrix& A);

// T, by row.
Matrix built_product(const Task& task);

}  // namespace tessera
