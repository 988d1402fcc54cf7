#pragma once

#include <string_view>

#include "io/generate/places.hpp"

namespace tessera::io {

// The graph that a recipe such as "rmat:18" stands for. A wrong recipe or an absurd size fails with
// GrB_INVALID_VALUE, and a graph that is merely too large for this machine with GrB_OUT_OF_MEMORY.
Places generate_graph(std::string_view recipe, uint64_t seed);

}  // namespace tessera::io
