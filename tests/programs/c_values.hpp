// The model's values as the bytes of their C types.

#pragma once

#include <cstddef>

#include "model/value.hpp"

namespace programs {

size_t size_of(model::Type type);

void store(void* place, const model::Value& x);

// A user's type repeats its number over all its bytes. If they disagree, or if a bool is neither 0
// nor 1, the result is a value that the model never has.
model::Value load(const void* place, model::Type type);

}  // namespace programs
