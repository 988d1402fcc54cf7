#pragma once

#include "opencl/block.hpp"

namespace tessera::opencl {

struct Mask {
  Block block;
  bool is_structural;
  bool is_complemented;

  // A flag for each of n places, which start at that column and may have flags of their own.
  Buffer allows(uint32_t n, const std::tuple<Buffer, Buffer, uint32_t>& domain,
                const Buffer& present = none, uint32_t first_column = 0) const;

  Mask opposite() const { return {block, is_structural, !is_complemented}; }

  Block allowed_part(const Block& A) const;

  // All that it allows, if it is not complemented.
  PatternPtr places() const;
};

}  // namespace tessera::opencl
