#pragma once

#include "kernels/block/sum.hpp"
#include "ops/multiply/operands/arithmetic.hpp"
#include "ops/multiply/spgemm/value_filter.hpp"
#include "storage/compressed.hpp"

namespace tessera {

// A B at the places in M. B may be at hand in either orientation.
struct MaskedProduct {
  Arithmetic arithmetic;
  CompressedPattern M;
  CompressedMatrix A;
  CompressedView B;

  // M is a mask; or the pattern of A B, or a part of that, and then B is by row.
  enum class Places { mask, all_reached, some_reached };
  Places places = Places::mask;
};

// With a filter, only the entries that pass it.
Matrix masked_product(const MaskedProduct& product, const std::optional<ValueFilter>& filter = {});

// The sum of its entries, each cast to `type` first.
Sum reduce_masked_product(const MaskedProduct& product, const Type* type, const BinaryOp& add);

}  // namespace tessera
