#pragma once

#include "queue/collection.hpp"

namespace tessera {

void reset_options();

// Whether a new matrix of this shape is held by column.
bool starts_by_column(Shape shape);

}  // namespace tessera
