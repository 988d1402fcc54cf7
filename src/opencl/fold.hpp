#pragma once

// Running the kernel that adds terms up; kernels/fold.cl says what its arguments are.

#include "opencl/block.hpp"
#include "opencl/operators.hpp"

namespace tessera::opencl {

struct Semiring {
  Function add;
  Function multiply;
};

enum class Terms { rows, listed, dots, values };

struct Fold {
  Terms terms;
  uint32_t tasks;
  Bins bins;

  Buffer found = {};
  Buffer allowed = {};
  std::tuple<Buffer, Buffer, uint32_t> domain = {none, none, 1};
  Buffer offsets = {};
  Buffer a_columns = {};
  Buffer flags = {};
  Buffer b_offsets = {};
  Buffer b_columns = {};
  Buffer in_a = {};
  Buffer in_b = {};
  Values a = {};
  Values b = {};
  uint32_t first_row = 0;

  Values run(Device& device, const Semiring& semiring) const;
};

// For tasks that are as long as the runs of some offsets.
Bins bins_of_runs(Device& device, const Buffer& offsets, uint32_t runs, uint32_t items);

// For the rows of a compressed pattern.
const Bins& bins_of_rows(const Pattern& pattern);

// For the dot products at the entries of `places`.
Bins bins_of_dots(const Pattern& places, const Pattern& rows, const Pattern& columns);

// For tasks that all have that length.
Bins uniform_bins(Device& device, uint32_t tasks, uint32_t length);

}  // namespace tessera::opencl
