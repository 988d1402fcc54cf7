#pragma once

#include <array>

#include "storage/matrix.hpp"

namespace tessera {

// What the choice of a format for A x rests on: size, skew and locality.
enum class FormatFeature {
  entries,        // log2 of their number
  vector_bytes,   // log2 of the size of x
  row_length,     // log2 of the mean
  value_bytes,    // that a value takes in a pack
  row_skew,       // log2 of the length of an average entry's row, over the mean
  column_skew,    // the same for columns
  length_change,  // the share of rows whose length is not that of the one before
  padding,        // the share of slots that SELLPACK would leave empty
  near,           // the share of rows whose columns all have short offsets
  fresh_lines,    // cache lines of x that a run of entries reads, for each entry
  count
};

using FormatFeatures = std::array<float, static_cast<size_t>(FormatFeature::count)>;

// In that order.
inline constexpr std::array<const char*, FormatFeatures{}.size()> format_feature_names = {
    "entries",     "vector_bytes",  "row_length", "value_bytes", "row_skew",
    "column_skew", "length_change", "padding",    "near",        "fresh_lines"};

// Evenly spread over `size` items, without a stride that could fall in step with a structure.
Index sampled(Index sample, Index size);

// Whether the columns of a matrix in the sparse layout meet a dense vector at random, and that is
// too large for the cache.
bool misses_cache(const Pattern& pattern, size_t value_size);

// From a sample of under a sixteenth of the entries of a matrix in the sparse layout, which has
// some. The values are read as `type`, or iso if none is read.
FormatFeatures sample_format_features(const View& A, const Type* type);

}  // namespace tessera
