#pragma once

// The part of C<M> = accum(C, T) that every operation shares.

#include "opencl/mask.hpp"
#include "opencl/operators.hpp"

namespace tessera::opencl {

struct WriteBack {
  Type type;
  std::optional<Function> accum;
  std::optional<Mask> mask;
  bool replaces;
  std::optional<Block> old;
  bool may_overwrite;  // the old block's arrays
  uint32_t first_row;
};

struct Computed {
  Block T;
  bool is_masked = false;  // it has no entry that the mask forbids
};

Block write_back(const WriteBack& how, const Computed& computed);

}  // namespace tessera::opencl
