#pragma once

#include "queue/collection.hpp"

namespace tessera {

void reset_options();

bool default_by_column();
void set_default_by_column(bool by_column);

// Whether a new matrix of this shape is held by column.
bool starts_by_column(Shape shape);

}  // namespace tessera
