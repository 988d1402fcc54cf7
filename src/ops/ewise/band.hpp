#pragma once

#include "ops/ewise/formula.hpp"

namespace tessera {

// A select by position that keeps one run of each row, such as a triangle: the runs are searched
// for and copied. None if the test is of another kind, or if the rows are too short or too few.
std::optional<Matrix> select_band(const Matrix& A, const BoundIndexOp& test);

}  // namespace tessera
