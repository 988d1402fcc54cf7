#pragma once

#include "ops/multiply/spmv/pack.hpp"

namespace tessera {

// Whether a pack is in so many blocks of rows that each thread can take whole ones. Only then can
// values be narrowed on the way.
bool is_copied_in_blocks(const Pattern& pattern, const PackShape& shape);

struct StoredRows {
  const Pattern& pattern;  // with 32-bit arrays
  const Values& values;    // as the pack holds them, unless they are to be narrowed
  const Type* narrowed;    // if so, the type that they are read as first; otherwise null
  const uint32_t* labels;  // of the columns; null if they stay as they are
};

// Fills the slots of a pack whose rows are those of the matrix, and which has room for them. False
// if a value that is to be narrowed is not a byte.
bool copy_rows(Pack& pack, const StoredRows& rows);

}  // namespace tessera
