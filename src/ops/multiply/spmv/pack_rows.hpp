#pragma once

#include "ops/multiply/spmv/pack.hpp"

namespace tessera {

struct StoredRows {
  const Pattern& pattern;  // with 32-bit arrays
  const Values& values;    // as the pack holds them
  const uint32_t* labels;  // of the columns; null if they stay as they are
};

// Fills the slots of a pack whose rows are those of the matrix, and which has room for them.
void copy_rows(Pack& pack, const StoredRows& rows);

}  // namespace tessera
