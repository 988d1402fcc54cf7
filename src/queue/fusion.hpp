#pragma once

#include "ops/operation.hpp"

namespace tessera {

// Fusing a product with its reduce doubles the work if the program reads the product after all. So
// once that has happened, products of the same kind are built instead.
bool should_fuse(const Operation& product, bool masked);
void note_read_after_fusing(const Operation& product, bool masked);
void forget_fusion_history();

}  // namespace tessera
