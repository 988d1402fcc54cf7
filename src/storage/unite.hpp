#pragma once

#include "storage/pattern.hpp"

namespace tessera {

// The places where either of two compressed patterns has an entry: one of the two, if it has all.
PatternPtr unite(const PatternPtr& A, const PatternPtr& B);

}  // namespace tessera
