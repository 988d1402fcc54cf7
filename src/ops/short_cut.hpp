#pragma once

#include "ops/task.hpp"
#include "storage/sole.hpp"

namespace tessera {

// The result of a small element-wise task, for which a formula would take longer to write than to
// run. Operands with their entries at the same positions take one loop for each operator, and other
// compressed ones are merged as lists. Gives none for any other task.
std::optional<Matrix> try_short_cut(const Task& task, const Spares& spare);

}  // namespace tessera
