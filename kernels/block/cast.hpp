#pragma once

#include "algebra/type.hpp"

namespace tessera {

// Converts n values. Needs can_cast(from_type, to_type), and arrays that do not overlap.
void cast(void* to, const Type* to_type, const void* from, const Type* from_type, size_t n);

}  // namespace tessera
