#pragma once

#include "queue/node.hpp"

namespace tessera {

// In blocking mode no operation is deferred.
void start_queue(bool blocking);

bool should_defer(const Work& work);

// Whether a product with so many rows, of a settled A and other inputs with so many positions,
// gains nothing by waiting.
bool is_small_product(Index nrows, Index a, Index others);

// The pending node that will give its result.
NodePtr defer(Work work);

}  // namespace tessera
