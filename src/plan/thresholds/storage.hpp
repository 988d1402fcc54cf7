#pragma once

// For layouts, builds and transposes.

#include <cstddef>
#include <cstdint>

namespace tessera::threshold {

namespace layout {

// With this many rows for each entry or more, a pass over the rows would outweigh the entries.
inline constexpr uint64_t hypersparse_ratio = 16;

// A search takes about as long as entering this many lines in the directory.
inline constexpr uint64_t lines_per_search = 8;

}  // namespace layout

namespace numbering {

inline constexpr double nanoseconds_per_look_up = 3;

// The table that leaves out repeated names stays in the private cache.
inline constexpr int most_filter_bits = 15;

// From this size on, a hypersparse graph is renumbered to be transposed. The sample tells a graph.
inline constexpr uint64_t fewest_turned = 4096;
inline constexpr uint64_t sampled_columns = 32;
inline constexpr uint64_t most_new_columns = 5;

}  // namespace numbering

namespace build {

// Set by the build and the transpose in the benchmark's rest group.
inline constexpr uint64_t entries_per_bucket = 8192;
inline constexpr int most_bucket_bits = 12;
inline constexpr double nanoseconds_per_entry = 10;

}  // namespace build

namespace symmetry {

inline constexpr double nanoseconds_per_entry = 4;

inline constexpr double nanoseconds_per_search = 8;

// In shorter rows, a value's mirror image is found as fast by a search.
inline constexpr uint64_t shortest_walked_row = 5;

}  // namespace symmetry

namespace clustering {

inline constexpr uint64_t entries_per_sample = 64;
inline constexpr uint64_t most_samples = 32;

}  // namespace clustering

namespace buckets {

// Set by the transposes in the benchmark's rest group.
inline constexpr uint64_t entries_per_bucket = 16384;
inline constexpr int usual_bucket_bits = 10;
inline constexpr int most_bucket_bits = 12;
inline constexpr int most_low_bits = 15;
inline constexpr double nanoseconds_per_entry = 6;

}  // namespace buckets

namespace counting {

inline constexpr uint64_t entries_per_part = 1 << 16;
inline constexpr double nanoseconds_per_entry = 4;

// A part writes to a line of the cache for each column, and twice that if there are values.
inline constexpr uint64_t widest_table = 1 << 16;

// Where shorter rows end cannot be predicted.
inline constexpr uint64_t shortest_walked_row = 32;

}  // namespace counting

}  // namespace tessera::threshold
