#pragma once

// The readers that take the values of the numeric phase while those are in the cache, so that only
// the pattern of the product is ever held. Each reads the values in their own type.

#include "kernels/block/sum.hpp"
#include "ops/multiply/operands/value_filter.hpp"
#include "ops/multiply/spgemm/numeric.hpp"

namespace tessera {

Sum streamed_sum(const NumericPhase& phase, const BinaryOp& add);

// As sum_lines() gives them. None if tables for the columns would be larger than the values.
std::optional<Matrix> streamed_line_sums(const NumericPhase& phase, const BinaryOp& add,
                                         Lines lines);

// None if so many entries pass that they are better selected from the whole.
std::optional<Matrix> streamed_select(const NumericPhase& phase, const ValueFilter& filter);

}  // namespace tessera
