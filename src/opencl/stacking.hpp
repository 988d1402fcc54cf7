#pragma once

// Taking blocks of rows apart, putting them together, and moving them between devices. A block may
// lack its values.

#include "opencl/block.hpp"

namespace tessera::opencl {

Block rows_of(const Block& A, uint32_t first, uint32_t end);

// Of blocks on one device.
Block stacked(const std::vector<Block>& blocks);

// A compressed block as the rows from `first` on of a taller one.
Block padded(const Block& A, uint32_t first, uint32_t nrows);

// By way of the host, as devices need share nothing.
Block moved(const Block& A, Device& to);

}  // namespace tessera::opencl
