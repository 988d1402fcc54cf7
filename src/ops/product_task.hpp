#pragma once

// The product that a task describes.

#include "ops/task.hpp"
#include "plan/multiply/product.hpp"
#include "storage/sole.hpp"

namespace tessera {

bool is_product(const Argument& argument);
Product product_of(const Task& task);

// One value at every place, which is how an apply holds its scalar.
bool is_bound_scalar(const Matrix& A);

// T, in an allowed layout, or as a step of a formula.
Matrix built_product(const Task& task, Layouts allowed, const Spares& spare);
Term product_step(Formula& formula, const Task& task);

}  // namespace tessera
