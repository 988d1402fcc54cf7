#pragma once

#include "ops/task.hpp"
#include "storage/sole.hpp"

namespace tessera {

// The result of a small task whose operands all have their entries at the same positions. That is
// one loop for each operator, and a formula would take longer to write than to run. Gives none for
// any other task.
std::optional<Matrix> try_short_cut(const Task& task, const Spares& spare);

}  // namespace tessera
